# oledcosim_add_avr_test(NAME name MCU mcu HERTZ n SOURCES file... [DEFINITIONS macro...]
#                        [FAILS_WITH rule...] ARGUMENTS argument...)
#
# Builds name.elf with avr-gcc, and adds a test that runs it under `oledcosim avr ARGUMENTS`.
# Without avr-gcc, or with an oledcosim that lacks simavr, the test is listed as disabled.

include(${CMAKE_CURRENT_LIST_DIR}/OledcosimTest.cmake)

function(oledcosim_add_avr_test)
  cmake_parse_arguments(PARSE_ARGV 0 ARG "" "NAME;MCU;HERTZ"
                        "SOURCES;DEFINITIONS;FAILS_WITH;ARGUMENTS")
  if(NOT ARG_NAME OR NOT ARG_MCU OR NOT ARG_HERTZ OR NOT ARG_SOURCES)
    message(FATAL_ERROR "oledcosim_add_avr_test needs NAME, MCU, HERTZ and SOURCES")
  endif()
  set(firmware ${CMAKE_CURRENT_BINARY_DIR}/${ARG_NAME}.elf)
  set(command $<TARGET_FILE:oledcosim::program> avr ${firmware} --frequency ${ARG_HERTZ}Hz
      ${ARG_ARGUMENTS})
  if(ARG_FAILS_WITH)
    oledcosim_add_failing_test(NAME ${ARG_NAME} RULE ${ARG_FAILS_WITH} COMMAND ${command})
  else()
    add_test(NAME ${ARG_NAME} COMMAND ${command})
  endif()

  find_program(OLEDCOSIM_AVR_GCC avr-gcc)
  if(NOT OLEDCOSIM_AVR_GCC OR NOT oledcosim_HAS_AVR)
    message(STATUS "${ARG_NAME} is disabled: it needs avr-gcc, and an oledcosim with simavr")
    set_tests_properties(${ARG_NAME} PROPERTIES DISABLED TRUE)
    return()
  endif()
  list(TRANSFORM ARG_DEFINITIONS PREPEND -D)
  set(compiled ${ARG_SOURCES})
  list(FILTER compiled EXCLUDE REGEX "\\.h$")
  add_custom_command(OUTPUT ${firmware} DEPENDS ${ARG_SOURCES} VERBATIM
                     WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                     COMMAND ${OLEDCOSIM_AVR_GCC} -mmcu=${ARG_MCU} -DF_CPU=${ARG_HERTZ}UL -Os -Wall
                             -Wextra ${ARG_DEFINITIONS} ${compiled} -o ${firmware})
  add_custom_target(${ARG_NAME}_firmware ALL DEPENDS ${firmware})
endfunction()
