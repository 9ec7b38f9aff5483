find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_support SOURCES ${sources} LINK Threads::Threads ZLIB::ZLIB)

file(GLOB tests CONFIGURE_DEPENDS tests/test_*.c)
foreach(test ${tests})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "support_\\1" name ${test})
  ocs_c_test(${name} SOURCES ${test} LINK ocs_support)
endforeach()
