find_package(PkgConfig REQUIRED)
pkg_check_modules(OCS_ZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)

file(GLOB sources CONFIGURE_DEPENDS *.c formats/*.c formats/analog/*.c formats/tables/*.c
     electrical/*.c infer/*.c late/*.c pins/*.c save/*.c)
ocs_library(ocs_capture SOURCES ${sources}
            LINK ocs_support ocs_board ocs_four_state ocs_infer ocs_vector ocs_fst PkgConfig::OCS_ZIP)

ocs_c_test(capture_round_trip SOURCES tests/test_round_trip.c tests/memory_zip.c LINK ocs_capture)
ocs_c_test(capture_facts SOURCES tests/test_facts.c LINK ocs_capture)
ocs_c_test(capture_analog_readers SOURCES tests/test_analog_readers.c tests/memory_zip.c
           LINK ocs_capture)
foreach(topic gzip c_tables pastes strangers pins levels save verdict)
  ocs_python_test(capture_${topic} tests/test_${topic}.py)
endforeach()
ocs_python_test(capture_late_starts tests/test_late_starts.py)
ocs_python_test(capture_late_recordings tests/test_late_recordings.py NEEDS shared)
ocs_python_test(capture_scope_files tests/test_scope_files.py)
ocs_python_test(capture_spice_files tests/test_spice_files.py NEEDS ngspice)
ocs_python_test(capture_vcd tests/test_vcd.py NEEDS iverilog)
ocs_python_test(capture_csv tests/test_csv.py NEEDS sigrok-cli)
ocs_python_test(capture_tables tests/test_tables.py NEEDS sigrok-cli)
ocs_python_test(capture_archives tests/test_archives.py NEEDS vcd2fst)
ocs_python_test(capture_exports tests/test_exports.py NEEDS vcd2fst)
ocs_python_test(capture_recordings tests/test_recordings.py NEEDS shared)
ocs_python_test(capture_benches tests/test_benches.py)
ocs_python_test(capture_inference tests/test_inference.py)
ocs_python_test(capture_inferred_recordings tests/test_inferred_recordings.py NEEDS shared)
