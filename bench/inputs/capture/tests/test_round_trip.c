/* Random waveforms, written in each format with random spellings, read back as they were. */
#include "capture/capture.h"
#include "capture/pins/lookup.h"
#include "capture/tests/memory_zip.h"
#include "check.h"
#include "support/prng.h"

#include <inttypes.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SEEDS = 60,
    STEPS = 300,
    WIRES = OCS_MAX_TAPS, /* d0 to d7, then w8 and on */
    EVERY_WIRE = INT32_MAX,
    NARROWED = 0x400003F7,
    MOST_CHUNKS = 12
};

#define PERIOD (125 * OCS_NS)

typedef struct waveform {
    ocs_prng prng;
    uint64_t sample[STEPS]; /* rising from 0 */
    ocs_pins levels[STEPS], unknown[STEPS];
    char *bytes;
    size_t size;
} waveform;

static char wire_names[WIRES][8];

static uint32_t below(waveform *wave, uint32_t bound) {
    return ocs_prng_below(&wave->prng, bound);
}

static const char *pick(waveform *wave, const char *a, const char *b, const char *c) {
    return (const char *[]){a, b, c}[below(wave, 3)];
}

static void invent(waveform *wave, bool has_unknowns) {
    for (size_t i = 0; i < STEPS; i++) {
        wave->sample[i] = i == 0 ? 0 : wave->sample[i - 1] + 1 + below(wave, i % 7 ? 4 : 900);
        bool is_unknown = has_unknowns && i > 0 && below(wave, 8) == 0;
        wave->unknown[i] = is_unknown ? below(wave, 1u << WIRES) : 0;
        ocs_pins flips = below(wave, 2) ? 1u << below(wave, WIRES) : below(wave, 1u << WIRES);
        wave->levels[i] = ((i == 0 ? 0 : wave->levels[i - 1]) ^ flips) & ~wave->unknown[i];
    }
}

/* `letters` spell low, high and unknown. */
static char letter(const waveform *wave, size_t step, unsigned wire, const char *letters) {
    return letters[wave->unknown[step] >> wire & 1u ? 2 : wave->levels[step] >> wire & 1u];
}

static void write_vcd_bus(waveform *wave, size_t step, const char *letters, const char *space,
                          FILE *out) {
    unsigned top = 7;
    while (below(wave, 4) != 0 && top > 0 && letter(wave, step, top, "01x") == '0' &&
           letter(wave, step, top - 1, "01x") != 'x') {
        top--;
    }
    fputc('b', out);
    for (unsigned wire = top + 1; wire-- > 0;) {
        fputc(letter(wave, step, wire, letters), out);
    }
    fprintf(out, "%sbus%s", space, space);
}

static void write_vcd(waveform *wave, FILE *out) {
    static const struct {
        const char *text;
        uint64_t ticks;
    } scales[] = {{"1 fs", 125000000}, {"1ps", 125000}, {"100 ps", 1250}, {"\n\t1ns\n", 125}};
    const char *space = pick(wave, "\n", "\r\n", " ");
    const char *letters = pick(wave, "01x", "LHU", "01Z");
    uint32_t scale = below(wave, OCS_COUNT_OF(scales));
    unsigned first = 8 * below(wave, 2); /* wires below it are a vector */
    fprintf(out, "$timescale %s $end $scope module tb $end $var real 64 $ volts $end%s",
            scales[scale].text, space);
    fputs(first > 0 ? "$var wire 8 bus d [7:0] $end\n" : "", out);
    for (unsigned wire = first; wire < WIRES; wire++) {
        fprintf(out, "$var wire 1 #%u %s $end%s", wire, wire_names[wire], space);
    }
    fputs("$upscope $end $enddefinitions $end\n", out);
    for (size_t i = 0; i < STEPS; i++) {
        fprintf(out, "#%" PRIu64 "%s", wave->sample[i] * scales[scale].ticks, space);
        fputs(pick(wave, "", "r3.3 $ ", "$comment #1 b1 $end "), out);
        if (first > 0) {
            write_vcd_bus(wave, i, letters, space, out);
        }
        for (unsigned wire = first; wire < WIRES; wire++) {
            fprintf(out, "%c#%u%s", letter(wave, i, wire, letters), wire, space);
        }
    }
}

static void write_csv(waveform *wave, FILE *out) {
    const char *separator = pick(wave, ",", ";", "\t");
    const char *quote = pick(wave, "", "", "\"");
    const char *end = pick(wave, "\n", "\r\n", "\n\n");
    const char *mark = separator[0] != ',' || quote[0] != '\0' ? pick(wave, ",", ",", ".") : ".";
    uint32_t style = below(wave, 3);
    fprintf(out, "%sTime [s]", pick(wave, "", "Bench 4, Monday\n\n", "\xEF\xBB\xBF"));
    for (unsigned wire = 0; wire < WIRES; wire++) {
        fprintf(out, "%s%s%s%s", separator, quote, wire_names[wire], quote);
    }
    for (size_t i = 0; i < STEPS; i++) {
        uint64_t ns = wave->sample[i] * (PERIOD / OCS_NS);
        fprintf(out, "%s%s", end, quote);
        if (style == 0) {
            fprintf(out, "%" PRIu64 "%s0E-09", ns, mark);
        } else {
            fprintf(out, "%s%s%09" PRIu64 "%s", style == 1 ? "0" : "2026-12-31T23:59:59", mark, ns,
                    style == 1 ? "" : "+01:00");
        }
        fputs(quote, out);
        for (unsigned wire = 0; wire < WIRES; wire++) {
            fprintf(out, "%s%s%c%s", separator, quote, letter(wave, i, wire, "01X"), quote);
        }
    }
}

static void write_sigrok(waveform *wave, FILE *out) {
    size_t unit = 4 + below(wave, 8);
    unsigned shift = 8 * below(wave, (uint32_t)unit - 3);
    size_t size = (wave->sample[STEPS - 1] + 1) * unit;
    uint8_t *samples = calloc(size, 1);
    REQUIRE(samples != NULL);
    for (size_t i = 0, step = 0; i < size / unit; i++) {
        step += step + 1 < STEPS && wave->sample[step + 1] == i;
        uint32_t sample = wave->levels[step] | (uint32_t)i << WIRES;
        for (unsigned byte = 0; byte < sizeof sample; byte++) {
            samples[i * unit + shift / 8 + byte] = (uint8_t)(sample >> 8 * byte);
        }
    }
    char metadata[1024];
    int used = sprintf(metadata, "[device 1]\ncapturefile=logic-1\nsamplerate=%s\nunitsize = %zu\n",
                       pick(wave, "8 MHz", "8000kHz", "8000000"), unit);
    for (unsigned wire = 0; wire < WIRES; wire++) {
        used += sprintf(metadata + used, "probe%u=%s\n", shift + wire + 1, wire_names[wire]);
    }
    ocs_zip_member members[2 + MOST_CHUNKS] = {{"version", "2", 1},
                                               {"metadata", metadata, (size_t)used}};
    size_t chunks = 1 + below(wave, MOST_CHUNKS);
    for (size_t i = 0; i < chunks; i++) {
        ocs_zip_member *member = &members[1 + chunks - i];
        snprintf(member->name, sizeof member->name, "logic-1-%u", (unsigned)i + 1);
        member->bytes = samples + size * i / chunks;
        member->size = size * (i + 1) / chunks - size * i / chunks;
    }
    char *zip = ocs_memory_zip(members, 2 + chunks, below(wave, 2), &size);
    fwrite(zip, 1, size, out);
    free(zip);
    free(samples);
}

/* GTKWave's vcd2fst writes it, in any of its packings. */
static void write_fst(waveform *wave, FILE *out) {
    char text_path[] = "round_trip_XXXXXX", path[] = "round_trip_XXXXXX";
    FILE *text = fdopen(mkstemp(text_path), "w");
    REQUIRE(text != NULL && close(mkstemp(path)) == 0);
    fputs("$timescale 1ns $end\n", text);
    for (unsigned wire = 0; wire < WIRES; wire++) {
        fprintf(text, "$var wire 1 %c %s $end\n", '!' + wire, wire_names[wire]);
    }
    fputs("$enddefinitions $end\n", text);
    for (size_t i = 0; i < STEPS; i++) {
        fprintf(text, "#%" PRIu64 "\n", wave->sample[i] * (PERIOD / OCS_NS));
        for (unsigned wire = 0; wire < WIRES; wire++) {
            fprintf(text, "%c%c\n", letter(wave, i, wire, "01x"), '!' + wire);
        }
    }
    fclose(text);
    char *packings[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};
    char *command[] = {"vcd2fst", packings[below(wave, 4)], text_path, path, NULL};
    pid_t child;
    int status;
    REQUIRE(posix_spawnp(&child, command[0], NULL, NULL, command, environ) == 0);
    REQUIRE(waitpid(child, &status, 0) == child && status == 0);
    unlink(text_path);
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    for (int byte; (byte = fgetc(file)) != EOF;) {
        fputc(byte, out);
    }
    fclose(file);
    unlink(path);
}

static bool tap(ocs_capture *capture, ocs_error *error) {
    const ocs_capture_signals *signals = &ocs_capture_facts_of(capture)->signals;
    ocs_bit bits[WIRES];
    for (unsigned wire = 0; wire < WIRES; wire += wire == 0 ? 8 : 1) {
        if (!ocs_find_bits(signals, wire == 0 ? "d" : wire_names[wire], bits + wire,
                           wire == 0 ? 8 : 1, error)) {
            return false;
        }
    }
    ocs_taps taps = {.pins = EVERY_WIRE, .count = WIRES};
    for (unsigned i = 0; i < taps.count; i++) {
        taps.list[i] = (ocs_tap){bits[i].signal->id, bits[i].position, 1u << i};
    }
    return ocs_capture_tap(capture, &taps, error);
}

static bool reads_back(waveform *wave, ocs_error *error) {
    ocs_text_reader *text = ocs_text_open_memory("wave", wave->bytes, wave->size, error);
    ocs_capture *capture = ocs_capture_open(text, (ocs_capture_hints){0}, error);
    bool ok = capture != NULL && tap(capture, error);
    ocs_pin_change changes[STEPS + 16];
    size_t total = 0;
    size_t narrow_from = STEPS + 1; /* a count of changes */
    size_t wanted = below(wave, 2 * STEPS);
    for (bool at_end = false; ok && !at_end && total <= STEPS;) {
        if (total > wanted && narrow_from > total) {
            narrow_from = total;
            ok = ocs_capture_narrow(capture, NARROWED, error);
        }
        size_t count = 0;
        ok = ok && ocs_capture_read(capture, changes + total, 1 + below(wave, 16), &count, &at_end,
                                    error);
        total += count;
    }
    ocs_capture_close(capture);
    size_t at = 0;
    for (size_t i = 0; ok && i < STEPS; i++) {
        ocs_pins tapped = at < narrow_from ? EVERY_WIRE : NARROWED;
        ocs_pins levels = wave->levels[i] & tapped;
        ocs_pins unknown = wave->unknown[i] & tapped;
        if (at > 0 && (changes[at - 1].levels & tapped) == levels &&
            (changes[at - 1].unknown & tapped) == unknown) {
            continue;
        }
        ok = (at < total && changes[at].time == (ocs_time)wave->sample[i] * PERIOD &&
              changes[at].levels == levels && changes[at].unknown == unknown) ||
             ocs_fail(error, "step %zu differs", i);
        at++;
    }
    return ok && (at == total || ocs_fail(error, "there are changes to spare"));
}

/* The first signal holds no levels, and the second is high. */
static void test_optional_taps(const char *file) {
    for (ocs_pins optional = 0; optional <= 1; optional++) {
        ocs_error error;
        ocs_text_reader *text = ocs_text_open_memory("wave", file, strlen(file), &error);
        ocs_capture *capture = ocs_capture_open(text, (ocs_capture_hints){0}, &error);
        REQUIRE(capture != NULL);
        const ocs_capture_signal *signals = ocs_capture_facts_of(capture)->signals.list;
        ocs_taps taps = {.list = {{signals[0].id, 0, 1}, {signals[1].id, 0, 2}},
                         .count = 2,
                         .pins = 3,
                         .optional = optional};
        ocs_pin_change changes[2];
        size_t count;
        bool at_end;
        bool ok = ocs_capture_tap(capture, &taps, &error) &&
                  ocs_capture_read(capture, changes, 2, &count, &at_end, &error);
        CHECK(optional ? ok && count == 1 && changes[0].levels == 2 && changes[0].unknown == 1
                       : !ok);
        ocs_capture_close(capture);
    }
}

int main(void) {
    static void (*const writers[])(waveform *, FILE *) = {write_vcd, write_csv, write_sigrok,
                                                          write_fst};
    for (unsigned wire = 0; wire < WIRES; wire++) {
        sprintf(wire_names[wire], "%c%u", wire < 8 ? 'd' : 'w', wire);
    }
    test_optional_taps("Time [s],volts,a,b\n0,3.3,1,0\n1,3.3,1,1\n");
    test_optional_taps("$timescale 1ns $end $var wire 1 ! v $end $var wire 1 # a $end\n"
                       "$enddefinitions $end #0 r3.3 ! 1#\n#1\n");
    for (uint64_t seed = 0; seed < SEEDS * OCS_COUNT_OF(writers); seed++) {
        void (*write_file)(waveform *, FILE *) = writers[seed % OCS_COUNT_OF(writers)];
        waveform wave = {.prng = {seed}};
        invent(&wave, write_file != write_sigrok);
        FILE *out = open_memstream(&wave.bytes, &wave.size);
        REQUIRE(out != NULL);
        write_file(&wave, out);
        fclose(out);
        ocs_error error;
        if (!CHECK(reads_back(&wave, &error))) {
            fprintf(stderr, "    seed %" PRIu64 ": %s\n", seed, error.text);
        }
        free(wave.bytes);
    }
    return check_result();
}
