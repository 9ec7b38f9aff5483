# No Debian package has GTKWave's FST library, and Verilator 5.050 dropped its copy.
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(OCS_LZ4 REQUIRED IMPORTED_TARGET GLOBAL liblz4)
ocs_library(ocs_fst SOURCES fst/bytes.c fst/packing.c fst/reader.c fst/values.c
            LINK ocs_support ZLIB::ZLIB PkgConfig::OCS_LZ4)

ocs_library(ocs_wave
  SOURCES excerpt.c fst/writer.c gtkw.c probe.c recorder.c signals.c vcd.c wave_file.c
  LINK ocs_lockstep ocs_fst)

ocs_python_test(waves tests/test_waves.py)
ocs_python_test(fst tests/test_fst.py)
