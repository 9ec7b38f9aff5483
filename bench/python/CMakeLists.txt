include(${PROJECT_SOURCE_DIR}/cmake/OledcosimCocotb.cmake)

# An interpreter that was built without the sanitizers cannot load a library that has them.
if(OLEDCOSIM_SANITIZE)
  unset(oledcosim_PYTHON_PATH CACHE)
else()
  set(oledcosim_PYTHON_PATH ${CMAKE_CURRENT_SOURCE_DIR} CACHE INTERNAL "Holds the Python module")
endif()

set(luma_needs python:luma.oled)
set(soft_cpu_needs libdw riscv64-unknown-elf-gcc)
set(pictures_needs python:PIL python:numpy)
set(pytest_needs python:pytest python:luma.oled)
foreach(test display luma options pictures pytest soft_cpu threads timed_pins with_block)
  ocs_python_test(python_${test} tests/test_${test}.py NEEDS unsanitized ${${test}_needs}
                  ENVIRONMENT OLEDCOSIM_LIBRARY=$<TARGET_FILE:oledcosim_library>
                  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/tests:${CMAKE_CURRENT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/bench/verification/tests)
endforeach()

foreach(module amaranth migen)
  ocs_find_python_with(${module} found ${module}.sim)
  ocs_python_test(python_${module} tests/test_simulators.py NEEDS unsanitized ${module}
                  ENVIRONMENT OLEDCOSIM_LIBRARY=$<TARGET_FILE:oledcosim_library>
                  SIMULATOR=${module} SIMULATOR_PYTHON=${found})
endforeach()

oledcosim_find_cocotb(python simulators)
list(JOIN python | python)
foreach(simulator icarus verilator)
  ocs_declare_need(cocotb_${simulator} "a cocotb that can load this build and run ${simulator}"
                   ${simulator} IN_LIST simulators)
  ocs_python_test(same_traffic_cocotb_${simulator} ../bindings/hdl/tests/test_same_traffic.py
                  NEEDS cocotb_${simulator}
                  ENVIRONMENT WAY=cocotb_${simulator} COCOTB_PYTHON=${python}
                  BUILD_FOLDER=${CMAKE_CURRENT_BINARY_DIR})
endforeach()
ocs_python_test(python_cocotb_calls tests/test_cocotb_calls.py NEEDS cocotb_icarus ${soft_cpu_needs}
                ENVIRONMENT COCOTB_PYTHON=${python})
