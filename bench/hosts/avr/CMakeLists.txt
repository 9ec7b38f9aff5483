include(${PROJECT_SOURCE_DIR}/cmake/OledcosimAvr.cmake)
include(SimavrVersion.cmake)

option(OLEDCOSIM_AVR "Build `oledcosim avr` if simavr 1.6 and libelf are found" ON)
set(absence "OLEDCOSIM_AVR is off")
if(OLEDCOSIM_AVR)
  find_path(OLEDCOSIM_SIMAVR_INCLUDE sim_avr.h PATH_SUFFIXES simavr)
  find_library(OLEDCOSIM_SIMAVR_LIBRARY simavr)
  if(NOT (OLEDCOSIM_SIMAVR_INCLUDE AND OLEDCOSIM_SIMAVR_LIBRARY))
    set(absence "simavr was not found (Debian has it in libsimavr-dev)")
  elseif(NOT OCS_ELF_FOUND)
    set(absence "libelf was not found (Debian has it in libelf-dev)")
  else()
    ocs_simavr_refusal(absence ${OLEDCOSIM_SIMAVR_INCLUDE})
  endif()
  if(absence)
    message(NOTICE "Building without `oledcosim avr`: ${absence}")
  endif()
endif()
set(OCS_AVR_ABSENCE "${absence}" CACHE INTERNAL "Why `oledcosim avr` is left out, if it is")

if(OLEDCOSIM_TESTS)
  add_test(NAME avr_simavr_version
           COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/tests/test_simavr_version.cmake)
  find_program(OLEDCOSIM_AVR_GCC avr-gcc)
endif()
ocs_declare_need(avr "`oledcosim avr` (${absence})" NOT OCS_AVR_ABSENCE)
set(needs NEEDS avr avr-gcc sigrok-cli)
ocs_python_test(avr tests/test_avr.py ${needs} ENVIRONMENT AVR_GCC=${OLEDCOSIM_AVR_GCC}
                SIMAVR_INCLUDE=${OLEDCOSIM_SIMAVR_INCLUDE})
foreach(topic errata units fast_timer boards files)
  ocs_python_test(avr_${topic} tests/test_${topic}.py ${needs}
                  ENVIRONMENT AVR_GCC=${OLEDCOSIM_AVR_GCC})
endforeach()
ocs_python_test(avr_lines tests/test_lines.py NEEDS avr avr-gcc libdw fst2vcd
                ENVIRONMENT AVR_GCC=${OLEDCOSIM_AVR_GCC})
ocs_use_lines_harness(avr_lines)

if(absence)
  set(oledcosim_HAS_AVR OFF CACHE INTERNAL "")
  return()
endif()

set(oledcosim_HAS_AVR ON CACHE INTERNAL "The program can run AVR firmware")
file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_avr SOURCES ${sources}
            LINK ocs_wiring ocs_firmware ocs_source_lines
                 ${OLEDCOSIM_SIMAVR_LIBRARY})
target_include_directories(ocs_avr SYSTEM PRIVATE ${OLEDCOSIM_SIMAVR_INCLUDE})
target_compile_definitions(ocs_avr INTERFACE OCS_HAVE_AVR
                           PRIVATE $<$<BOOL:${OLEDCOSIM_SANITIZE}>:OCS_SANITIZE>)
