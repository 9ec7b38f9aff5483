# All that a run can write, and the options that ask for it.
ocs_layer(options wave report job)
