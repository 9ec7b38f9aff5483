/* The times and volts that each analog reader gives, with no stage behind it. */
#include "capture/formats/analog/readers.h"
#include "capture/tests/memory_zip.h"
#include "check.h"

#include <math.h>
#include <stdlib.h>

#define MOST_SAMPLES 80000

/* All that the last file gave. */
static struct {
    ocs_capture capture;
    ocs_analog_channels channels;
    char names[256];
    size_t count;
    ocs_time times[MOST_SAMPLES];
    float volts[MOST_SAMPLES][4];
    uint64_t last_line;
    ocs_error error;
} got;

static bool read_samples(const ocs_analog_source *source, void *state) {
    for (bool at_end = false;; got.count++) {
        ocs_analog_sample sample = {0};
        if (!source->next(state, &got.capture, &sample, &at_end, &got.error)) {
            return false;
        }
        if (at_end) {
            return true;
        }
        REQUIRE(got.count < MOST_SAMPLES);
        got.times[got.count] = sample.time;
        got.last_line = sample.line;
        memcpy(got.volts[got.count], sample.volts, sizeof got.volts[0]);
    }
}

static bool read_bytes(const ocs_analog_source *source, const void *bytes, size_t size) {
    memset(&got, 0, sizeof got);
    got.capture.facts.name = "file";
    got.capture.text = ocs_text_open_memory("file", bytes, size, &got.error);
    void *state = calloc(1, source->state_size);
    REQUIRE(state != NULL && got.capture.text != NULL);
    bool ok =
        source->open(state, &got.capture, &got.channels, &got.error) && read_samples(source, state);
    ocs_capture_signals *signals = &got.capture.facts.signals;
    for (size_t i = 0; i < signals->count; i++) {
        size_t used = strlen(got.names);
        snprintf(got.names + used, sizeof got.names - used, "%s|", signals->list[i].name);
    }
    source->close(state);
    free(state);
    ocs_signals_free(signals);
    ocs_text_close(got.capture.text);
    if (got.capture.file != NULL) {
        fclose(got.capture.file);
    }
    return ok;
}

static bool read_csv(const char *text) {
    return read_bytes(&ocs_scope_csv_source, text, strlen(text));
}

static bool holds(size_t index, ocs_time time, float first, float second) {
    return index < got.count && got.times[index] == time &&
           fabsf(got.volts[index][0] - first) < 1e-6f &&
           fabsf(got.volts[index][1] - second) < 1e-6f;
}

static bool has_names(const char *names) {
    return strcmp(got.names, names) == 0;
}

/* Each has three samples, 2 us apart, of which the last is 3.25 V and -0.5 V. */
static void test_layouts(void) {
    static const char *const files[][3] = {
        {"SCL|SDA|", "", "Time [s],SCL,SDA\n0,.1,.2\n0.000002,.1,.2\n0.000004,3.25,-0.5\n"},
        {"CH1|CH3|", "-4e-06 s",
         "X,CH1,CH3,Start,Increment,\r\nSequence,Volt,Volt,-1e-05,2.0e-06\r\n"
         "3,.1,.2,\r\n4,.1,.2,\r\n5,3.25e+00,-5.00e-01,\r\n"},
        {"CH1|CH3|", "-4e-06 s",
         "Increment,Start,CH1,CH3,X,Remarks\n2.0e-06,-1e-05,Volt,Volt,Sequence,ok\n"
         ",,.1,.2,3,ok\n,,.1,.2,4,ok\n,,3.25,-.5,5,ok\n"},
        {"CH1|CH4|", "-0.001 s",
         "CH1V,CH4V,t0 =-1e-03, tInc = 2.000000e-06,\n.1,.2,,\n.1,.2,,\n3.25,-.5,,\n"},
        {"CH2|CH4|", "-2e-06 s",
         ",CH2,CH4\nSecond,Volt,Volt\n-1.9999999e-06,.1,.2, \n0,.1,.2, \n2e-6,3.25,-.5, \n"},
        {"1|3|", "-2e-06 s",
         "x-axis,1,2,3\nsecond,Volt,Ampere,Volt\n-2.0E-06,,,\n+0.0E+00,.1,9,\n"
         "+2.0E-06,+3.25E+00,9,-500E-03\n"},
        {"Channel 1|Channel 2|", "",
         "Points:,3,3\nXInc:,2E-06,2E-06\nTime:,14:23:42,14:23:42\n"
         "Time Tags (Channel 1),Channel 1,Channel 2\n0,.1,.2\n2E-06,.1,.2\n4E-06,3.25,-.5\n"},
        {"CH1|CH3|", "0.001 s",
         "Model,A\n\nSample Interval,2e-06,\nVertical Units,V,A,V\nVertical Offset,0,0,0\n,,\n"
         "Label,,\nTIME,CH1,CH2,CH3\n1e-3,.1,9,.2\n1.002e-3,.1,9,.2\n1.004e-3,3.25,9,-.5\n"},
        {"CH2|CH4|", "",
         "Record Length,3,Points,0.0,.1,,Record Length,3,Points,0.0,.2\n"
         "Source,CH2,,  2e-6,.1,,Source,CH4,,2e-6,.2\n,,,4e-6,3.25,,,,,4e-6,-.5\n"},
        {"CH1|CH2|", "",
         "Record Length,3,,Source,CH1,CH2\nSample Interval,CH1:0.000002 CH2:0.000002,,Second,Volt,"
         "Volt\nVertical Scale,CH1:5,,0.0,.1,.2\n,,,2e-6,.1,.2\n,,,4e-6,3.25,-.5\n"},
        {"C3|C4|", "",
         "Record Length,Analog:3\nHorizontal Units,us\nSource,C3,C4\nSecond,Value,Value\n"
         " 0.0,.1,.2\n 0.000002,.1,.2\n 0.000004,3.25,-.5\n"},
        {"CH1|CH2|", "",
         "Horizontal Scale,0.1,0.1\nSecond,Volt,Second,Volt\n0,.1,0,.2\n2e-6,.1,2e-6,.2\n"
         "4e-6,3.25,4e-6,-.5\n"},
        {"Kanal A|Kanal B|", "-2e-06 s",
         "Zeit;Kanal A;Kanal B\n(ms);(V);(mV)\n\n-0,002;0,1;200\n0,000;0,1;200\n0,002;3,25;-500\n"},
        {"CH1|CH2|", "0.003 s",
         "#,Time(ms),CH1(mV),CH2(V)\n0,3.000,100,.2\n1,2.998,100,.2\n2,2.996,3250.00,-.5\n"},
        {"CH1|CH2|", "",
         " 0.0e+00  .1  0.0e+00  .2 \n 2e-06  .1  2e-06  .2 \n 4e-06 3.25 4e-06 -.5\n"},
        {"scl|sda|", "",
         "time\tV(scl)\tI(R1)\tV(sda)\n0\t.1\t9\t.2\n2e-6\t.1\t9\t.2\n4e-6\t3.25\t9\t-.5\n"},
        {"a|b|", "",
         "; Channels (2/2): a, b\n; Samplerate: 500 kHz\nV DC,V DC\n.1,.2\n.1,.2\n3.25,-.5\n"},
        {"a|b|", "", "```\nTime (\xC2\xB5s),a,b\n0,.1,.2\n# c\n2,.1,.2\n4,3.25,-.5\n```\n"},
        {"a|b|", "", ",t_us,a,b\n0,0,.1,.2\n1,2,.1,.2\n2,4,3.25,-.5\n"},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(files); i++) {
        bool is_right = read_csv(files[i][2]) && has_names(files[i][0]) && got.count == 3 &&
                        got.times[0] == 0 && holds(2, 4 * OCS_US, 3.25f, -0.5f) &&
                        strcmp(got.capture.facts.origin, files[i][1]) == 0 &&
                        got.capture.millihertz == 500000000 && got.channels.logic == 0 &&
                        !got.channels.has_uneven_steps && got.capture.facts.truncation == NULL;
        if (!is_right) {
            fprintf(stderr, "%s\n%s %s %s\n", files[i][2], got.names, got.capture.facts.origin,
                    got.error.text);
        }
        CHECK(is_right);
    }
}

static void test_odd_cells(void) {
    CHECK(read_csv("Time,A,B\n(us),(V),(V)\n0,,.5\n1,2.5,-.25\n2,\xE2\x88\x9E,-Infinity\n"
                   "3,9.9E+37,-\xE2\x88\x9E\n"));
    CHECK(isnan(got.volts[0][0]) && holds(2, 2 * OCS_US, 2.5f, -0.25f));
    CHECK(holds(3, 3 * OCS_US, 2.5f, -0.25f) && got.last_line == 6);
    CHECK_CONTAINS(got.capture.facts.remark, "B goes beyond the instrument's range");

    CHECK(read_csv("X,CH1,D9-D8,D2,Start,Increment\nSequence,Volt,,,0,1e-6\n0,.5,0x02,0\n"
                   "1,.5,1.0e+00,1\n"));
    CHECK(has_names("CH1|D8|D9|D2|") && got.channels.logic == 0xE);
    CHECK(got.volts[0][1] == 0 && got.volts[0][2] == 1 && got.volts[0][3] == 0);
    CHECK(got.volts[1][1] == 1 && got.volts[1][2] == 0 && got.volts[1][3] == 1);
}

/* `format` prints the time of each row, in seconds. */
static bool read_rows(const char *title, const char *format, double start, double period,
                      size_t rows, size_t missing) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "%sTime [s],A,B\n", title);
    for (size_t i = 0; i < rows; i++) {
        char time[40];
        strfromd(time, sizeof time, format, start + (double)(i + (i >= missing)) * period);
        fprintf(out, "%s,.5,.5\n", time);
    }
    fclose(out);
    bool ok = read_csv(text);
    free(text);
    return ok && got.count == rows;
}

static bool steps_are(double picoseconds) {
    for (size_t i = 0; i < got.count; i++) {
        if (fabs((double)got.times[i] - (double)i * picoseconds) > 1) {
            return false;
        }
    }
    return !got.channels.has_uneven_steps &&
           fabs((double)got.capture.millihertz - 1e15 / picoseconds) < 1;
}

static void test_short_times(void) {
    CHECK(read_rows("", "%.4E", -4e-6, 20e-9, 75000, SIZE_MAX) && steps_are(20000));
    CHECK(read_rows("", "%.3e", -1e-3, 8e-9, 75000, SIZE_MAX) && steps_are(8000));
    CHECK(read_rows("", "%g", 0.25, 400e-9, 5000, SIZE_MAX) && steps_are(400000));
    CHECK(read_rows("", "%.9f", 0, 1 / 12e6, 75000, SIZE_MAX) && steps_are(1e6 / 12));
    CHECK(read_rows("", "%.6f", -0.01, 40e-9, 5000, SIZE_MAX) && steps_are(40000));
    /* 9.9 MHz is rounder, and would fit times that had been rounded. */
    CHECK(read_rows("", "%.9f", 0, 101e-9, 20, SIZE_MAX) && steps_are(101000));
    /* The times do not move at all, and only the title tells. */
    CHECK(read_rows("Sample Interval,2e-9\n", "%.2e", 1, 2e-9, 100, SIZE_MAX) && steps_are(2000));
    /* An export that was thinned out keeps the instrument's rate in its title. */
    CHECK(read_rows("Sample Rate,1GSa/s\n", "%.9f", 0, 5e-9, 100, SIZE_MAX) && steps_are(5000));
    /* A missing row is a gap, and does not shift those after it. */
    CHECK(read_rows("", "%.9f", 0, 1e-9, 75000, 70000));
    CHECK(got.times[69999] == 69999 * OCS_NS && got.times[70000] == 70001 * OCS_NS);
}

static void test_noisy_times(void) {
    /* Here a float steps by 119 ns, although its digits show 1 ns. */
    char text[4096] = "Time [s],A,B\n";
    for (int i = 0; i < 101; i++) {
        size_t used = strlen(text);
        snprintf(text + used, sizeof text - used, "%.8e,.5,.5\n", (double)(float)(1 + i * 1e-7));
    }
    CHECK(read_csv(text) && steps_are(100000));
    CHECK(read_csv("Time [ns],A,B\n0,.5,.5\n104,.5,.5\n195,.5,.5\n300,.5,.5\n"));
    CHECK(!got.channels.has_uneven_steps && got.capture.millihertz == 10000000000);
}

static void test_uneven_times(void) {
    CHECK(read_csv("time a b\n0 .5 .5\n1e-6 .5 .5\n1.1e-6 .5 .5\n5e-6 .5 .5\n5.1e-6 .5 .5\n"));
    CHECK(got.channels.has_uneven_steps && got.capture.millihertz == 0);
    CHECK(got.times[2] == 1100 * OCS_NS && got.times[3] == 5 * OCS_US);
}

static void test_bad_rows(void) {
    static const char *const rows[][2] = {
        {"3e-6,.5,x5\n", "file:5: \"x5\" in column 3 is not a number of volts"},
        {"1e-6,.5,.5\n", "file:5: \"1e-6\" in column 1 makes time run backwards"},
        {"1e30,.5,.5\n", "file:5: \"1e30\" in column 1 overflows"},
        {"soon,.5,.5\n", "file:5: \"soon\" in column 1 is not a time"},
        {"3e-6,.5\n", "file:5: this row ends at column 2"},
        {"3e-6,0,5,.5\n", "file:5: this row has 4 cells"},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(rows); i++) {
        char text[128];
        snprintf(text, sizeof text, "Time [s],A,B\n0,.5,.5\n1e-6,.5,.5\n2e-6,.5,.5\n%s",
                 rows[i][0]);
        CHECK(!read_csv(text));
        CHECK_CONTAINS(got.error.text, rows[i][1]);
    }
    CHECK(!read_csv("Second,Volt,Second,Volt\n0,.1,0,.2\n2e-6,.1,3e-6,.2\n"));
    CHECK_CONTAINS(got.error.text, "file:3: \"3e-6\" in column 3 is not the time of its row");
    CHECK(!read_csv("Time [s],A,D3-D0\n0,.1,0x0F\n1e-6,.1,0x10\n"));
    CHECK_CONTAINS(got.error.text, "file:3: \"0x10\" in column 3");
    CHECK(!read_csv("Time,A,B\n0,.1,.2\n20,.1,.2\n40,.1,.2\n"));
    CHECK_CONTAINS(got.error.text, "has no unit");
    static const char *const heads[] = {"Time;A;B\n(min);(V);(V)\n", "Time (?s);A;B\n",
                                        "Time (\x83\xCAs);A;B\n", "Time [ms];A;B\nn/a;.1;.2\n",
                                        "Time [ms];A;B\n;.1;.2\n"};
    for (size_t i = 0; i < OCS_COUNT_OF(heads); i++) {
        char text[128];
        snprintf(text, sizeof text, "%s.1;.1;.2\n.2;.1;.2\n.3;.1;.2\n", heads[i]);
        CHECK(!read_csv(text));
        CHECK_CONTAINS(got.error.text, "above it gives no unit");
    }
    CHECK(!read_csv("A,B\n.3,.2\n.1,.2\n.2,.2\n"));
    CHECK_CONTAINS(got.error.text, "--sample-rate");
    CHECK(!read_csv("#,Time(ms),A,B\n2,3,.1,.2\n1,2,.1,.2\n0,1,.1,.2\n"));
    CHECK_CONTAINS(got.error.text, "backwards");
}

static void test_cut_rows(void) {
    /* This was 8.00e-02. */
    CHECK(read_csv("Time [s],A,B\n0,.5,.5\n1e-6,.5,.5\n2e-6,.5,8.00"));
    CHECK(got.count == 2 && got.capture.facts.lacks_last_line_end && !got.capture.facts.truncation);
    CHECK(read_csv("Time [s],A,B\n0,.5,.5\n1e-6,.5,.5\n2e-6,.5"));
    CHECK(got.count == 2 && got.capture.facts.truncation != NULL);
}

#define PLOT(first, flags, points)                                                                 \
    "Title: t\nPlotname: " first "\nFlags: " flags "\nNo. Variables: 4\nNo. Points: " points       \
    "\nVariables:\n\t0\t" first "\t" first "\n\t1\tv(a)\tvoltage\n\t2\ti(v1)\tcurrent\n"           \
    "\t3\tb\tvoltage\n"
#define VALUES "Values:\n 0\t1e-6\n\t.5\n\t9\n\t.5\n\n 1\t1.25e-6\n\t3.25\n\t9\n\t-.5\n\n"

static bool read_raw(const char *text) {
    return read_bytes(&ocs_spice_source, text, strlen(text));
}

static bool is_the_transient(void) {
    return has_names("a|b|") && got.count == 2 && holds(1, 250 * OCS_NS, 3.25f, -0.5f) &&
           got.channels.has_uneven_steps && strcmp(got.capture.facts.origin, "1e-06 s") == 0;
}

static void test_text_plots(void) {
    const ocs_capture_facts *facts = &got.capture.facts;
    CHECK(read_raw(PLOT("time", "real", "2") VALUES) && is_the_transient());
    CHECK(got.last_line == 17 && facts->truncation == NULL);
    CHECK(read_raw(PLOT("voltage", "real", "2") VALUES PLOT("time", "real", "0")
                       VALUES PLOT("frequency", "complex", "1") "Values:\n0\t1,0\n"));
    CHECK(is_the_transient() && facts->truncation == NULL);
    CHECK(read_raw(PLOT("time", "real", "2") VALUES PLOT("time", "real", "2") VALUES));
    CHECK(is_the_transient() && facts->truncation != NULL);
    CHECK(read_raw(PLOT("time", "real stepped", "3") VALUES "2 0 1 1 1\n"));
    CHECK(is_the_transient() && facts->truncation != NULL);
    CHECK(read_raw(PLOT("time", "real", "3") VALUES) && facts->truncation != NULL);
    CHECK(read_raw(PLOT("time", "real", "0") VALUES "2 2e-6 1 1\n8.0"));
    CHECK(is_the_transient() && facts->truncation != NULL);

    static const char *const files[][2] = {
        {PLOT("time", "real", "3") VALUES "2 0 1 1 1\n", "file:22: time runs backwards"},
        {PLOT("time", "real", "3") VALUES "3 1 1 1 1\n", "file:22: point 2 must begin here"},
        {PLOT("time", "real", "3") VALUES "2 1 1,5 1 1\n", "file:22: \"1,5 1 1\" is not a number"},
        {PLOT("time", "real", "3") VALUES "2 1 nan 1 1\n", "file:22: a is at nan V"},
        {PLOT("time", "real", "x") VALUES, "file:5: \"x\" is not a count"},
        {PLOT("time", "real", "2") "\t4\tc\tvoltage\n", "file:11: \"Values:\" or \"Binary:\""},
        {PLOT("time", "real", "2"), "ends inside the header"},
        {PLOT("frequency", "complex", "1") "Values:\n0\t1,0\n",
         "\"frequency\" is not one of volts"},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(files); i++) {
        CHECK(!read_raw(files[i][0]));
        CHECK_CONTAINS(got.error.text, files[i][1]);
    }
}

static void test_binary_plots(void) {
    static const double points[] = {1e-6, 0.5, 9, 0.5, 1.25e-6, 3.25, 9, -0.5};
    for (size_t cut = 0; cut < 2; cut++) {
        char *bytes = NULL;
        size_t size = 0;
        FILE *out = open_memstream(&bytes, &size);
        fputs(PLOT("frequency", "complex", "1") "Binary:\r\n", out);
        fwrite(points, 1, sizeof points, out);
        fputs(PLOT("time", "real", "0") "Binary:\n", out);
        fwrite(points, 1, sizeof points, out);
        fwrite(points, 1, cut, out);
        fclose(out);
        CHECK(read_bytes(&ocs_spice_source, bytes, size) && is_the_transient());
        CHECK((got.capture.facts.truncation != NULL) == cut);
        free(bytes);
    }
}

static void test_sessions(void) {
    static const char metadata[] = "[device 1]\nsamplerate=4 MHz\nanalog17=V\ncapturefile=logic-1\n"
                                   "unitsize=2\nprobe10=L\nprobe40=absent\n";
    static const float volts[] = {0.5f, 3.25f, INFINITY};
    for (size_t cut = 0; cut <= 2; cut += 2) {
        /* The chunks part in the middle of a float. */
        const ocs_zip_member members[] = {{"version", "2", 1},
                                          {"metadata", metadata, strlen(metadata)},
                                          {"logic-1-1", "\xFF\xFD\0\2\0\0", 6 - cut},
                                          {"analog-1-17-2", (const char *)volts + 6, 6},
                                          {"analog-1-17-1", volts, 6}};
        size_t size;
        char *zip = ocs_memory_zip(members, OCS_COUNT_OF(members), true, &size);
        CHECK(read_bytes(&ocs_sigrok_analog_source, zip, size) && has_names("V|L|"));
        CHECK(got.channels.logic == 2 && holds(0, 0, 0.5f, 0) && holds(1, 250 * OCS_NS, 3.25f, 1));
        CHECK(got.count == (cut ? 2 : 3) && (got.capture.facts.truncation != NULL) == (cut > 0));
        CHECK(cut > 0 || isnan(got.volts[2][0]));
        free(zip);
    }
}

int main(void) {
    test_layouts();
    test_odd_cells();
    test_short_times();
    test_noisy_times();
    test_uneven_times();
    test_bad_rows();
    test_cut_rows();
    test_text_plots();
    test_binary_plots();
    test_sessions();
    return check_result();
}
