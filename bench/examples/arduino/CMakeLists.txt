# An Arduino library and its sketch, on the host.
cmake_minimum_required(VERSION 3.22)
project(arduino C CXX)
enable_testing()
if(NOT TARGET oledcosim::arduino)
  find_package(oledcosim REQUIRED)
endif()

oledcosim_add_arduino_library(bars Bars)
oledcosim_add_arduino_library(bars_bug Bars)
target_compile_definitions(bars_bug PRIVATE BUG_FULL_BUFFER)

# A sketch becomes a program that takes the display and its wiring as flags.
set(flags --chip ssd1306 --bus i2c --pin res=4 --panel 128x32 --time 200ms --strict
    --expect ${CMAKE_CURRENT_SOURCE_DIR}/expected.png)
oledcosim_add_sketch(staircase staircase.ino)
target_link_libraries(staircase PRIVATE bars)
add_test(NAME example_arduino COMMAND staircase ${flags})

oledcosim_add_sketch(staircase_bug staircase.ino)
target_link_libraries(staircase_bug PRIVATE bars_bug)
oledcosim_add_failing_test(NAME example_arduino_bug RULE i2c.overflow expect.picture
                           COMMAND staircase_bug ${flags})

# A test with a main() of its own can look at the display between calls.
add_executable(bars_test bars_test.cpp)
target_link_libraries(bars_test PRIVATE bars)
add_test(NAME example_arduino_library COMMAND bars_test)

# The same library on an ESP32, whose sketch moves the bus to other pins.
oledcosim_add_arduino_library(bars_esp32 BOARD esp32 Bars)
oledcosim_add_sketch(staircase_esp32 BOARD esp32 staircase.ino)
target_link_libraries(staircase_esp32 PRIVATE bars_esp32)
add_test(NAME example_arduino_esp32 COMMAND staircase_esp32 ${flags} --pin sda=25 --pin scl=26)
