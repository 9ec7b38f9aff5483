# How this project declares libraries and tests.

include_guard(DIRECTORY)
include(${CMAKE_CURRENT_LIST_DIR}/OledcosimTest.cmake)

function(ocs_warnings target)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wformat=2
      "$<$<COMPILE_LANGUAGE:C>:-Wpedantic;-Wstrict-prototypes;-Wmissing-prototypes;-Wvla>"
      $<$<BOOL:${OLEDCOSIM_WERROR}>:-Werror>)
  endif()
endfunction()

# ocs_layer(FOLDER...): the present folder is a layer of bench/, made of these.
macro(ocs_layer)
  set(OCS_LAYER_DIR ${CMAKE_CURRENT_SOURCE_DIR})
  foreach(folder ${ARGN})
    add_subdirectory(${folder})
  endforeach()
endmacro()

# ocs_library(NAME SOURCES file... [LINK target...]): one folder of a layer as a static library.
# It can link only to libraries declared before it, and sees only the headers of their layers.
function(ocs_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  foreach(library ${ARG_LINK})
    if(library MATCHES "^ocs_" AND NOT TARGET ${library})
      message(FATAL_ERROR "${name} links to ${library}, which is not beneath it")
    endif()
  endforeach()
  add_library(${name} STATIC ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC ${OCS_LAYER_DIR})
  target_compile_definitions(${name} PUBLIC _GNU_SOURCE)
  target_link_libraries(${name} PUBLIC ocs_ref ${ARG_LINK})
  set_target_properties(${name} PROPERTIES C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)
  ocs_warnings(${name})
endfunction()

# Every build with tests lists the same tests. One that lacks any of its NEEDS shows as skipped,
# and says what it lacks. A need is one of these:
#   - a name that was given to ocs_declare_need, such as `shared` or `avr`;
#   - python:MODULE, which the tests' interpreter must have;
#   - the name of a program. Its path is then in OLEDCOSIM_<NAME>, as in OLEDCOSIM_AVR_GCC.

# ocs_declare_need(NAME DESCRIPTION CONDITION...): a need that is met if the condition holds.
function(ocs_declare_need name description)
  if(${ARGN})
    set(description "")
  endif()
  set_property(GLOBAL PROPERTY OCS_NEED_${name} "${description}")
endfunction()

ocs_declare_need(shared "the reference recordings (-DOLEDCOSIM_SHARED=FOLDER)" OLEDCOSIM_SHARED)
# A simulator or an interpreter that was built without the sanitizers cannot load our library.
ocs_declare_need(unsanitized "a build without sanitizers" NOT OLEDCOSIM_SANITIZE)

macro(ocs_find_python)
  # The system's interpreter first: only it sees Debian's Python packages.
  find_program(OLEDCOSIM_PYTHON python3 HINTS /usr/bin REQUIRED)
endmacro()

# ocs_find_python_with(NEED RESULT module...): declares the need for modules from PyPI, which any
# python3 on PATH may be the one to have, and gives that interpreter. The modules are not imported,
# since some open devices as they load.
function(ocs_find_python_with need result)
  string(REPLACE ":" ";" folders "$ENV{PATH}")
  set(found "")
  foreach(folder ${folders})
    if(OLEDCOSIM_TESTS AND NOT found AND EXISTS ${folder}/python3)
      execute_process(COMMAND ${folder}/python3 -B -c
          "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
          ${ARGN} RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
      if(status EQUAL 0)
        set(found ${folder}/python3)
      endif()
    endif()
  endforeach()
  list(JOIN ARGN ", " modules)
  ocs_declare_need(${need} "a python3 on PATH that has ${modules}" found)
  set(${result} "${found}" PARENT_SCOPE)
endfunction()

# ocs_unmet_needs(RESULT need...): describes the needs that are not met, or gives "".
function(ocs_unmet_needs result)
  set(unmet "")
  foreach(need ${ARGN})
    get_property(is_declared GLOBAL PROPERTY OCS_NEED_${need} SET)
    if(NOT is_declared AND need MATCHES "^python:(.*)")
      ocs_find_python()
      execute_process(COMMAND ${OLEDCOSIM_PYTHON} -B -c "import ${CMAKE_MATCH_1}"
                      RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
      ocs_declare_need(${need} "the Python module ${CMAKE_MATCH_1}" status EQUAL 0)
    elseif(NOT is_declared)
      string(MAKE_C_IDENTIFIER OLEDCOSIM_${need} variable)
      string(TOUPPER ${variable} variable)
      find_program(${variable} ${need} PATHS /usr/sbin)
      ocs_declare_need(${need} ${need} ${variable})
    endif()
    get_property(description GLOBAL PROPERTY OCS_NEED_${need})
    list(APPEND unmet ${description})
  endforeach()
  list(JOIN unmet " and " unmet)
  set(${result} "${unmet}" PARENT_SCOPE)
endfunction()

# Returns from the calling function unless the test `name` can run.
macro(ocs_return_unless_runnable name)
  if(NOT OLEDCOSIM_TESTS)
    return()
  endif()
  ocs_unmet_needs(unmet ${ARGN})
  if(unmet)
    oledcosim_add_skipped_test(NAME ${name} NEEDS "${unmet}")
    return()
  endif()
endmacro()

# ocs_c_test(NAME SOURCES file... LINK target... [NEEDS need...]): a program that uses check.h.
# It exits with 77 to show as skipped.
function(ocs_c_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK;NEEDS" ${ARGN})
  ocs_return_unless_runnable(${name} ${ARG_NEEDS})
  add_executable(test_${name} ${ARG_SOURCES})
  target_include_directories(test_${name} PRIVATE ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../c_ref/tests)
  target_link_libraries(test_${name} PRIVATE ${ARG_LINK})
  ocs_warnings(test_${name})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

# ocs_python_test(NAME FILE [NEEDS need...] [ENVIRONMENT name=value...]): a unittest module built on
# bench/verification/tests/harness.py. It also shows as skipped if all its cases skip.
function(ocs_python_test name file)
  cmake_parse_arguments(ARG "" "" "NEEDS;ENVIRONMENT" ${ARGN})
  if(ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${name}: ocs_python_test does not take ${ARG_UNPARSED_ARGUMENTS}")
  endif()
  ocs_return_unless_runnable(${name} ${ARG_NEEDS})
  ocs_find_python()
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR}/${file} DIRECTORY)
  get_filename_component(module ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${OLEDCOSIM_PYTHON} -B -m run_module ${module})
  set(environment OLEDCOSIM=${PROJECT_BINARY_DIR}/oledcosim OLEDCOSIM_SHARED=${OLEDCOSIM_SHARED}
      PYTHONPATH=${folder}:${PROJECT_SOURCE_DIR}/bench/verification/tests ${ARG_ENVIRONMENT})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
endfunction()
