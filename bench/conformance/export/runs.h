/* The run-length code of exported bytes and pictures: hexadecimal items of a fixed width, any of
 * which may be followed by its decimal count in parentheses, as in "A000(8192)FF". */
#ifndef OCS_EXPORT_RUNS_H
#define OCS_EXPORT_RUNS_H

#include <stddef.h>
#include <stdint.h>

/* What adding an item and then ending may append: two runs with the longest count. */
#define OCS_RUNS_SLACK 64

/* `text` is the caller's. A run never takes more room than its items written out. */
typedef struct ocs_runs {
    char *text;
    unsigned digits; /* per item: 1 or 2 */
    size_t length;   /* without the open run */
    uint8_t item;
    uint64_t count; /* of the open run; 0 only while the code is empty */
} ocs_runs;

void ocs_runs_add(ocs_runs *runs, uint8_t item);
/* Returns the terminated text, and leaves `runs` empty for the next code. */
const char *ocs_runs_end(ocs_runs *runs);

#endif
