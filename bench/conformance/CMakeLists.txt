# Traffic of our own making.
ocs_layer(random export)
