foreach(folder support image rtl lockstep master vector wave report job capture random export
        api driver_suite python avr hdl systemc cli examples speed fuzz proof tests)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
