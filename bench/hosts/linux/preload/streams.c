/* stdio streams on sysfs attributes. stdio reads, writes and seeks inside the C library, where no
 * stand-in sees it, so these streams are made to call back. */
#include "linux/preload/preload.h"

#include <unistd.h>

#define MAX_STREAMS 1024

typedef struct slot {
    atomic_bool is_used;
    int descriptor;
    FILE *_Atomic stream;
} slot;

static slot slots[MAX_STREAMS];

/* Each function that these four call is this library's own. */
static ssize_t read_stream(void *cookie, char *bytes, size_t count) {
    return read(((slot *)cookie)->descriptor, bytes, count);
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t count) {
    ssize_t size = write(((slot *)cookie)->descriptor, bytes, count);
    return size < 0 ? 0 : size;
}

static int seek_stream(void *cookie, off_t *offset, int whence) {
    *offset = lseek(((slot *)cookie)->descriptor, *offset, whence);
    return *offset < 0 ? -1 : 0;
}

static int close_stream(void *cookie) {
    slot *s = cookie;
    int descriptor = s->descriptor;
    s->stream = NULL;
    s->is_used = false;
    return close(descriptor);
}

static slot *take_slot(void) {
    for (slot *s = slots; s < slots + MAX_STREAMS; s++) {
        if (!atomic_exchange(&s->is_used, true)) {
            return s;
        }
    }
    return NULL;
}

STAND_IN(FILE *, fdopen, int descriptor, const char *mode) {
    slot *s = ocs_is_file_of_kind(descriptor, OCS_FILE_ATTRIBUTE) ? take_slot() : NULL;
    if (!s) {
        return NEXT(fdopen)(descriptor, mode);
    }
    s->descriptor = descriptor;
    /* freopen may give the stream another mode, so the descriptor's own is what limits it. */
    FILE *stream = fopencookie(
        s, "r+", (cookie_io_functions_t){read_stream, write_stream, seek_stream, close_stream});
    if (stream) {
        stream->_fileno = descriptor; /* C++'s streams, and programs that poll, call fileno */
    }
    s->stream = stream;
    s->is_used = stream != NULL;
    return stream;
}

bool ocs_calls_back(const FILE *stream) {
    const slot *s = slots;
    while (s < slots + MAX_STREAMS && s->stream != stream) {
        s++;
    }
    return s < slots + MAX_STREAMS;
}
