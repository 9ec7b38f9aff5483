file(GLOB sources CONFIGURE_DEPENDS *.c)
ocs_library(ocs_reading SOURCES ${sources} LINK ocs_support)
