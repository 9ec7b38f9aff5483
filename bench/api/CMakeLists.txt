# For the examples, and for a parent project under FetchContent.
include(${PROJECT_SOURCE_DIR}/cmake/OledcosimTest.cmake)
