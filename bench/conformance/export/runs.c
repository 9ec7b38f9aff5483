#include "export/runs.h"

#include <inttypes.h>
#include <stdio.h>

/* Up to this many characters, a run is no longer written out than counted. */
#define LONGEST_PLAIN_RUN 5

static void append_item(ocs_runs *runs) {
    for (unsigned digit = runs->digits; digit-- > 0;) {
        runs->text[runs->length++] = "0123456789ABCDEF"[(runs->item >> (4 * digit)) & 15];
    }
}

static void close_run(ocs_runs *runs) {
    if (runs->count * runs->digits > LONGEST_PLAIN_RUN) {
        append_item(runs);
        runs->length += (size_t)snprintf(runs->text + runs->length, OCS_RUNS_SLACK / 2,
                                         "(%" PRIu64 ")", runs->count);
        runs->count = 0;
    }
    for (; runs->count > 0; runs->count--) {
        append_item(runs);
    }
}

void ocs_runs_add(ocs_runs *runs, uint8_t item) {
    if (item != runs->item) {
        close_run(runs);
        runs->item = item;
    }
    runs->count++;
}

const char *ocs_runs_end(ocs_runs *runs) {
    close_run(runs);
    runs->text[runs->length] = '\0';
    runs->length = 0;
    return runs->text;
}
