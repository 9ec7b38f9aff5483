# Errors, text, files and pictures.
ocs_layer(support image)
