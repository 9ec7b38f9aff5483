# Also a project of its own, which needs only a C compiler: cmake -S c_ref -B build-ref
cmake_minimum_required(VERSION 3.22)
if(NOT COMMAND ocs_warnings)
  file(STRINGS ../CMakeLists.txt version REGEX "^project\\(")
  string(REGEX MATCH "[0-9.]+" version "${version}")
  project(oledcosim_ref VERSION ${version} LANGUAGES C)
  include(GNUInstallDirs)
  include(../cmake/Options.cmake)
  include(../cmake/Targets.cmake)
endif()

file(GLOB sources CONFIGURE_DEPENDS src/*.c src/*/*.c)
add_library(ocs_ref STATIC ${sources})
add_library(oledcosim::ref ALIAS ocs_ref)
target_include_directories(ocs_ref PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE src)
set_target_properties(ocs_ref PROPERTIES OUTPUT_NAME oledcosim_ref EXPORT_NAME ref
                      C_VISIBILITY_PRESET hidden)
ocs_warnings(ocs_ref)

if(PROJECT_NAME STREQUAL "oledcosim_ref" AND PROJECT_IS_TOP_LEVEL)
  include(../cmake/InstallRules.cmake)
  ocs_install_ref()
endif()

file(GLOB tests CONFIGURE_DEPENDS tests/test_*.c)
foreach(test ${tests})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "ref_\\1" name ${test})
  ocs_c_test(${name} SOURCES ${test} LINK ocs_ref)
endforeach()
