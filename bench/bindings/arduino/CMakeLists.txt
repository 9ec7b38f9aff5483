include(${PROJECT_SOURCE_DIR}/cmake/OledcosimArduino.cmake)

# So that the compile commands name the standard, which clang-tidy cannot guess.
set(CMAKE_CXX_EXTENSIONS OFF)

# The library oledcosim::NAME: the shared sources, built for the board whose own are in that folder.
# It is static, so that its main() is linked only into a program that has none.
function(add_stand_in name board)
  set(target oledcosim_${name})
  add_library(${target} STATIC board.cpp ending.cpp format.cpp main.cpp numbers.cpp pins.cpp
              print.cpp spi.cpp stream.cpp string.cpp time.cpp wire.cpp
              ${board}/${board}.cpp ${board}/spi_class.cpp ${board}/two_wire.cpp
              ${PROJECT_SOURCE_DIR}/bench/base/support/interrupt.c)
  add_library(oledcosim::${name} ALIAS ${target})
  set(include ${CMAKE_CURRENT_SOURCE_DIR}/include)
  # The board's own headers come first, and hide the Uno's.
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${include}>
                             $<BUILD_INTERFACE:${include}/oledcosim/${name}>
                             $<BUILD_INTERFACE:${include}/oledcosim/arduino>)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/bench/base
                             ${PROJECT_SOURCE_DIR}/bench/engine ${PROJECT_SOURCE_DIR}/c_ref/include)
  target_compile_definitions(${target} PUBLIC ARDUINO=10819 PRIVATE _GNU_SOURCE)
  target_link_libraries(${target} PUBLIC oledcosim_library)
  # CMake then refuses a program whose parts were built for different boards.
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} INTERFACE_OLEDCOSIM_BOARD ${board}
                        COMPATIBLE_INTERFACE_STRING OLEDCOSIM_BOARD)
  ocs_warnings(${target})
endfunction()

add_stand_in(arduino uno)
add_stand_in(arduino_esp32 esp32)
target_compile_definitions(oledcosim_arduino_esp32 PUBLIC OLEDCOSIM_ESP32 ESP32 ESP_PLATFORM
                           ARDUINO_ARCH_ESP32 ARDUINO_ESP32_DEV)

foreach(test buses core scorecard)
  ocs_c_test(arduino_${test} SOURCES tests/test_${test}.cpp LINK oledcosim_arduino)
endforeach()
ocs_c_test(arduino_esp32 SOURCES tests/test_esp32.cpp LINK oledcosim_arduino_esp32)
ocs_c_test(arduino_esp32_scorecard SOURCES tests/test_scorecard.cpp LINK oledcosim_arduino_esp32)
if(NOT OLEDCOSIM_TESTS)
  return()
endif()
target_compile_definitions(test_arduino_core PRIVATE OLEDCOSIM_FIRMWARE)

oledcosim_add_sketch(arduino_endings tests/endings.ino tests/second_tab.ino)
ocs_python_test(arduino_sketch tests/test_sketch.py
                ENVIRONMENT ARDUINO_SKETCH=$<TARGET_FILE:arduino_endings>)

oledcosim_add_sketch(arduino_on_both tests/on_both/on_both.ino)
oledcosim_add_sketch_test(NAME arduino_on_uno BOARD uno SKETCH tests/on_both/on_both.ino
                          ARGUMENTS --chip ssd1306 --bus i2c --time 3s)
ocs_declare_need(uno_core "`oledcosim avr`, arduino-builder and arduino-core-avr"
                 TARGET arduino_on_uno_firmware)
ocs_python_test(arduino_on_both tests/test_on_both.py NEEDS uno_core
                ENVIRONMENT ARDUINO_SKETCH=$<TARGET_FILE:arduino_on_both>
                UNO_FIRMWARE=${CMAKE_CURRENT_BINARY_DIR}/arduino_on_uno.build/on_both.ino.elf)

ocs_python_test(arduino_programs tests/test_programs.py NEEDS unsanitized
                ENVIRONMENT CXX=${CMAKE_CXX_COMPILER}
                LIBRARY=$<TARGET_FILE:oledcosim_library> UNO=$<TARGET_FILE:oledcosim_arduino>
                ESP32=$<TARGET_FILE:oledcosim_arduino_esp32>)
