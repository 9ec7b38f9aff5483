find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

ocs_library(ocs_report
  SOURCES axis.c calls.c describe.c digest.c evidence.c html.c html_run.c html_style.c json.c junit.c
          late_start.c log.c outcome.c power.c show.c svg.c svg_analog.c terminal.c text.c trace.c
  LINK ocs_diagnosis ocs_lockstep ocs_wave PkgConfig::JANSSON)

ocs_python_test(report_terminal tests/test_terminal.py)
ocs_python_test(report_log tests/test_log.py)
ocs_python_test(report_formats tests/test_formats.py NEEDS python:PIL)
