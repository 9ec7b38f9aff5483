# For scripts that run at build time: tells CMake which files an HDL compiler read, includes and all.

# Writes `output`.d.
function(_oledcosim_write_depfile output inputs)
  string(REPLACE " " "\\ " rule "${output}:")
  foreach(input IN LISTS inputs)
    if(EXISTS ${input}) # Verilator also lists each path cut short at its first space
      string(REPLACE " " "\\ " input "${input}")
      string(APPEND rule " ${input}")
    endif()
  endforeach()
  file(WRITE ${output}.d "${rule}\n")
endfunction()

# The same from Verilator's output in `folder`. Its own .d file does not escape spaces.
function(_oledcosim_write_verilator_depfile output folder)
  file(GLOB list ${folder}/*__verFiles.dat)
  file(STRINGS ${list} inputs REGEX "^S " ENCODING UTF-8)
  # The path is the last quoted field. From 5.040 a hash comes before it.
  list(TRANSFORM inputs REPLACE "^.*\"([^\"]*)\"$" "\\1")
  _oledcosim_write_depfile(${output} "${inputs}")
endfunction()
