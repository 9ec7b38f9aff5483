# libFuzzer targets, which ci/fuzz builds with clang. Other builds only compile their sources.
option(OLEDCOSIM_FUZZ "Link the libFuzzer targets; needs clang" OFF)
if(NOT OLEDCOSIM_TESTS)
  return()
endif()

ocs_library(ocs_fuzz SOURCES check_capture.c ${PROJECT_SOURCE_DIR}/bench/capture/tests/memory_zip.c
            LINK ocs_capture)
add_custom_target(fuzzers)
foreach(parser vector vcd csv sigrok picture options)
  if(OLEDCOSIM_FUZZ)
    add_executable(fuzz_${parser} fuzz_${parser}.c)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${parser} PRIVATE atomic) # for Verilator's runtime, unoptimised
  else()
    add_library(fuzz_${parser} OBJECT fuzz_${parser}.c)
  endif()
  target_link_libraries(fuzz_${parser} PRIVATE ocs_fuzz)
  ocs_warnings(fuzz_${parser})
  add_dependencies(fuzzers fuzz_${parser})
endforeach()
