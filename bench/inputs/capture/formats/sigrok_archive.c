#include "capture/formats/sigrok_archive.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_METADATA = 1 << 20,
    MAX_GIB = 64,
    /* Deflate reaches 1032 to 1 on samples that never change. */
    MAX_IDLE_GIB = 4,
    IDLE_RATIO = 500
};

static bool open_archive(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_error *error) {
    int code = ZIP_ER_OPEN;
    int descriptor = dup(fileno(capture->file));
    if (descriptor >= 0 && (sr->zip = zip_fdopen(descriptor, 0, &code)) == NULL) {
        close(descriptor);
    }
    if (sr->zip != NULL) {
        return true;
    }
    bool lacks_directory = code == ZIP_ER_NOZIP;
#ifdef ZIP_ER_TRUNCATED_ZIP /* newer libzip tells a cut ZIP from a file that is none */
    lacks_directory |= code == ZIP_ER_TRUNCATED_ZIP;
#endif
    if (lacks_directory && fseek(capture->file, 0, SEEK_END) == 0) {
        return ocs_fail(error,
                        "byte %ld: the ZIP ends without its directory, so it is truncated or "
                        "damaged and its samples cannot be found",
                        ftell(capture->file));
    }
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    ocs_fail(error, "the ZIP's directory cannot be read: %s", zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

/* Reads as much as fits into `text`, with a NUL after it. */
static bool read_small_member(zip_t *zip, const char *name, char *text, size_t size,
                              ocs_error *error) {
    if (zip_name_locate(zip, name, 0) < 0) {
        return ocs_fail(error,
                        "this ZIP has no member \"%s\", so it is not a sigrok session; from "
                        "another program, export a VCD or the raw data as CSV",
                        name);
    }
    zip_file_t *member = zip_fopen(zip, name, 0);
    if (member == NULL) {
        return ocs_fail(error, "%s: %s", name, zip_strerror(zip));
    }
    zip_int64_t got = zip_fread(member, text, size);
    if (got < 0) {
        ocs_fail(error, "%s: %s", name, zip_file_strerror(member));
    } else if ((size_t)got == size) {
        ocs_fail(error, "%s: it is longer than the limit of %zu bytes", name, size - 1);
    } else {
        text[got] = '\0';
    }
    zip_fclose(member);
    return got >= 0 && (size_t)got < size;
}

static char *trim(char *text) {
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1]) != NULL) {
        text[--length] = '\0';
    }
    return text;
}

/* 0 unless `text` is a number from 1 to `max`. */
static uint64_t number_up_to(const char *text, uint64_t max) {
    char *end;
    uint64_t number = strtoull(text, &end, 10);
    return *end == '\0' && number <= max ? number : 0;
}

static bool read_key(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_capture_signals *signals,
                     const char *key, const char *value, ocs_error *error) {
    uint64_t probe;
    if (strcmp(key, "capturefile") == 0) {
        snprintf(sr->base, sizeof sr->base, "%s", value);
    } else if (strcmp(key, "samplerate") == 0) {
        return ocs_capture_state_rate(capture, value, error);
    } else if (strcmp(key, "unitsize") == 0) {
        sr->unit = (size_t)number_up_to(value, OCS_SIGROK_MAX_UNIT);
        return sr->unit != 0 ||
               ocs_fail(error, "unitsize is \"%.40s\", not 1 to %d", value, OCS_SIGROK_MAX_UNIT);
    } else if (strncmp(key, "probe", 5) == 0 && (probe = number_up_to(key + 5, UINT16_MAX)) != 0) {
        return ocs_signals_add(signals, value, 1, probe - 1, error);
    } else if (strncmp(key, "analog", 6) == 0 && (probe = number_up_to(key + 6, UINT16_MAX)) != 0) {
        sr->analog_count++;
        return ocs_signals_add(signals, value, 0, OCS_SIGROK_ANALOG + probe, error);
    }
    return true;
}

static bool parse_metadata(ocs_sigrok_archive *sr, ocs_capture *capture,
                           ocs_capture_signals *signals, char *text, ocs_error *error) {
    bool in_device = false;
    for (uint64_t number = 1; text != NULL; number++) {
        char *key = trim(strsep(&text, "\n"));
        char *value = strchr(key, '=');
        if (key[0] == '[') {
            in_device = strcmp(key, "[device 1]") == 0;
        } else if (in_device && value != NULL) {
            *value = '\0';
            if (!read_key(sr, capture, signals, trim(key), trim(value + 1), error)) {
                return ocs_fail_at(error, "metadata", number);
            }
        }
    }
    return true;
}

static bool read_metadata(ocs_sigrok_archive *sr, ocs_capture *capture,
                          ocs_capture_signals *signals, ocs_error *error) {
    char version[16];
    if (!read_small_member(sr->zip, "version", version, sizeof version, error)) {
        return false;
    }
    if (number_up_to(trim(version), 2) == 0) {
        return ocs_fail(error, "version: it is \"%s\", and only 1 and 2 are known", version);
    }
    char *text = malloc(MAX_METADATA + 1);
    if (text == NULL) {
        return ocs_fail_memory(error);
    }
    bool ok = read_small_member(sr->zip, "metadata", text, MAX_METADATA + 1, error) &&
              parse_metadata(sr, capture, signals, text, error);
    free(text);
    if (sr->base[0] == '\0') {
        sr->unit = 0;
    }
    if (ok && sr->unit == 0 && sr->analog_count == 0) {
        return ocs_fail(error, "metadata: capturefile or unitsize is missing, so the session has "
                               "no logic channels");
    }
    if (ok && capture->millihertz == 0) {
        return ocs_fail(error, "metadata: there is no samplerate; give one with --sample-rate");
    }
    return ok;
}

bool ocs_sigrok_open(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_capture_signals *signals,
                     ocs_error *error) {
    capture->facts.format = "a sigrok session";
    if (capture->file == NULL && !ocs_capture_make_seekable(capture, error)) {
        return false;
    }
    if (!open_archive(sr, capture, error) || !read_metadata(sr, capture, signals, error)) {
        return ocs_capture_fail_at(capture, 0, error);
    }
    sr->tick = ocs_tick_of_rate(capture->millihertz);
    /* Old files name more probes than they store. */
    for (size_t i = 0; i < signals->count; i++) {
        signals->list[i].width = signals->list[i].id < 8 * sr->unit;
    }
    return true;
}

void ocs_sigrok_close(ocs_sigrok_archive *sr) {
    if (sr->zip != NULL) {
        zip_discard(sr->zip);
    }
}

/* Chunk 0 is the member that holds all the samples. */
static bool find_member(zip_t *zip, ocs_sigrok_stream *stream, uint64_t chunk, zip_stat_t *status) {
    if (chunk == 0) {
        snprintf(stream->member_name, sizeof stream->member_name, "%s", stream->base);
    } else {
        snprintf(stream->member_name, sizeof stream->member_name, "%s-%" PRIu64, stream->base,
                 chunk);
    }
    return zip_stat(zip, stream->member_name, 0, status) == 0;
}

static bool count_member(ocs_sigrok_archive *sr, ocs_sigrok_stream *stream,
                         const zip_stat_t *status, ocs_error *error) {
    if (status->size > ((uint64_t)MAX_GIB << 30) - sr->total_size) {
        return ocs_fail(error, "%s: the samples unpack to more than the limit of %d GiB",
                        stream->member_name, MAX_GIB);
    }
    sr->total_size += status->size;
    stream->size += status->size;
    return true;
}

/* Whether any chunk lies past those that follow on from the first. */
static bool has_later_chunk(zip_t *zip, const ocs_sigrok_stream *stream) {
    size_t length = strlen(stream->base);
    zip_int64_t count = zip_get_num_entries(zip, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        const char *name = zip_get_name(zip, (zip_uint64_t)i, 0);
        if (name != NULL && strncmp(name, stream->base, length) == 0 && name[length] == '-' &&
            strtoull(name + length + 1, NULL, 10) > stream->chunks) {
            return true;
        }
    }
    return false;
}

static bool survey_samples(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_sigrok_stream *stream,
                           size_t unit, ocs_error *error) {
    zip_stat_t status;
    bool is_whole = find_member(sr->zip, stream, 0, &status);
    if (is_whole && !count_member(sr, stream, &status, error)) {
        return false;
    }
    while (!is_whole && find_member(sr->zip, stream, stream->chunks + 1, &status)) {
        stream->chunks++;
        if (!count_member(sr, stream, &status, error)) {
            return false;
        }
    }
    if (!is_whole && stream->chunks == 0) {
        return ocs_fail(error, "the ZIP has no member \"%s\" with the samples",
                        stream->member_name);
    }
    if (!is_whole && has_later_chunk(sr->zip, stream)) {
        capture->facts.truncation = "at a chunk of samples that is missing";
    }
    stream->chunk = is_whole ? 0 : 1;
    fseek(capture->file, 0, SEEK_END);
    if (sr->total_size >> 30 >= MAX_IDLE_GIB &&
        sr->total_size / IDLE_RATIO > (uint64_t)ftell(capture->file)) {
        return ocs_fail(error,
                        "the samples unpack to %" PRIu64 " GiB, over %d times their size; such "
                        "files have a limit of %d GiB",
                        sr->total_size >> 30, IDLE_RATIO, MAX_IDLE_GIB);
    }
    return stream->size / unit <= sr->tick.most || ocs_fail_time_overflow(error);
}

bool ocs_sigrok_open_stream(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_sigrok_stream *stream,
                            const char *base, size_t unit, ocs_error *error) {
    snprintf(stream->base, sizeof stream->base, "%s", base);
    return survey_samples(sr, capture, stream, unit, error) ||
           ocs_capture_fail_at(capture, 0, error);
}

static bool fail_member(const ocs_capture *capture, const ocs_sigrok_stream *stream,
                        const char *cause, ocs_error *error) {
    ocs_fail(error, "%s, byte %" PRIu64 ": %s", stream->member_name, stream->member_read, cause);
    return ocs_capture_fail_at(capture, 0, error);
}

bool ocs_sigrok_read(ocs_sigrok_archive *sr, ocs_capture *capture, ocs_sigrok_stream *stream,
                     void *to, size_t room, size_t *got, ocs_error *error) {
    if (stream->member == NULL) {
        zip_stat_t status;
        stream->member_read = 0;
        if (!find_member(sr->zip, stream, stream->chunk, &status) ||
            (stream->member = zip_fopen_index(sr->zip, status.index, 0)) == NULL) {
            return fail_member(capture, stream, zip_strerror(sr->zip), error);
        }
        stream->member_size = status.size;
    }
    zip_int64_t count = zip_fread(stream->member, to, room);
    if (count < 0) {
        return fail_member(capture, stream, zip_file_strerror(stream->member), error);
    }
    if ((uint64_t)count > stream->member_size - stream->member_read) {
        return fail_member(capture, stream,
                           "it unpacks past the size that the ZIP gives as its limit", error);
    }
    *got = (size_t)count;
    stream->member_read += *got;
    sr->total_read += *got;
    capture->fraction = (double)sr->total_read / ((double)sr->total_size + 1);
    if (count == 0) {
        ocs_sigrok_close_stream(stream);
        stream->chunk++;
    }
    return true;
}

void ocs_sigrok_close_stream(ocs_sigrok_stream *stream) {
    if (stream->member != NULL) {
        zip_fclose(stream->member);
        stream->member = NULL;
    }
}
