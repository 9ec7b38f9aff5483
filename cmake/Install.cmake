# What `cmake --install` lays down, and the Debian package of it.

add_executable(oledcosim::program ALIAS oledcosim)

option(OLEDCOSIM_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
if(NOT OLEDCOSIM_INSTALL)
  return()
endif()

set(data ${CMAKE_INSTALL_DATADIR}/oledcosim)

include(${CMAKE_CURRENT_LIST_DIR}/InstallRules.cmake)
set_target_properties(oledcosim PROPERTIES EXPORT_NAME program)
install(TARGETS oledcosim EXPORT oledcosim-targets)
ocs_install_library(oledcosim_library oledcosim "${PROJECT_DESCRIPTION}")
ocs_install_ref()
file(GLOB functions ${CMAKE_CURRENT_LIST_DIR}/Oledcosim*.cmake)
install(FILES ${functions} DESTINATION ${OCS_PACKAGE_DIR})

set(leave_out PATTERN tests EXCLUDE PATTERN __pycache__ EXCLUDE PATTERN .mypy_cache EXCLUDE
    PATTERN build EXCLUDE)
set(sources_only ${leave_out} PATTERN CMakeLists.txt EXCLUDE)
install(DIRECTORY rtl_model/ DESTINATION ${data}/rtl ${sources_only})
install(DIRECTORY bench/bindings/hdl vectors DESTINATION ${data} ${sources_only})
install(DIRECTORY bench/python/oledcosim DESTINATION ${OLEDCOSIM_INSTALL_PYTHONDIR} ${leave_out})
install(DIRECTORY bench/examples DESTINATION ${data} USE_SOURCE_PERMISSIONS ${leave_out}
        REGEX "/examples/CMakeLists\\.txt$" EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

# The man page is the program's --help, so the program must be able to run here.
if(NOT CMAKE_CROSSCOMPILING)
  set(page ${PROJECT_BINARY_DIR}/package/oledcosim.1)
  set(script ${CMAKE_CURRENT_LIST_DIR}/package/ManPage.cmake)
  add_custom_command(OUTPUT ${page}.gz DEPENDS oledcosim ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:oledcosim> -DPAGE=${page}
                             -DVERSION=${PROJECT_VERSION} -DSUMMARY=${PROJECT_DESCRIPTION}
                             -P ${script})
  add_custom_target(oledcosim_man ALL DEPENDS ${page}.gz)
  install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The oledcosim project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "A golden C model runs in lockstep with Verilated RTL, and the AC tables are
asserted, on vectors, captures, C and Python drivers, AVR firmware, FPGA RTL
and SystemC.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "avr-libc, cmake, gcc-avr, gtkwave, iverilog, libsystemc-dev, \
python3, python3-luma.oled, verilator")
  include(CPack)
endif()
