/* A simulated OLED display for drivers and simulators: both models in lockstep, every check on.
 *
 *     const char *options[] = {"panel=128x32", "picture=out.png", NULL};
 *     ocs_display *display;
 *     ocs_display_open(&display, "ssd1306", "i2c", options);
 *     ocs_display_i2c_write(display, 0x3C, bytes, count);
 *     int verdict = ocs_display_finish(display);
 *     fputs(ocs_display_report(display), stdout);
 *     ocs_display_close(display);
 *
 * Without "catch-signals" these calls never print or exit; those of instance.h do both. Displays
 * share nothing, so each may have a thread, but calls on one display must not overlap. A NULL
 * argument gives OCS_E_ARGUMENT, 0 or "". Numbers and layouts in this file never change.
 */
#ifndef OLEDCOSIM_OLEDCOSIM_H
#define OLEDCOSIM_OLEDCOSIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ocs_display ocs_display;

/* What calls return. Illegal traffic is a finding, not a failed call. HAL callbacks often cannot
 * pass a failure on, so traffic that is refused also makes the verdict OCS_RUN_UNUSABLE. */
typedef enum ocs_status {
    OCS_OK = 0,
    OCS_E_ARGUMENT = -1, /* NULL, out of range, or an unknown name */
    OCS_E_OPTION = -2,   /* the chip, the bus or an option */
    OCS_E_MEMORY = -3,
    OCS_E_FILE = -4,
    OCS_E_BUS = -5,        /* the call is for another bus */
    OCS_E_STATE = -6,      /* the run has finished, or is driven the other way */
    OCS_E_TIME = -7,       /* time runs backwards, or past 53 days */
    OCS_E_NACK = -8,       /* the I2C transfer took place, and was not acknowledged */
    OCS_E_MISMATCH = -9,   /* the two models disagree, and the run has stopped */
    OCS_E_DIFFERENT = -10, /* the picture is not the expected one */
    OCS_E_STOPPED = -11    /* the run takes no more traffic, as after "stop-on-error": finish it */
} ocs_status;

/* Verdicts, equal to the program's exit status. */
enum {
    OCS_RUN_PASS = 0,
    OCS_RUN_FAIL = 1,
    OCS_RUN_UNUSABLE = 2, /* see ocs_display_message */
    OCS_RUN_MISMATCH = 3
};

/* Pins, as bits of one word. A set bit is a high pin or a live supply. */
enum {
    OCS_IO_D = 0xFF,
    OCS_IO_SCLK = 1 << 0,
    OCS_IO_SDIN = 1 << 1,
    OCS_IO_SCL = OCS_IO_SCLK,
    OCS_IO_SDA = OCS_IO_SDIN,
    OCS_IO_CS = 1 << 8,
    OCS_IO_DC = 1 << 9,
    OCS_IO_SA0 = OCS_IO_DC,
    OCS_IO_RES = 1 << 10,
    OCS_IO_E = 1 << 11,
    OCS_IO_RD = OCS_IO_E,
    OCS_IO_RW = 1 << 12,
    OCS_IO_WR = OCS_IO_RW,
    OCS_IO_CL = 1 << 13,
    OCS_IO_VDD = 1 << 14,
    OCS_IO_VCC = 1 << 15,
    OCS_IO_VBAT = 1 << 16,
    OCS_IO_SUPPLIES = OCS_IO_VDD | OCS_IO_VCC | OCS_IO_VBAT
};

const char *ocs_library_version(void);
const char *ocs_status_text(int status);

/* ---- A run ---- */

/* `options` is NULL, or a list closed by NULL of "name=value" and "switch" strings, which are
 * copied. They are the program's shared flags without dashes, and these:
 *   name=TEXT      the run's name in reports
 *   instance=TEXT  the same, for a path in a design: "{}" in any file's name is all of it
 *   command=TEXT   the shell command that repeats the run, for reports
 *   clock=400kHz   as ocs_display_set_clock
 *   off=vcc        a rail (vdd, vcc or vbat) that is off until the driver switches it on
 *   pin-time=1us   how long a pin write takes: 1 us, or 2.5 us on I2C, by default
 *   no-reset-pin   the module resets itself, so the reset is not checked
 *   catch-signals  a signal that would end the process first interrupts and finishes the run, and
 *                  prints the rest of its report
 *   cls=low        the display clock is the edges on CL
 *   fr             ocs_display_drive_wires drives FR
 *   elf=FILE       the firmware of a soft CPU, for ocs_display_set_pc
 * Relative paths start from the working folder of this call, wherever the program goes later.
 * Unless memory ran out, *display is set even on failure: it holds the message, gives the same
 * status to every call, and must be closed. */
ocs_status ocs_display_open(ocs_display **display, const char *chip, const char *bus,
                            const char *const *options);

/* Raises the closing findings, judges the "expect" option, writes the files that the options name
 * and returns the verdict. Results can still be read afterwards, and it may be called again. */
int ocs_display_finish(ocs_display *display);

/* Call this before finishing if a time limit has stopped the driver. A command or a column that it
 * leaves unfinished is then no error. */
ocs_status ocs_display_cut_off(ocs_display *display);

/* How a run ended. The JSON report's "ended" has the same words. */
enum {
    OCS_END_FINISHED = 0,
    OCS_END_LIMIT = 1,
    OCS_END_STOPPED = 2,
    OCS_END_CRASHED = 3,
    OCS_END_INTERRUPTED = 4
};

/* Call this before finishing if the driver did not end by itself:
 *   OCS_END_LIMIT        as ocs_display_cut_off, if the driver was still sending
 *   OCS_END_CRASHED      raises run.crashed, with `message`
 *   OCS_END_INTERRUPTED  raises run.interrupted, with `message`; no picture is then saved
 * The first needs no message. */
ocs_status ocs_display_end(ocs_display *display, int ending, const char *message);
/* The ending so far. It is OCS_END_FINISHED while nothing else has ended the run. */
int ocs_display_ending(const ocs_display *display);

/* Frees the display. A run that was not finished leaves no report files. */
void ocs_display_close(ocs_display *display);

/* Why the latest failed call failed; after an OCS_RUN_UNUSABLE finish, why that is. */
const char *ocs_display_message(const ocs_display *display);

/* ---- For drivers: calls take simulated time, and the pins start idle and powered ---- */

/* Sets every pin in `pins` high if `level` is not 0, and otherwise low. */
ocs_status ocs_display_set_pin(ocs_display *display, uint32_t pins, int level);
/* Sets the pins in `mask` to `levels` at one instant, like a write to a port. */
ocs_status ocs_display_set_port(ocs_display *display, uint32_t mask, uint32_t levels);
/* The levels on the wires, with read data and ACK. Data that is not yet valid reads inverted. */
ocs_status ocs_display_get_port(ocs_display *display, uint32_t *levels);

/* These move only the clock or strobe and the data: CS# and D/C# are the caller's to set. On
 * 3-wire SPI the bytes are plain bits, so the caller packs the 9-bit words. */
ocs_status ocs_display_spi_write(ocs_display *display, const uint8_t *bytes, size_t count);
ocs_status ocs_display_parallel_write(ocs_display *display, const uint8_t *bytes, size_t count);
ocs_status ocs_display_parallel_read(ocs_display *display, uint8_t *bytes, size_t count);

/* START, the 7-bit address, the bytes and STOP. The second puts `control` before the bytes. */
ocs_status ocs_display_i2c_write(ocs_display *display, unsigned address, const uint8_t *bytes,
                                 size_t count);
ocs_status ocs_display_i2c_write_register(ocs_display *display, unsigned address, uint8_t control,
                                          const uint8_t *bytes, size_t count);
/* The same for a read, which gives FFh where nothing answers. The second first writes `control`,
 * and then makes a repeated START. */
ocs_status ocs_display_i2c_read(ocs_display *display, unsigned address, uint8_t *bytes,
                                size_t count);
ocs_status ocs_display_i2c_read_register(ocs_display *display, unsigned address, uint8_t control,
                                         uint8_t *bytes, size_t count);
/* The next of the i2c calls makes no STOP, so the one after it begins with a repeated START. */
ocs_status ocs_display_i2c_omit_stop(ocs_display *display);

/* Writes that run in the background, as by DMA. They return at once, and go on while delays and pin
 * writes take their time. `bytes` are read as they go out, one byte ahead of the wire, so they must
 * last until the transfer ends. Any other transfer, and ocs_display_finish, waits for that. */
ocs_status ocs_display_spi_write_async(ocs_display *display, const uint8_t *bytes, size_t count);
ocs_status ocs_display_i2c_write_async(ocs_display *display, unsigned address, const uint8_t *bytes,
                                       size_t count);
ocs_status ocs_display_i2c_write_register_async(ocs_display *display, unsigned address,
                                                uint8_t control, const uint8_t *bytes,
                                                size_t count);
/* How many bytes have not wholly left, an I2C address among them: 0 once the bus is idle. Unless it
 * is, the call takes as long as a pin write, so a loop that polls comes to an end. */
ocs_status ocs_display_poll(ocs_display *display, size_t *bytes_left);
/* Waits until the bus is idle. OCS_E_NACK if the latest I2C transfer was not acknowledged. */
ocs_status ocs_display_wait(ocs_display *display);

/* One whole transfer on any bus, with CS# and D/C# or the I2C framing done for the caller. */
ocs_status ocs_display_write(ocs_display *display, int is_data, const uint8_t *bytes, size_t count);
ocs_status ocs_display_read(ocs_display *display, int is_data, uint8_t *bytes, size_t count);
/* A legal RES# pulse. */
ocs_status ocs_display_reset(ocs_display *display);

ocs_status ocs_display_delay_ns(ocs_display *display, uint64_t nanoseconds);
ocs_status ocs_display_delay_us(ocs_display *display, uint64_t microseconds);
ocs_status ocs_display_delay_ms(ocs_display *display, uint64_t milliseconds);
/* The serial clock rate, or parallel accesses per second. 0, the default, is the fastest legal. */
ocs_status ocs_display_set_clock(ocs_display *display, uint32_t hertz);
/* Mode 0, the default, to 3; the chips take 0 and 3. It moves SCLK to the mode's idle level. */
ocs_status ocs_display_set_spi_mode(ocs_display *display, unsigned mode, int lowest_bit_first);

/* ---- For simulators: the caller keeps the time, in picoseconds from 0 ---- */

/* The levels of all pins from `time_ps` on, OCS_IO_SUPPLIES included. The first call gives levels,
 * not edges. A display takes either this call or the drivers' traffic above, never both. */
ocs_status ocs_display_set_pins_at(ocs_display *display, int64_t time_ps, uint32_t levels);
/* The host's pins as they stand; before any traffic, the idle levels of the bus. */
uint32_t ocs_display_pins(const ocs_display *display);

/* From `time_ps` on, the design's CPU is at the byte address `pc`. Call it on every change, in the
 * order of time with the pins. With the option "elf", each finding then names the line of the
 * firmware that caused it, and on RISC-V the calls that led there. */
ocs_status ocs_display_set_pc(ocs_display *display, int64_t time_ps, uint32_t pc);

/* These two serve both kinds of caller. A time that has already passed changes nothing. */
ocs_status ocs_display_advance_to(ocs_display *display, int64_t time_ps);
int64_t ocs_display_time_ps(const ocs_display *display);

enum {
    OCS_DATA_RELEASED = 0,
    OCS_DATA_UNDEFINED = 1, /* driven, but before tACC or after tDHR */
    OCS_DATA_VALID = 2
};

#define OCS_NO_CHANGE INT64_MAX

/* What the chip drives. */
typedef struct ocs_display_outputs {
    int64_t next_change_ps; /* of data_state, unless a pin moves first; or OCS_NO_CHANGE */
    uint8_t data_state;     /* of D[7:0] on a parallel bus */
    uint8_t data;
    uint8_t ack; /* 1 while the chip pulls SDA low */
    uint8_t fr;
    uint8_t gpio_driven, gpio_level; /* bit per pin */
} ocs_display_outputs;

/* At `time_ps`, which is no earlier than ocs_display_time_ps. It does not move the time; `fr` is
 * as of the latest word or ocs_display_advance_to. */
ocs_status ocs_display_outputs_at(ocs_display *display, int64_t time_ps,
                                  ocs_display_outputs *outputs);

/* A finding of the caller's own at the present time, under a rule such as "expect.state" or
 * "capture.unknown-level". */
ocs_status ocs_display_add_finding(ocs_display *display, const char *rule, const char *message);

/* Injects a fault, as the option "inject" does: "absent", "nack", "reset" or "stuck-sda". It takes
 * effect from the present time on, or from the one in "nack@2ms". A fault that is refused makes
 * the run unusable, since the test would otherwise pass without it. */
ocs_status ocs_display_inject(ocs_display *display, const char *fault);

/* ---- Results, at any time ---- */

typedef struct ocs_display_image {
    uint32_t width, height;
    uint32_t max_level;    /* 1, 15, or 255 for brightness */
    const uint8_t *levels; /* levels[y * width + x]; good until that view is taken again */
} ocs_display_image;

/* What the panel shows; the frame, if no panel was given. */
ocs_status ocs_display_picture(ocs_display *display, ocs_display_image *image);
/* The same as relative brightness. */
ocs_status ocs_display_brightness(ocs_display *display, ocs_display_image *image);
/* At the chip's pins: x = SEG, y = COM. */
ocs_status ocs_display_frame(ocs_display *display, ocs_display_image *image);

/* Saves the picture as .pgm or .png. */
ocs_status ocs_display_save_picture(ocs_display *display, const char *path);
/* Reads a file as ocs_display_expect_file would, and judges nothing. The levels last until the next
 * of these three calls. */
ocs_status ocs_display_load_picture(ocs_display *display, const char *path,
                                    ocs_display_image *image);
/* Unless the picture is this one, these raise expect.picture and give OCS_E_DIFFERENT. */
ocs_status ocs_display_expect_picture(ocs_display *display, const ocs_display_image *expected);
ocs_status ocs_display_expect_file(ocs_display *display, const char *path);

/* The value of a register that `oledcosim chips CHIP` lists, or a negative ocs_status. */
int ocs_display_register(ocs_display *display, const char *name);
/* The gray level that RAM holds for a SEG pin in a row, or a negative ocs_status. */
int ocs_display_ram(ocs_display *display, unsigned seg, unsigned row);

enum {
    OCS_SEVERITY_NOTE = 0,
    OCS_SEVERITY_WARNING = 1,
    OCS_SEVERITY_ERROR = 2
};

/* "note", "warning" or "error". */
const char *ocs_severity_text(int severity);

/* The first of a kind, with its repeats counted. */
typedef struct ocs_display_finding {
    const char *rule; /* as in "timing.tcycle" */
    int32_t severity;
    int32_t is_allowed; /* by the "allow" option */
    int32_t fails;      /* it makes the run fail */
    uint64_t count;
    int64_t time_ps;
    char message[320];
} ocs_display_finding;

/* The list only grows at its end: poll the count to see findings as they occur. */
size_t ocs_display_finding_count(const ocs_display *display);
ocs_status ocs_display_finding_at(ocs_display *display, size_t index, ocs_display_finding *finding);

/* A byte that crossed the bus, and what the chip made of it. */
typedef struct ocs_display_word {
    /* "opcode", "parameter", "undefined", "ram-write", "ram-read", "status-read" or "ignored" */
    const char *kind;
    int64_t time_ps;
    uint8_t value;
    uint8_t is_data; /* D/C# */
} ocs_display_word;

/* Either may be NULL. They run inside the call that carries the traffic, and must not call the
 * display. Unlike the list, `finding` gets repeats too, each with its own time and message. */
typedef struct ocs_display_listener {
    void *context;
    void (*word)(void *context, const ocs_display_word *word);
    void (*finding)(void *context, const ocs_display_finding *finding);
} ocs_display_listener;

/* For a scoreboard. The listener is copied, and replaces any earlier one. */
ocs_status ocs_display_listen(ocs_display *display, const ocs_display_listener *listener);

/* The verdict so far. */
int ocs_display_verdict(const ocs_display *display);

/* After ocs_display_finish, the name of the likeliest root cause, such as "dc-inverted"; or "" if
 * there is none. The report has its evidence and its cure. */
const char *ocs_display_diagnosis(const ocs_display *display);

/* After ocs_display_finish, what the program would have printed: findings, verdict, and the output
 * of "trace", "show" and "margins". Before it, only the trace so far. Good until the next call. */
const char *ocs_display_report(ocs_display *display);
/* For a caller that prints as the run goes: a line for each finding that is new since the last call
 * of this function, and then what the report has gained. Good until the next call. */
const char *ocs_display_news(ocs_display *display);

#ifdef __cplusplus
}
#endif

#endif
