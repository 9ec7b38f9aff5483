/* Waveform files. A name's ending, .vcd or .fst, chooses the format. */
#ifndef OCS_WAVE_WAVE_FILE_H
#define OCS_WAVE_WAVE_FILE_H

#include "support/outfile.h"
#include "wave/signals.h"

typedef struct ocs_wave_format {
    const char *ending;
    /* Returns the writer, or NULL with errno set. */
    void *(*open)(FILE *stream, const ocs_signals *signals);
    void (*take)(void *writer, const ocs_change *change);
    /* Frees the writer. Returns an errno for a failure that the stream has not seen, or 0. */
    int (*close)(void *writer, ocs_time end);
} ocs_wave_format;

extern const ocs_wave_format ocs_vcd_wave_format, ocs_fst_wave_format;

/* Zeroed, it is closed. */
typedef struct ocs_wave_file {
    const char *path;
    const ocs_wave_format *format;
    ocs_outfile *file;
    ocs_change_sink sink;
} ocs_wave_file;

/* `path` and `signals` must outlive the file. */
bool ocs_wave_file_open(ocs_wave_file *wave, const char *path, const ocs_signals *signals,
                        ocs_error *error);
bool ocs_wave_file_commit(ocs_wave_file *wave, ocs_time end, ocs_error *error);
void ocs_wave_file_discard(ocs_wave_file *wave);

typedef struct ocs_gtkw_view {
    ocs_time from, to;
    ocs_time marker, other_marker; /* the other is -1 if there is none */
} ocs_gtkw_view;

/* A GTKWave save file for the FST file `wave_name` beside it. */
bool ocs_gtkw_save(const char *path, const char *wave_name, const ocs_signals *signals,
                   ocs_gtkw_view view, ocs_error *error);

#endif
