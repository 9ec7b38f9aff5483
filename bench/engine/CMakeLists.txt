# Edges in, findings and frames out. It knows no flag and no output path.
ocs_layer(rtl scan lockstep board master four_state)
