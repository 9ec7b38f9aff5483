find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

ocs_library(ocs_export
            SOURCES recorder.c runs.c seeded_case.c state.c vector_case.c
                    graded/addressing_cases.c graded/display_cases.c graded/drawing.c
                    graded/graded.c graded/gray_cases.c graded/i2c_cases.c graded/script.c
                    graded/setting_cases.c graded/sources.c
            LINK ocs_random ocs_vector PkgConfig::JANSSON)

ocs_python_test(export tests/test_export.py)
ocs_python_test(export_suite tests/test_suite.py)
ocs_python_test(export_graded tests/test_graded.py)
