/* The signals in a CSV's columns: wires, buses in some radix, or channels packed into a number. */
#ifndef OCS_CAPTURE_FORMATS_CSV_COLUMNS_H
#define OCS_CAPTURE_FORMATS_CSV_COLUMNS_H

#include "capture/formats/csv_header.h"

typedef enum ocs_csv_dialect {
    OCS_CSV_PLAIN,
    OCS_CSV_ILA,
    OCS_CSV_WAVEFORMS,
    OCS_CSV_WAVEFORMS_RAW
} ocs_csv_dialect;

/* What stands above the samples. */
typedef struct ocs_csv_titles {
    ocs_csv_dialect dialect;
    ocs_row labels;
    ocs_row radices; /* the ILA's second row; else empty */
    char *channels;  /* the names in sigrok's comment, or NULL */
} ocs_csv_titles;

/* Whether the label is that of all channels in one number. */
bool ocs_csv_is_packed(ocs_csv_dialect dialect, ocs_span label);

/* Declares the signals, and sets the layout's radices. `first` is the first row of samples. */
bool ocs_csv_add_signals(ocs_capture *capture, const ocs_csv_titles *titles, ocs_csv_layout *layout,
                         const ocs_row *first, ocs_error *error);

/* Sets levels[i] for the tap at i. */
bool ocs_csv_read_taps(const ocs_csv_layout *layout, const ocs_row *row, const ocs_taps *taps,
                       ocs_level *levels, ocs_error *error);

#endif
