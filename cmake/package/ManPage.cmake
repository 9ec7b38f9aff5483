# Writes PAGE.gz from the --help of PROGRAM and of each of its commands.

# Further arguments come before --help.
function(read_help result)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text
                  COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(append_verbatim heading text)
  string(STRIP "${text}" text)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "`" "\\(ga" text "${text}")
  string(REPLACE "\n." "\n\\&." text "${text}")
  file(APPEND ${PAGE} ".SH ${heading}\n.nf\n${text}\n.fi\n")
endfunction()

file(WRITE ${PAGE} ".TH OLEDCOSIM 1 \"\" \"oledcosim ${VERSION}\"\n"
     ".SH NAME\noledcosim \\- ${SUMMARY}\n")
read_help(overview)
append_verbatim(DESCRIPTION "${overview}")

string(REGEX MATCHALL "\n  [a-z]+" commands "${overview}")
list(TRANSFORM commands STRIP)
foreach(command ${commands})
  read_help(help ${command})
  # The shared options close each command's list, and stand once above.
  string(REGEX MATCH "\n  --chip .*\n  --quiet [^\n]*" shared "${overview}")
  string(REPLACE "${shared}" "\n  (and the options above)" help "${help}")
  string(TOUPPER ${command} heading)
  append_verbatim("OLEDCOSIM ${heading}" "${help}")
endforeach()

file(APPEND ${PAGE} ".SH SEE ALSO\nThe manual in share/doc/oledcosim, under the install prefix.\n")
file(ARCHIVE_CREATE OUTPUT ${PAGE}.gz PATHS ${PAGE} FORMAT raw COMPRESSION GZip)
