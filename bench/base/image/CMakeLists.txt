find_package(PNG REQUIRED)
find_package(GIF 5.1 REQUIRED)

ocs_library(ocs_image SOURCES animation.c compare.c levels.c load.c raster.c read_png.c read_pnm.c
                              save.c
            LINK ocs_support PNG::PNG GIF::GIF)

ocs_c_test(image_animation SOURCES tests/test_animation.c LINK ocs_image)
ocs_c_test(image_pnm SOURCES tests/test_pnm.c LINK ocs_image)
ocs_python_test(image_pictures tests/test_pictures.py NEEDS python:PIL)
ocs_python_test(image_explanations tests/test_explanations.py NEEDS python:PIL)
