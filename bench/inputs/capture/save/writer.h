/* Writes a vector, and runs it as it goes. That tells it how long to wait, when a timing override
 * has done its work, and at the end whether the vector does what the capture did. */
#ifndef OCS_CAPTURE_SAVE_WRITER_H
#define OCS_CAPTURE_SAVE_WRITER_H

#include "lockstep/session.h"
#include "vector/statement.h"

typedef struct ocs_vector_writer ocs_vector_writer;

/* `setup` is the capture's. `path` must outlive the writer. */
ocs_vector_writer *ocs_writer_open(const char *path, const ocs_setup *setup, ocs_error *error);
/* Frees the writer and leaves no file. NULL is allowed. */
void ocs_writer_discard(ocs_vector_writer *writer);
/* Frees the writer. Says on `remarks` where the vector differs from the finished `capture`. */
bool ocs_writer_commit(ocs_vector_writer *writer, ocs_session *capture, FILE *remarks,
                       ocs_error *error);

/* Without a statement, the comment has a line of its own. */
void ocs_writer_put(ocs_vector_writer *writer, const ocs_statement *statement, const char *comment);
/* Writes a pause of the capture, unless it is too short to be worth a line. */
void ocs_writer_pause(ocs_vector_writer *writer, ocs_time pause);
/* Waits so that `words` more words end at the capture's `time`. */
void ocs_writer_catch_up(ocs_vector_writer *writer, ocs_time time, size_t words);
/* Overrides the symbol's timing from the next statement on, until the vector has broken it too. */
void ocs_writer_breach(ocs_vector_writer *writer, ocs_symbol symbol, ocs_time measured);

#define OCS_SHORTEST_PAUSE OCS_MS

#endif
