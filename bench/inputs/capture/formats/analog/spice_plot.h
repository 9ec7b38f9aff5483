/* The header of one plot in a SPICE raw file: what it holds, and how its points are written. */
#ifndef OCS_CAPTURE_FORMATS_ANALOG_SPICE_PLOT_H
#define OCS_CAPTURE_FORMATS_ANALOG_SPICE_PLOT_H

#include "capture/formats/analog/source.h"

/* A variable that is a voltage. */
typedef struct ocs_spice_node {
    uint64_t index;
    unsigned rank; /* its claim to a channel */
    char name[128];
} ocs_spice_node;

typedef struct ocs_spice_plot {
    char name[64];
    uint64_t variables, points; /* ngspice leaves 0 points if it was stopped, or wrote to a pipe */
    bool has_time;              /* as its first variable */
    bool is_complex, is_binary, is_stepped;
    /* LTspice writes all but the time as floats, unless it says otherwise. */
    bool is_ltspice, has_only_doubles, is_by_variable;
    double offset; /* of LTspice's times */

    ocs_spice_node nodes[OCS_MAX_CHANNELS]; /* in the order of the file */
    size_t count;
    uint64_t voltages; /* with those that got no channel */
} ocs_spice_plot;

/* Reads up to the first point. Lines have no numbers once binary data was passed. */
bool ocs_spice_read_plot(ocs_spice_plot *plot, ocs_capture *capture, bool has_line_numbers,
                         ocs_error *error);

#endif
