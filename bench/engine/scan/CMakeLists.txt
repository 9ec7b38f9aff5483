file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_scan SOURCES ${sources} LINK ocs_support ocs_image)
