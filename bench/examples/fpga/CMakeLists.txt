cmake_minimum_required(VERSION 3.22)
project(oledcosim_fpga_example LANGUAGES C CXX)
if(NOT TARGET oledcosim::oledcosim)
  find_package(oledcosim REQUIRED)
endif()
enable_testing()

set(design TOP testbench SOURCES ssd1322_controller.sv testbench.sv)
set(expect +ocs_expect=${CMAKE_CURRENT_SOURCE_DIR}/expected.png)

oledcosim_add_hdl_test(fpga_verilator SIMULATOR verilator ${design}
  ARGS ${expect} +ocs_options=--strict +ocs_frame=verilator.pgm +ocs_html=good.html)

# One build serves every planted bug, and each leaves a page that explains it.
function(add_bug bug rule)
  oledcosim_add_failing_test(NAME fpga_verilator_${bug} RULE ${rule}
    COMMAND fpga_verilator +bug=${bug} ${expect} +ocs_html=${bug}.html)
endfunction()
add_bug(fast_clock timing.tcycle)
add_bug(late_strobe timing.tDHW)
add_bug(low_parameters parameter.missing)
add_bug(swapped_pixels expect.picture)

find_program(OLEDCOSIM_YOSYS yosys)
if(OLEDCOSIM_YOSYS)
  add_test(NAME fpga_synthesizes WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${OLEDCOSIM_YOSYS} -q -p "synth; check -assert" ssd1322_controller.sv)
endif()

find_program(OLEDCOSIM_IVERILOG iverilog)
if(OLEDCOSIM_IVERILOG)
  oledcosim_add_hdl_test(fpga_icarus SIMULATOR icarus ${design} ARGS +ocs_frame=icarus.pgm)
  oledcosim_add_failing_test(NAME fpga_icarus_late_strobe RULE timing.tDHW
    COMMAND fpga_icarus +bug=late_strobe)

  add_test(NAME fpga_icarus_frame COMMAND ${CMAKE_COMMAND} -E compare_files icarus.pgm verilator.pgm)
  set_tests_properties(fpga_verilator fpga_icarus PROPERTIES FIXTURES_SETUP fpga_frames)
  set_tests_properties(fpga_icarus_frame PROPERTIES FIXTURES_REQUIRED fpga_frames)
endif()
