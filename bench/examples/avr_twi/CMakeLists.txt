# AVR firmware that drives the SSD1306 128x32 module from the TWI unit.
cmake_minimum_required(VERSION 3.22)
project(avr_twi NONE)
enable_testing()
if(NOT TARGET oledcosim::oledcosim)
  find_package(oledcosim REQUIRED)
endif()

set(common MCU atmega328p HERTZ 16000000 SOURCES firmware.c
    ARGUMENTS --chip ssd1306 --bus i2c --panel 128x32 --pin res=PB0 --strict
    --expect ${CMAKE_CURRENT_SOURCE_DIR}/expected.png)

oledcosim_add_avr_test(NAME example_avr_twi ${common})
oledcosim_add_avr_test(NAME example_avr_twi_bug DEFINITIONS BUG_COM_PINS FAILS_WITH expect.picture
                       ${common})
