#include "support/byte_source.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    STORED_BLOCK = 32 << 10,
    MAGIC_BYTES = 2,
    GZIP_ONLY = 16 + MAX_WBITS,
    MAX_BLAME_BYTES = 1 << 30 /* a few seconds' work */
};

struct ocs_byte_source {
    char *name;
    int descriptor; /* -1 for memory */
    const unsigned char *memory;
    uint64_t size, taken; /* as stored; the size is 0 where unknown */
    bool is_regular_file;

    z_stream stream; /* its input is what is unused of `stored`, packed or not */
    bool is_packed, is_in_member, is_cut, has_failed;
    unsigned char stored[STORED_BLOCK];
};

static bool read_stored(ocs_byte_source *source, void *to, size_t room, size_t *got,
                        ocs_error *error) {
    ssize_t count;
    if (source->descriptor < 0) {
        uint64_t left = source->size - source->taken;
        count = (ssize_t)(left < room ? left : room);
        if (count > 0) {
            memcpy(to, source->memory + source->taken, (size_t)count);
        }
    } else {
        do {
            count = read(source->descriptor, to, room);
        } while (count < 0 && errno == EINTR);
    }
    *got = count < 0 ? 0 : (size_t)count;
    source->taken += *got;
    return count >= 0 || ocs_fail_errno(error, source->name);
}

static bool find_packing(ocs_byte_source *source, ocs_error *error) {
    z_stream *stream = &source->stream;
    stream->next_in = source->stored;
    for (size_t got = 1; got > 0 && stream->avail_in < MAGIC_BYTES; stream->avail_in += (uInt)got) {
        if (!read_stored(source, source->stored + stream->avail_in, MAGIC_BYTES - stream->avail_in,
                         &got, error)) {
            return false;
        }
    }
    if (memcmp(source->stored, "\x1F\x8B", MAGIC_BYTES) != 0) {
        return true;
    }
    source->is_packed = inflateInit2(stream, GZIP_ONLY) == Z_OK;
    return source->is_packed || ocs_fail_memory(error);
}

/* Takes over the descriptor. */
static ocs_byte_source *open_source(const char *name, int descriptor, const void *memory,
                                    uint64_t size, ocs_error *error) {
    ocs_byte_source *source = calloc(1, sizeof *source);
    if (source == NULL) {
        if (descriptor >= 0) {
            close(descriptor);
        }
        ocs_fail_memory(error);
        return NULL;
    }
    source->descriptor = descriptor;
    source->memory = memory;
    source->size = size;
    source->name = strdup(name);
    if (!(source->name != NULL ? find_packing(source, error) : ocs_fail_memory(error))) {
        ocs_source_close(source);
        return NULL;
    }
    return source;
}

ocs_byte_source *ocs_source_open(const char *path, ocs_error *error) {
    bool is_stdin = strcmp(path, "-") == 0;
    int descriptor =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        ocs_fail_errno(error, path);
        return NULL;
    }
    struct stat status;
    bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    ocs_byte_source *source =
        open_source(path, descriptor, NULL, is_regular ? (uint64_t)status.st_size : 0, error);
    if (source != NULL) {
        source->is_regular_file = is_regular && !is_stdin;
    }
    return source;
}

ocs_byte_source *ocs_source_open_memory(const char *name, const void *bytes, size_t size,
                                        ocs_error *error) {
    return open_source(name, -1, bytes, size, error);
}

void ocs_source_close(ocs_byte_source *source) {
    if (source == NULL) {
        return;
    }
    if (source->is_packed) {
        inflateEnd(&source->stream);
    }
    if (source->descriptor >= 0) {
        close(source->descriptor);
    }
    free(source->name);
    free(source);
}

/* Members may follow one another, and zeros may pad them. */
static bool inflate_some(ocs_byte_source *source, ocs_error *error) {
    z_stream *stream = &source->stream;
    while (!source->is_in_member && stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    if (!source->is_in_member && stream->avail_in == 0) {
        return true;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    source->is_in_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END) {
        status = inflateReset(stream);
    }
    if (status == Z_MEM_ERROR) {
        return ocs_fail_memory(error);
    }
    return status == Z_OK || status == Z_BUF_ERROR ||
           ocs_fail(error, "%s: the gzip data is damaged, at or before byte %" PRIu64 ": %s",
                    source->name, source->taken - stream->avail_in,
                    stream->msg != NULL ? stream->msg : zError(status));
}

static bool unpack(ocs_byte_source *source, void *to, size_t room, size_t *got, ocs_error *error) {
    z_stream *stream = &source->stream;
    stream->next_out = to;
    stream->avail_out = (uInt)room;
    for (size_t stored = 1; stored > 0;) {
        if (!inflate_some(source, error)) {
            return false;
        }
        *got = room - stream->avail_out;
        if (*got > 0) {
            return true;
        }
        if (stream->avail_in == 0) {
            if (!read_stored(source, source->stored, sizeof source->stored, &stored, error)) {
                return false;
            }
            stream->next_in = source->stored;
            stream->avail_in = (uInt)stored;
        }
    }
    source->is_cut = source->is_in_member;
    return true;
}

bool ocs_source_read(ocs_byte_source *source, void *to, size_t room, size_t *got,
                     ocs_error *error) {
    z_stream *stream = &source->stream;
    *got = 0;
    if (source->is_packed) {
        source->has_failed = !unpack(source, to, room, got, error);
        return !source->has_failed;
    }
    if (stream->avail_in == 0) {
        return read_stored(source, to, room, got, error);
    }
    *got = stream->avail_in < room ? stream->avail_in : room;
    memcpy(to, stream->next_in, *got);
    stream->next_in += *got;
    stream->avail_in -= (uInt)*got;
    return true;
}

bool ocs_source_is_cut(const ocs_byte_source *source) {
    return source->is_cut;
}

void ocs_source_blame_damage(ocs_byte_source *source, ocs_error *error) {
    char ignored[STORED_BLOCK];
    size_t got = 1;
    for (size_t total = 0;
         source->is_packed && !source->has_failed && got > 0 && total < MAX_BLAME_BYTES;
         total += got) {
        ocs_source_read(source, ignored, sizeof ignored, &got, error);
    }
}

const char *ocs_source_name(const ocs_byte_source *source) {
    return source->name;
}

bool ocs_source_is_plain_file(const ocs_byte_source *source) {
    return source->is_regular_file && !source->is_packed;
}

double ocs_source_fraction_read(const ocs_byte_source *source) {
    if (source->size == 0) {
        return -1;
    }
    double fraction = (double)source->taken / (double)source->size;
    return fraction < 1 ? fraction : 1;
}
