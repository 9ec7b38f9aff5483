include(../cmake/Verilate.cmake)

# The sources in order, for everything that compiles the RTL.
file(STRINGS sources.f sources)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sources.f)
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(OCS_RTL_SOURCES ${sources} CACHE INTERNAL "The sources of ocs_chip, in order")

ocs_python_test(rtl_model tests/test_rtl.py)
if(OLEDCOSIM_TESTS)
  add_test(NAME rtl_lint
           COMMAND ${OLEDCOSIM_VERILATOR} --lint-only -Wall --top-module ocs_chip ${sources})
  set_tests_properties(rtl_lint PROPERTIES LABELS lint)
endif()
