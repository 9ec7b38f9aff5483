# GTKWave's FST reader and writer, from the copy that Verilator installs.
find_package(ZLIB REQUIRED)
find_package(verilator REQUIRED HINTS $ENV{VERILATOR_ROOT})
set(gtkwave ${VERILATOR_ROOT}/include/gtkwave)
add_library(ocs_fst STATIC ${gtkwave}/fstapi.c ${gtkwave}/fastlz.c ${gtkwave}/lz4.c)
target_include_directories(ocs_fst SYSTEM PUBLIC ${gtkwave})
target_compile_definitions(ocs_fst PRIVATE _GNU_SOURCE FST_CONFIG_INCLUDE="fst_config.h")
# Not our code: its warnings and its unaligned loads are not ours to mend.
target_compile_options(ocs_fst PRIVATE -w -O2 $<$<BOOL:${OLEDCOSIM_SANITIZE}>:-fno-sanitize=undefined>)
target_link_libraries(ocs_fst PUBLIC ZLIB::ZLIB)
set_target_properties(ocs_fst PROPERTIES C_VISIBILITY_PRESET hidden)

ocs_library(ocs_wave
  SOURCES excerpt.c fst.c gtkw.c probe.c recorder.c signals.c vcd.c wave_file.c
  LINK ocs_lockstep ocs_fst)

ocs_python_test(waves tests/test_waves.py)
