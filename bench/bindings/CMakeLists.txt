# The engine inside other programs and simulators.
ocs_layer(api driver_suite hdl systemc)
