file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_scan SOURCES ${sources} LINK ocs_support ocs_image)

ocs_c_test(scan_rows SOURCES tests/test_rows.c LINK ocs_scan)
foreach(topic tearing exposure current)
  ocs_python_test(scan_${topic} tests/test_${topic}.py)
endforeach()
