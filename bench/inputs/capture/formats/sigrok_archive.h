/* sigrok's session file: a ZIP of INI metadata and raw samples. The logic channels share one stream
 * of samples, and each analog channel has its own. */
#ifndef OCS_CAPTURE_FORMATS_SIGROK_ARCHIVE_H
#define OCS_CAPTURE_FORMATS_SIGROK_ARCHIVE_H

#include "capture/formats/format.h"

#include <zip.h>

#define OCS_SIGROK_MAX_UNIT 64
/* An analog channel's id is its number plus this. A logic channel's is its bit in a sample. */
#define OCS_SIGROK_ANALOG (UINT64_C(1) << 32)

/* Zeroed, it is closed. */
typedef struct ocs_sigrok_archive {
    zip_t *zip;
    char base[64]; /* of the logic stream's members */
    size_t unit;   /* bytes to a logic sample; 0 if there are none */
    size_t analog_count;
    ocs_tick tick;
    uint64_t total_read, total_size; /* of the streams that are open */
} ocs_sigrok_archive;

/* Samples in one member, or in numbered chunks. Zeroed, it is closed. */
typedef struct ocs_sigrok_stream {
    char base[64];
    uint64_t size;
    uint64_t chunk, chunks; /* 0 chunks: the samples are in one member */
    zip_file_t *member;
    char member_name[96];
    uint64_t member_read, member_size;
} ocs_sigrok_stream;

/* These errors name the file. */

/* Sets the capture's rate, and declares every channel in `signals`. Only the logic channels that
 * have samples get a width. */
bool ocs_sigrok_open(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_capture_signals *signals,
                     ocs_error *error);
void ocs_sigrok_close(ocs_sigrok_archive *sr);

/* `unit` is the bytes to a sample. */
bool ocs_sigrok_open_stream(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_sigrok_stream *stream,
                            const char *base, size_t unit, ocs_error *error);
/* Gives up to `room` bytes, which is above 0. It gives none at the end of each member. */
bool ocs_sigrok_read(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_sigrok_stream *stream,
                     void *to, size_t room, size_t *got, ocs_error *error);
void ocs_sigrok_close_stream(ocs_sigrok_stream *stream);

static inline bool ocs_sigrok_has_ended(const ocs_sigrok_stream *stream) {
    return stream->chunk > stream->chunks;
}

#endif
