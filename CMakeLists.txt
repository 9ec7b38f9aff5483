cmake_minimum_required(VERSION 3.22)
project(oledcosim VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Co-verification testbench for Solomon Systech OLED controllers")

include(GNUInstallDirs)
include(cmake/Options.cmake)
include(cmake/Targets.cmake)

add_subdirectory(c_ref)
foreach(folder rtl_model bench vectors)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

include(cmake/Install.cmake OPTIONAL)
