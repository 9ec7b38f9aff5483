file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_lockstep SOURCES ${sources} LINK ocs_support ocs_image ocs_rtl ocs_scan)
