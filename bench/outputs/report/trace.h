/* A run's traffic in words: a line for each command, run of data, reset and I2C transfer. */
#ifndef OCS_REPORT_TRACE_H
#define OCS_REPORT_TRACE_H

#include "lockstep/session.h"

#define OCS_TRACE_BYTES_SHOWN 8

typedef struct ocs_trace_line {
    ocs_time time; /* of its first word */
    uint64_t source_line;
    char text[256];
} ocs_trace_line;

typedef struct ocs_trace_sink {
    void (*take)(void *context, const ocs_trace_line *line);
    void *context;
} ocs_trace_sink;

typedef struct ocs_trace {
    ocs_trace_sink sink;
    ocs_pins pins;
    uint8_t column, row; /* the pointer before the latest word */

    /* The command or run of data that has no line yet; none while `words` is 0. */
    ocs_trace_line open;
    ocs_effect effect;
    uint64_t words, transfers;
    uint8_t first_bytes[OCS_TRACE_BYTES_SHOWN];
    bool is_uniform;

    /* I2C framing since the latest word. It is left out if the next word continues `open`. */
    ocs_trace_line stop, start;
    bool start_is_ours;
} ocs_trace;

/* `trace` must outlive the session's input. */
void ocs_trace_attach(ocs_trace *trace, ocs_session *session, ocs_trace_sink sink);
/* Gives the lines that were held back. */
void ocs_trace_flush(ocs_trace *trace);

/* A sink whose context is a FILE. */
void ocs_trace_print(void *out, const ocs_trace_line *line);

/* Appends to the line's text, as far as it fits. */
void ocs_trace_append(ocs_trace_line *line, const char *format, ...) OCS_PRINTF(2, 3);
/* Appends the command that `controller` has just carried out. */
void ocs_trace_describe(ocs_trace_line *line, const ocs_controller *controller);

#endif
