# Variants of the program with faults in one model. Their objects come first on the link line, and
# so take the place of the real libraries' members.

# ocs_variant(NAME SOURCES file... [LINK target...])
function(ocs_variant name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_executable(${name} $<TARGET_OBJECTS:oledcosim> ${ARG_SOURCES})
  get_target_property(libraries oledcosim LINK_LIBRARIES)
  target_link_libraries(${name} PRIVATE ${ARG_LINK} ${libraries})
  add_dependencies(${name} oledcosim)
  ocs_warnings(${name})
endfunction()

function(ocs_rtl_variant name optimisation)
  ocs_rtl_library(${name}_rtl SOURCES ${ARGN} OPTIONS ${optimisation}
                  ARGUMENTS -Wno-fatal -Wno-lint)
  ocs_variant(${name} SOURCES $<TARGET_OBJECTS:${name}_rtl> LINK ${name}_rtl)
endfunction()

set(OLEDCOSIM_WOVEN_RTL "" CACHE PATH "A copy of rtl_model with mutants in it; ci/mutate sets this")
mark_as_advanced(OLEDCOSIM_WOVEN_RTL)
if(OLEDCOSIM_WOVEN_RTL)
  string(REPLACE ${PROJECT_SOURCE_DIR}/rtl_model ${OLEDCOSIM_WOVEN_RTL} woven "${OCS_RTL_SOURCES}")
  ocs_rtl_variant(oledcosim_woven -O1 ${woven})
endif()

if(NOT OLEDCOSIM_TESTS)
  return()
elseif(OLEDCOSIM_COVERAGE)
  oledcosim_add_skipped_test(NAME planted_faults NEEDS "a build that does not count coverage")
  return()
endif()

# plant(FILE OLD NEW [OLD NEW]...) puts an edited copy in the place of FILE in the list `sources`.
function(plant file)
  set(original ${PROJECT_SOURCE_DIR}/${file})
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${file})
  file(READ ${original} text)
  foreach(new RANGE 2 ${ARGC} 2)
    math(EXPR old "${new} - 1")
    string(FIND "${text}" "${ARGV${old}}" place)
    if(place EQUAL -1)
      message(WARNING "${file} no longer has '${ARGV${old}}', so the planted_faults test will fail")
    endif()
    string(REPLACE "${ARGV${old}}" "${ARGV${new}}" text "${text}")
  endforeach()
  file(WRITE ${copy}.new "${text}")
  file(COPY_FILE ${copy}.new ${copy} ONLY_IF_DIFFERENT)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  list(TRANSFORM sources REPLACE "^.*/${file}$" ${copy})
  if(NOT copy IN_LIST sources)
    list(APPEND sources ${copy})
  endif()
  set(sources ${sources} PARENT_SCOPE)
endfunction()

# Each model gets the same six faults, one for each thing that lockstep compares. In order: a
# register, a RAM write, read data, the acknowledge, a frame, and RAM at the end.
set(sources "")
plant(c_ref/src/chips/ssd1306.c "SETTING(A, 0xFF, CONTRAST)" "SETTING(A, 0x7F, CONTRAST)")
plant(c_ref/src/controller/memory.c "== OCS_RAM_FOUR_PIXEL_COLUMNS" "== OCS_RAM_UNSTATED")
plant(c_ref/src/controller/decoder.c "STATUS_DISPLAY_OFF 0x40" "STATUS_DISPLAY_OFF 0x80")
plant(c_ref/src/bus/i2c.c "ack_due = true" "ack_due = false")
plant(c_ref/src/controller/display.c "> reg[OCS_REG_PARTIAL_END]" ">= reg[OCS_REG_PARTIAL_END]")
plant(c_ref/src/controller/graphics.c "? 0xFF : 0x00" "? 0x7F : 0x00")
# This one is out of the RTL's sight, and left to the cross-checks of `random`.
plant(c_ref/src/controller/frame_timing.c "return place.clocks_to_row_end +"
      "return (controller->chip->id == OCS_SSD1328) + place.clocks_to_row_end +")
ocs_variant(oledcosim_faulty_c SOURCES ${sources})
target_include_directories(oledcosim_faulty_c PRIVATE ${PROJECT_SOURCE_DIR}/c_ref/src)

set(sources ${OCS_RTL_SOURCES})
plant(rtl_model/chips/ocs_table_ssd1306.sv "contrast <= args_i.a" "contrast <= 8'h7F & args_i.a")
plant(rtl_model/core/ocs_ram_port.sv "traits_i.wide && column_remap_i" "1'b0")
plant(rtl_model/bus/ocs_host_interface.sv "{1'b0, !display_on_i, 6'b0}" "{!display_on_i, 7'b0}"
      # The SSD1327's 3-wire words end a clock early, where the C model has nothing to show.
      "(bs_q[0])," "(bs_q[0] && (traits_i.paged || traits_i.wide)),")
plant(rtl_model/bus/ocs_bus_i2c.sv "phase_q != Ignoring" "phase_q == Address")
plant(rtl_model/core/ocs_gddram.sv "graphics_invert ? ~" "graphics_invert ? {64{8'h7F}} ^ ")
# The RTL also gets faults in pins that no frame shows. To share one build, each keeps to one chip:
# COM pins with the display off (SSD1309), the free-running slot and SEG0, osc_code_o, gray_o.
plant(rtl_model/display/ocs_scanout.sv "> regs_i.partial_end" ">= regs_i.partial_end"
      "com_o <= '0" "com_o <= {128{traits_i.paged && traits_i.segs == 128 && !traits_i.has_fr}}")
plant(rtl_model/ocs_chip.sv
      "test_slot_i : probe_slot_o" "test_slot_i : probe_slot_o ^ 7'(chip_i == ocs_pkg::Sh1106)"
      "(scan_pixels),\n      .com_o"
      "(scan_pixels | 1920'(chip_i == ocs_pkg::Ssd0323 && !test_mode_i)), .com_o"
      "= regs.oscillator" "= regs.oscillator & {3'h7, chip_i != ocs_pkg::Ssd1315}"
      "= regs.gray" "= regs.gray | 120'({chip_i == ocs_pkg::Ssd1309 && regs.locked, 8'h00})")
ocs_rtl_variant(oledcosim_faulty_rtl -O0 ${sources})

ocs_python_test(planted_faults tests/test_planted_faults.py
  ENVIRONMENT FAULTY_C=$<TARGET_FILE:oledcosim_faulty_c>
              FAULTY_RTL=$<TARGET_FILE:oledcosim_faulty_rtl>)
