target_sources(oledcosim_library PRIVATE glass.c scenarios.c suite.c)
target_include_directories(oledcosim_library PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

ocs_c_test(driver_suite SOURCES tests/test_suite.c LINK oledcosim_library)
