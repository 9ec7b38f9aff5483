ocs_library(ocs_job SOURCES artifacts.c frames.c job.c paths.c reports.c waiver_file.c
            LINK ocs_options ocs_report)

ocs_python_test(job_outputs tests/test_outputs.py)
ocs_python_test(job_interruptions tests/test_interruptions.py)
ocs_python_test(job_waivers tests/test_waivers.py)
