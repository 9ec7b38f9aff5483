/* A short run from power-up: a setup and its statements, held in memory so that it can be saved,
 * played again and shrunk. */
#ifndef OCS_RANDOM_EPISODE_H
#define OCS_RANDOM_EPISODE_H

#include "vector/vector.h"

#define OCS_EPISODE_STATEMENTS 16384
#define OCS_EPISODE_BYTES 65536

typedef struct ocs_episode {
    ocs_setup setup;
    ocs_statement statements[OCS_EPISODE_STATEMENTS];
    size_t count;
    uint8_t bytes[OCS_EPISODE_BYTES]; /* what the statements point to */
    size_t byte_count;
    char *text; /* behind the last ocs_episode_vector */
} ocs_episode;

/* NULL if out of memory. */
ocs_episode *ocs_episode_new(void);
void ocs_episode_free(ocs_episode *episode);

/* Copies the statement and its bytes. NULL if the episode is full. */
const ocs_statement *ocs_episode_add(ocs_episode *episode, const ocs_statement *statement);

/* Writes a vector file, with one line of comment after its header. */
bool ocs_episode_save(const ocs_episode *episode, const char *comment, const char *path,
                      ocs_error *error);

/* Reads back what ocs_episode_save would write, line for line. Good until the next call. */
ocs_vector *ocs_episode_vector(ocs_episode *episode, const char *name, const ocs_options *options,
                               ocs_error *error);

#endif
