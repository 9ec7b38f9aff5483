ocs_python_test(recordings test_recordings.py SHARED)
