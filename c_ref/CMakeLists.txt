# Also a project of its own, which needs only a C compiler: cmake -S c_ref -B build-ref
cmake_minimum_required(VERSION 3.22)
if(NOT COMMAND ocs_warnings)
  project(oledcosim_ref LANGUAGES C)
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
