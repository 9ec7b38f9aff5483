ocs_c_test(linux_fence SOURCES test_fence.c LINK ocs_linux NEEDS exec)

find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(GPIOD QUIET IMPORTED_TARGET libgpiod)
endif()
ocs_declare_need(libgpiod libgpiod-dev GPIOD_FOUND)

set(guests ENVIRONMENT GUESTS=${CMAKE_CURRENT_BINARY_DIR})
ocs_python_test(exec_displays test_displays.py NEEDS exec i2cset python:luma.oled ${guests})
ocs_python_test(exec_devices test_devices.py NEEDS exec python:smbus2 python:spidev sigrok-cli
                ${guests})
ocs_python_test(exec_time test_time.py NEEDS exec i2cset ${guests})
ocs_python_test(exec_processes test_processes.py NEEDS exec i2cset ${guests})
ocs_python_test(exec_libgpiod test_libgpiod.py NEEDS exec libgpiod ${guests})
ocs_python_test(exec_inputs test_inputs.py NEEDS exec ${guests})
ocs_python_test(exec_pi test_pi.py NEEDS exec i2cset python:spidev ${guests})
ocs_find_python_with(pi_libraries pi_python gpiozero lgpio RPi.GPIO gpiod adafruit_ssd1306)
ocs_python_test(exec_pi_libraries test_pi_libraries.py NEEDS exec pi_libraries ${guests}
                PI_PYTHON=${pi_python})
if(NOT OLEDCOSIM_HOST_SUITS_EXEC)
  return()
endif()

# Programs for `exec` to run. In the sanitized build they show that it runs sanitized ones too.
function(ocs_guest name)
  add_executable(guest_${name} programs/${name}.c)
  target_compile_definitions(guest_${name} PRIVATE _GNU_SOURCE)
  ocs_warnings(guest_${name})
endfunction()

ocs_guest(waits)
ocs_guest(opens)
ocs_guest(poller)
ocs_guest(streams)
ocs_guest(static)
set_target_properties(guest_static PROPERTIES COMPILE_OPTIONS -fno-sanitize=all
                      LINK_OPTIONS "-fno-sanitize=all;-static")

if(GPIOD_FOUND)
  ocs_guest(gpiod)
  target_link_libraries(guest_gpiod PRIVATE PkgConfig::GPIOD)
  string(REGEX MATCH "^[0-9]+" major ${GPIOD_VERSION})
  target_compile_definitions(guest_gpiod PRIVATE GPIOD_MAJOR=${major})
endif()
