foreach(folder support image rtl lockstep master vector wave report job capture random export
        api driver_suite python avr hdl systemc cli examples speed fuzz proof tests)
  add_subdirectory(${folder})
endforeach()
