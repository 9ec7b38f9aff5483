file(GLOB sources CONFIGURE_DEPENDS *.c constraints/*.c)
add_executable(oledcosim ${sources})
target_compile_definitions(oledcosim PRIVATE OCS_VERSION="${PROJECT_VERSION}")
if(OCS_AVR_ABSENCE)
  target_compile_definitions(oledcosim PRIVATE "OCS_AVR_ABSENCE=\"${OCS_AVR_ABSENCE}\"")
endif()
target_include_directories(oledcosim PRIVATE .. ../hosts)
target_link_libraries(oledcosim PRIVATE ocs_job ocs_diagnosis ocs_vector ocs_capture ocs_random ocs_export
  ocs_soft_cpu $<TARGET_NAME_IF_EXISTS:ocs_cortex_m> $<TARGET_NAME_IF_EXISTS:ocs_avr>
  $<TARGET_NAME_IF_EXISTS:ocs_linux>)
set_target_properties(oledcosim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ocs_warnings(oledcosim)

ocs_python_test(cli tests/test_cli.py)
ocs_python_test(chips_json tests/test_chips_json.py)
ocs_python_test(rails tests/test_rails.py)
ocs_python_test(dumped_pc tests/test_dumped_pc.py NEEDS libdw iverilog riscv64-unknown-elf-gcc)
ocs_python_test(constraints tests/test_constraints.py NEEDS sta)

if(OLEDCOSIM_TESTS)
  set(icarus_needs iverilog unsanitized)
  foreach(simulator verilator icarus)
    ocs_unmet_needs(unmet ${${simulator}_needs})
    if(NOT unmet)
      oledcosim_add_hdl_simulation(netlist_${simulator} SIMULATOR ${simulator} TOP netlist_tb
                                   SOURCES tests/cells.sv tests/netlist.v tests/netlist_tb.sv)
    endif()
    set(program ENVIRONMENT NETLIST=$<TARGET_FILE:netlist_${simulator}>)
    ocs_python_test(constraints_slack_${simulator} tests/test_slack.py
                    NEEDS sta ${${simulator}_needs} ${program})
    ocs_python_test(corners_${simulator} tests/test_corners.py NEEDS ${${simulator}_needs} ${program})
  endforeach()
  target_compile_options(netlist_verilator PRIVATE -O0) # it takes longer to optimise than to run
endif()
