/* Streams the bytes of a file, a pipe or memory, and unpacks them if they are gzipped. */
#ifndef OCS_SUPPORT_BYTE_SOURCE_H
#define OCS_SUPPORT_BYTE_SOURCE_H

#include "support/error.h"

#include <stddef.h>

typedef struct ocs_byte_source ocs_byte_source;

/* "-" is standard input. */
ocs_byte_source *ocs_source_open(const char *path, ocs_error *error);
/* `bytes` must outlive the source; `name` stands for the file in messages. */
ocs_byte_source *ocs_source_open_memory(const char *name, const void *bytes, size_t size,
                                        ocs_error *error);
void ocs_source_close(ocs_byte_source *source);

/* Gives up to `room` bytes, and none only at the end. */
bool ocs_source_read(ocs_byte_source *source, void *to, size_t room, size_t *got, ocs_error *error);
/* Whether the end came before that of the gzip data. */
bool ocs_source_is_cut(const ocs_byte_source *source);
/* Damaged gzip data unpacks to nonsense long before its checksum shows it. After a failure to
 * understand the bytes, this reads on, and puts such damage in `error` as the true cause. */
void ocs_source_blame_damage(ocs_byte_source *source, ocs_error *error);

const char *ocs_source_name(const ocs_byte_source *source);
/* Whether the name opens these very bytes, so that they can be read again and out of order. */
bool ocs_source_is_plain_file(const ocs_byte_source *source);
/* 0 to 1, or negative where the size is unknown. */
double ocs_source_fraction_read(const ocs_byte_source *source);

#endif
