/* A word in a protocol analyser's table, in any of the radices that Saleae's Logic displays. */
#ifndef OCS_CAPTURE_FORMATS_TABLES_SALEAE_CELLS_H
#define OCS_CAPTURE_FORMATS_TABLES_SALEAE_CELLS_H

#include "capture/formats/csv_cells.h"

/* What the words so far say about a bare digit, which in ASCII is a character. Zeroed at first. */
typedef struct ocs_spelling {
    bool is_ascii, took_digit_as_number, took_number;
} ocs_spelling;

/* 0xAE, 174, 0b 1010 1110, '174', x, \xAE or 'x' (0x78); at most 9 bits. Bare digits are in
 * `radix`. */
bool ocs_saleae_word(ocs_spelling *spelling, ocs_span cell, ocs_radix radix, uint16_t *word,
                     ocs_error *error);

#endif
