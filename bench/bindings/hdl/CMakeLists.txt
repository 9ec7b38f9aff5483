include(${PROJECT_SOURCE_DIR}/cmake/OledcosimHdl.cmake)

if(OLEDCOSIM_TESTS)
  add_subdirectory(tests)
endif()
