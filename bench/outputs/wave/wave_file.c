#include "wave/wave_file.h"

#include "support/path.h"

#include <errno.h>

static const ocs_wave_format *format_of(const char *path) {
    static const ocs_wave_format *const formats[] = {&ocs_vcd_wave_format, &ocs_fst_wave_format};
    for (size_t i = 0; i < OCS_COUNT_OF(formats); i++) {
        if (ocs_path_has_ending(path, formats[i]->ending)) {
            return formats[i];
        }
    }
    return ocs_outfile_is_stdout(path) ? &ocs_vcd_wave_format : NULL;
}

bool ocs_wave_file_open(ocs_wave_file *wave, const char *path, const ocs_signals *signals,
                        ocs_error *error) {
    *wave = (ocs_wave_file){.path = path, .format = format_of(path)};
    if (wave->format == NULL) {
        return ocs_fail(error, "%s: a waveform's name must end in .vcd or .fst", path);
    }
    wave->file = ocs_outfile_open(path, error);
    if (wave->file == NULL) {
        return false;
    }
    wave->sink.take = wave->format->take;
    wave->sink.context = wave->format->open(ocs_outfile_stream(wave->file), signals);
    if (wave->sink.context == NULL) {
        ocs_fail_errno(error, path);
        ocs_wave_file_discard(wave);
        return false;
    }
    return true;
}

bool ocs_wave_file_commit(ocs_wave_file *wave, ocs_time end, ocs_error *error) {
    ocs_wave_file closing = *wave;
    *wave = (ocs_wave_file){0};
    errno = closing.format->close(closing.sink.context, end);
    if (errno != 0) {
        ocs_fail_errno(error, closing.path);
        ocs_outfile_discard(closing.file);
        return false;
    }
    return ocs_outfile_commit(closing.file, error);
}

void ocs_wave_file_discard(ocs_wave_file *wave) {
    if (wave->sink.context != NULL) {
        wave->format->close(wave->sink.context, 0);
    }
    ocs_outfile_discard(wave->file);
    *wave = (ocs_wave_file){0};
}
