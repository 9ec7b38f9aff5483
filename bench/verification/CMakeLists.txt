# What tests oledcosim as a whole.

# ocs_testbench_tests(TEST DESIGN): runs the folder's tests/test_DESIGN.py on its tests/DESIGN_tb.sv
# in each simulator. The script finds the simulation in the variable TESTBENCH.
function(ocs_testbench_tests test design)
  if(NOT OLEDCOSIM_TESTS)
    return()
  endif()
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/tests/${design}_tb.sv)
  set(icarus_needs iverilog unsanitized)
  foreach(simulator verilator icarus)
    ocs_unmet_needs(unmet ${${simulator}_needs})
    if(NOT unmet)
      oledcosim_add_hdl_simulation(${design}_${simulator} SIMULATOR ${simulator} TOP ${design}_tb
                                   SOURCES ${source})
    endif()
    ocs_python_test(${test}_${simulator} tests/test_${design}.py NEEDS ${${simulator}_needs}
                    ENVIRONMENT TESTBENCH=$<TARGET_FILE:${design}_${simulator}>)
  endforeach()
  # The simulation takes far longer to optimise than to run.
  target_compile_options(${design}_verilator PRIVATE -O0)
  ocs_hdl_lint(${design}_tb ${source})
endfunction()

ocs_layer(endings fuzz injection release scoreboards side_effects speed test_plans)
include(variants.cmake)

ocs_python_test(signoff_tools tests/test_signoff.py)
ocs_python_test(readme tests/test_readme.py)
ocs_python_test(benches_judge benches/tests/test_judge.py)
ocs_python_test(benches_totals benches/tests/test_totals.py)
ocs_python_test(recordings tests/test_recordings.py NEEDS shared)
ocs_python_test(skipping tests/test_skipping.py ENVIRONMENT CMAKE=${CMAKE_COMMAND}
                CTEST=${CMAKE_CTEST_COMMAND})
ocs_python_test(host_cases tests/test_host_cases.py
                NEEDS shared avr avr-gcc exec i2cset mcu libdw arm-none-eabi-gcc
                      python:luma.oled)
