find_package(PNG REQUIRED)

ocs_library(ocs_image SOURCES load.c raster.c read_png.c read_pnm.c save.c
            LINK ocs_support PNG::PNG)
