/* FST, through GTKWave's writer. That seeks, so it works on a nameless scratch file which is copied
 * out at the end. It also ignores write errors and then faults on its mapped files, so disk space
 * is reserved before it is given any change. */
#include "wave/wave_file.h"

#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHANGES_PER_BLOCK (1u << 20) /* bounds the writer's memory */
#define CHANGES_PER_RESERVATION 4096u
#define ROOM_PER_CHANGE 48 /* a time, twice, and the longest text */
#define ROOM_FOR_TABLES 65536

typedef struct writer {
    FILE *stream;
    const ocs_signals *signals;
    void *fst;
    int scratch;
    FILE *reserve;
    int failure;
    ocs_time time;
    unsigned changes; /* in this block */
    fstHandle handles[OCS_MAX_SIGNALS];
} writer;

/* At the scratch file's offsets, so that a limit on file size shows here too. */
static int reserve_room(const writer *out) {
    struct stat status = {0};
    if (out->scratch >= 0 && fstat(out->scratch, &status) != 0) {
        return errno;
    }
    off_t room = (off_t)(out->changes + CHANGES_PER_RESERVATION) * ROOM_PER_CHANGE;
    return posix_fallocate(fileno(out->reserve), status.st_size, room + ROOM_FOR_TABLES);
}

static void release_room(writer *out) {
    if (ftruncate(fileno(out->reserve), 0) != 0) {
        out->failure = errno;
    }
}

static int create_scratch(writer *out) {
    char folder[] = P_tmpdir "/oledcosim-XXXXXX", path[sizeof folder + sizeof "/wave.hier"];
    if (mkdtemp(folder) == NULL) {
        return errno;
    }
    snprintf(path, sizeof path, "%s/wave", folder);
    out->fst = fstWriterCreate(path, 1);
    out->scratch = out->fst ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    int failure = out->scratch < 0 ? errno : 0;
    unlink(path);
    snprintf(path, sizeof path, "%s/wave.hier", folder);
    unlink(path);
    rmdir(folder);
    return failure;
}

static void declare_signals(writer *out) {
    fstWriterSetPackType(out->fst, FST_WR_PT_LZ4);
    fstWriterSetTimescale(out->fst, -12);
    fstWriterSetVersion(out->fst, "oledcosim");
    fstWriterSetScope(out->fst, FST_ST_VCD_MODULE, OCS_WAVE_TOP, NULL);
    for (unsigned i = 0; i < out->signals->count; i++) {
        const ocs_signal *signal = &out->signals->list[i];
        if (ocs_signals_opens_scope(out->signals, i)) {
            if (i > out->signals->pin_count) {
                fstWriterSetUpscope(out->fst);
            }
            fstWriterSetScope(out->fst, FST_ST_VCD_MODULE, signal->scope, NULL);
        }
        unsigned width = ocs_signal_width(signal);
        char name[64];
        snprintf(name, sizeof name, "%s%s", signal->name, width > 1 ? " [7:0]" : "");
        out->handles[i] = fstWriterCreateVar(out->fst, width ? FST_VT_VCD_WIRE : FST_VT_GEN_STRING,
                                             FST_VD_IMPLICIT, width, name, 0);
    }
    fstWriterSetUpscope(out->fst);
    fstWriterSetUpscope(out->fst);
}

static int copy_out(const writer *out) {
    char bytes[16384];
    ssize_t count = 0;
    while ((count = read(out->scratch, bytes, sizeof bytes)) > 0) {
        fwrite(bytes, 1, (size_t)count, out->stream);
    }
    return count < 0 ? errno : 0;
}

static int fst_close(void *context, ocs_time end) {
    writer *out = context;
    if (out->reserve != NULL) {
        fclose(out->reserve);
    }
    if (out->fst != NULL) {
        if (end > out->time) {
            fstWriterEmitTimeChange(out->fst, (uint64_t)end);
        }
        fstWriterClose(out->fst);
    }
    int failure = out->failure ? out->failure : copy_out(out);
    if (out->scratch >= 0) {
        close(out->scratch);
    }
    free(out);
    return failure;
}

static void *fst_open(FILE *stream, const ocs_signals *signals) {
    writer *out = malloc(sizeof *out);
    if (out == NULL) {
        return NULL;
    }
    *out = (writer){.stream = stream, .signals = signals, .scratch = -1, .time = OCS_NEVER};
    out->reserve = tmpfile();
    out->failure = out->reserve ? reserve_room(out) : errno;
    out->failure = out->failure ? out->failure : create_scratch(out);
    if (out->failure != 0) {
        errno = fst_close(out, 0);
        return NULL;
    }
    declare_signals(out);
    return out;
}

static void stamp(writer *out, ocs_time time) {
    bool ends_block = out->changes >= CHANGES_PER_BLOCK;
    if (ends_block) {
        release_room(out);
        fstWriterFlushContext(out->fst); /* acts at the next time */
        out->changes = 0;
    }
    fstWriterEmitTimeChange(out->fst, (uint64_t)time);
    out->time = time;
}

static void fst_take(void *context, const ocs_change *change) {
    writer *out = context;
    if (out->failure == 0 && change->time > out->time) {
        stamp(out, change->time);
    }
    if (out->failure == 0 && out->changes % CHANGES_PER_RESERVATION == 0) {
        out->failure = reserve_room(out);
    }
    if (out->failure != 0) {
        return;
    }
    out->changes++;
    fstHandle handle = out->handles[change->signal];
    unsigned width = ocs_signal_width(&out->signals->list[change->signal]);
    if (width == 0) {
        fstWriterEmitVariableLengthValueChange(out->fst, handle, change->text,
                                               (uint32_t)strlen(change->text));
    } else if (change->value == OCS_VALUE_UNKNOWN) {
        fstWriterEmitValueChange(out->fst, handle, "xxxxxxxx");
    } else {
        fstWriterEmitValueChange32(out->fst, handle, width, change->value);
    }
}

const ocs_wave_format ocs_fst_wave_format = {".fst", fst_open, fst_take, fst_close};
