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
if(TARGET ocs_preload)
  install(TARGETS ocs_preload DESTINATION ${OCS_PRELOAD_DIR})
endif()
ocs_install_library(oledcosim_library oledcosim "${PROJECT_DESCRIPTION}"
                    verilator_list=flows/verilator.f icarus_list=flows/icarus.f
                    ghdl_list=flows/ghdl.f cores=fusesoc pythonpath=python)
ocs_install_ref()
if(TARGET oledcosim::vpi)
  install(TARGETS oledcosim_vpi_module oledcosim_ghdl_module EXPORT oledcosim-targets
          LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()
install(DIRECTORY bench/bindings/arduino/include/ TYPE INCLUDE)
install(TARGETS oledcosim_arduino EXPORT oledcosim-targets INCLUDES DESTINATION
        ${CMAKE_INSTALL_INCLUDEDIR}/oledcosim/arduino)
install(TARGETS oledcosim_arduino_esp32 EXPORT oledcosim-targets INCLUDES DESTINATION
        ${CMAKE_INSTALL_INCLUDEDIR}/oledcosim/arduino_esp32
        ${CMAKE_INSTALL_INCLUDEDIR}/oledcosim/arduino)
file(GLOB functions ${CMAKE_CURRENT_LIST_DIR}/Oledcosim*.cmake)
install(FILES ${functions} DESTINATION ${OCS_PACKAGE_DIR})

set(leave_out PATTERN tests EXCLUDE PATTERN __pycache__ EXCLUDE PATTERN .mypy_cache EXCLUDE
    PATTERN build EXCLUDE)
install(DIRECTORY bench/python/oledcosim bench/python/pytest_oledcosim
        DESTINATION ${OLEDCOSIM_INSTALL_PYTHONDIR} ${leave_out})
# pytest finds a plug-in by its entry point. A wheel has that from pyproject.toml.
set(metadata ${PROJECT_BINARY_DIR}/package/oledcosim.egg-info)
file(CONFIGURE OUTPUT ${metadata}/PKG-INFO
     CONTENT "Metadata-Version: 1.1\nName: oledcosim\nVersion: ${PROJECT_VERSION}\n")
file(CONFIGURE OUTPUT ${metadata}/entry_points.txt
     CONTENT "[pytest11]\npytest_oledcosim = pytest_oledcosim\n")
install(DIRECTORY ${metadata} DESTINATION ${OLEDCOSIM_INSTALL_PYTHONDIR})

# ship(PATH PLACE [install() argument...]): a folder or a script goes to PLACE in the data folder,
# and the manual's links and listings follow it.
macro(ship path place)
  if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${path})
    install(DIRECTORY ${path}/ DESTINATION ${data}/${place} USE_SOURCE_PERMISSIONS ${leave_out}
            ${ARGN})
  else()
    install(PROGRAMS ${path} DESTINATION ${data} RENAME ${place})
  endif()
  list(APPEND shipped ${path}=${place})
endmacro()

# The flows' examples link to the controllers of others. A link would lead nowhere once its example is
# copied, so the file takes its place.
set(links "")
file(GLOB example_files RELATIVE ${PROJECT_SOURCE_DIR}/bench bench/examples/*/*)
foreach(path ${example_files})
  if(IS_SYMLINK ${PROJECT_SOURCE_DIR}/bench/${path})
    file(REAL_PATH bench/${path} target)
    cmake_path(GET path PARENT_PATH folder)
    install(FILES ${target} DESTINATION ${data}/${folder})
    list(APPEND links REGEX /${path}$ EXCLUDE)
  endif()
endforeach()

set(shipped "")
ship(rtl_model rtl PATTERN CMakeLists.txt EXCLUDE PATTERN *.sva EXCLUDE)
ship(bench/bindings/hdl hdl REGEX "/(CMakeLists[.]txt|include|instance|[a-z_]*[.][ch])$" EXCLUDE)
ship(vectors vectors PATTERN CMakeLists.txt EXCLUDE)
ship(bench/examples examples REGEX "/examples/CMakeLists[.]txt$" EXCLUDE ${links})
ship(bench/conformance/export/tests/ssd1306.py replay_ssd1306.py)
ship(bench/conformance/export/run_graded.py run_graded.py)
ship(ci/slurm-random slurm-random)

if(TARGET oledcosim::vpi)
  install(CODE "
    set(VERSION ${PROJECT_VERSION})
    set(DATA \"${data}\")
    set(LIB \"${CMAKE_INSTALL_LIBDIR}\")
    set(INCLUDE \"${CMAKE_INSTALL_INCLUDEDIR}\")
    set(PYTHON \"${OLEDCOSIM_INSTALL_PYTHONDIR}\")
    include(\"${CMAKE_CURRENT_LIST_DIR}/package/Cores.cmake\")")
  # A wheel is built under a prefix that it does not keep, and its module is where Python looks.
  if(NOT SKBUILD)
    install(CODE "include(\"${CMAKE_CURRENT_LIST_DIR}/package/FileLists.cmake\")")
    # For the PYTHONPATH of a virtual environment, which must not get all of Debian's modules.
    install(CODE [[
      foreach(name oledcosim pytest_oledcosim oledcosim.egg-info)
        link_installed(${PYTHON}/${name} ${DATA}/python/${name})
      endforeach()]])
  endif()
endif()

install(CODE "
  set(SOURCE \"${PROJECT_SOURCE_DIR}\")
  set(DOC \"${CMAKE_INSTALL_DOCDIR}\")
  set(DATA \"${data}\")
  set(SHIPPED \"${shipped}\")
  include(\"${CMAKE_CURRENT_LIST_DIR}/package/Manual.cmake\")")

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
  # So that the manual learns the package's prefix, rather than that of a staging folder.
  set(CPACK_SET_DESTDIR ON)
  set(CPACK_INSTALL_PREFIX /usr)
  set(CPACK_PACKAGE_CONTACT "The oledcosim project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "A golden C model runs in lockstep with Verilated RTL, and the AC tables are
asserted, on vectors, captures, C and Python drivers, AVR, STM32 and RP2040
firmware, FPGA RTL and SystemC.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "arduino-builder, arduino-core-avr, \
avr-libc, cmake, gcc-arm-none-eabi, gcc-avr, gcc-riscv64-unknown-elf, ghdl, gtkwave, iverilog, \
libsystemc-dev, opensta, pkgconf, python3, python3-luma.oled, python3-pytest, verilator")
  include(CPack)
endif()
