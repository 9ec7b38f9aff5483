# A C driver on the host: a test of its own, and the conformance suite.
cmake_minimum_required(VERSION 3.22)
project(c_driver C)
enable_testing()
if(NOT TARGET oledcosim::oledcosim)
  find_package(oledcosim REQUIRED)
endif()

function(add_driver_program name main)
  add_executable(${name} ${main} hal.c ssd1306.c)
  target_compile_definitions(${name} PRIVATE ${ARGN})
  target_link_libraries(${name} PRIVATE oledcosim::oledcosim)
endfunction()

add_driver_program(c_driver draw_test.c)
add_test(NAME example_c_driver COMMAND c_driver)

add_driver_program(c_driver_bug draw_test.c BUG_NO_CHARGE_PUMP)
oledcosim_add_failing_test(NAME example_c_driver_bug RULE power.no-vcc COMMAND c_driver_bug)

add_driver_program(c_conformance conformance.c)
add_test(NAME example_c_conformance COMMAND c_conformance)

add_driver_program(c_conformance_bug conformance.c BUG_LAST_PAGE)
oledcosim_add_failing_test(NAME example_c_conformance_bug RULE expect.picture
                           COMMAND c_conformance_bug)
