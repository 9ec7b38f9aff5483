# AVR firmware that bit-bangs an SSD1322's 8080 bus, and reads back what it drew.
cmake_minimum_required(VERSION 3.22)
project(avr_8080 NONE)
enable_testing()
if(NOT TARGET oledcosim::oledcosim)
  find_package(oledcosim REQUIRED)
endif()

set(common MCU atmega328p HERTZ 16000000 SOURCES firmware.c
    ARGUMENTS --chip ssd1322 --bus 8080 --panel 256x64 --strict
    --expect ${CMAKE_CURRENT_SOURCE_DIR}/expected.png
    --pin d=PORTD --pin cs=PB0 --pin dc=PB1 --pin res=PB2 --pin wr=PB3 --pin rd=PB4)

oledcosim_add_avr_test(NAME example_avr_8080 ${common})
oledcosim_add_avr_test(NAME example_avr_8080_bug DEFINITIONS BUG_EARLY_READ FAILS_WITH timing.tACC
                       ${common})
