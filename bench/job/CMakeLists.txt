ocs_library(ocs_job SOURCES artifacts.c frames.c job.c paths.c reports.c LINK ocs_report)
