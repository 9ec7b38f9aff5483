# Files and programs, turned into edges.
ocs_layer(vector capture avr)
