#include "capture/formats/analog/spool.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_BYTES (8u << 20)

/* Records pass from the tail to the head, through the file's blocks if the tail fills up first. */
struct ocs_spool {
    size_t record_size, block_size;
    char *head, *tail;
    size_t taken, head_size, tail_size;
    FILE *file;
    off_t first_block, end_block;
};

ocs_spool *ocs_spool_open(size_t record_size) {
    ocs_spool *spool = calloc(1, sizeof *spool);
    if (spool == NULL) {
        return NULL;
    }
    spool->record_size = record_size;
    spool->block_size = BLOCK_BYTES / record_size * record_size;
    spool->head = malloc(spool->block_size);
    spool->tail = malloc(spool->block_size);
    if (spool->head == NULL || spool->tail == NULL) {
        ocs_spool_close(spool);
        return NULL;
    }
    return spool;
}

void ocs_spool_close(ocs_spool *spool) {
    if (spool == NULL) {
        return;
    }
    if (spool->file != NULL) {
        fclose(spool->file);
    }
    free(spool->head);
    free(spool->tail);
    free(spool);
}

static bool seek(const ocs_spool *spool, off_t block) {
    return fseeko(spool->file, block * (off_t)spool->block_size, SEEK_SET) == 0;
}

static bool fail_file(ocs_error *error) {
    return ocs_fail(error, "cannot keep the samples in a temporary file: %s", strerror(errno));
}

void *ocs_spool_put(ocs_spool *spool, ocs_error *error) {
    if (spool->tail_size == spool->block_size) {
        spool->file = spool->file != NULL ? spool->file : tmpfile();
        if (spool->file == NULL || !seek(spool, spool->end_block) ||
            fwrite(spool->tail, spool->block_size, 1, spool->file) != 1) {
            fail_file(error);
            return NULL;
        }
        spool->end_block++;
        spool->tail_size = 0;
    }
    spool->tail_size += spool->record_size;
    return spool->tail + spool->tail_size - spool->record_size;
}

static bool refill(ocs_spool *spool, ocs_error *error) {
    if (spool->first_block == spool->end_block) {
        char *spent = spool->head;
        spool->head = spool->tail;
        spool->head_size = spool->tail_size;
        spool->tail = spent;
        spool->tail_size = 0;
        spool->first_block = spool->end_block = 0;
    } else if (seek(spool, spool->first_block++) &&
               fread(spool->head, spool->block_size, 1, spool->file) == 1) {
        spool->head_size = spool->block_size;
    } else {
        return fail_file(error);
    }
    spool->taken = 0;
    return true;
}

bool ocs_spool_take(ocs_spool *spool, const void **record, ocs_error *error) {
    *record = NULL;
    if (spool->taken == spool->head_size && !refill(spool, error)) {
        return false;
    }
    if (spool->taken < spool->head_size) {
        *record = spool->head + spool->taken;
        spool->taken += spool->record_size;
    }
    return true;
}
