# One test for each folder: every vector, on every bus that can express it.

if(NOT OLEDCOSIM_TESTS)
  return()
endif()

file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true *)
foreach(entry ${entries})
  if(IS_DIRECTORY ${entry})
    get_filename_component(folder ${entry} NAME)
    add_test(NAME vectors_${folder} COMMAND oledcosim run --all-buses --strict ${entry})
  endif()
endforeach()
