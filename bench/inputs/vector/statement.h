/* One line of a vector's body, as docs/vectors.md defines it. */
#ifndef OCS_VECTOR_STATEMENT_H
#define OCS_VECTOR_STATEMENT_H

#include "lockstep/setup.h"

#include <stdio.h>

#define OCS_MAX_FILL 100000000
#define OCS_ANY_SEVERITY (-1)
#define OCS_AT_LEAST_ONCE UINT64_MAX

typedef enum ocs_statement_kind {
    OCS_DO_RESET,   /* time, negative for a legal pulse */
    OCS_DO_WAIT,    /* time */
    OCS_DO_WRITE,   /* is_data, bytes */
    OCS_DO_FILL,    /* byte, number */
    OCS_DO_READ,    /* is_data, bytes, care */
    OCS_DO_PARTIAL, /* is_data, the top `number` bits of byte */
    OCS_DO_I2C,     /* the 7-bit address in byte, bytes, no_stop */
    OCS_DO_SELECT,
    OCS_DO_DESELECT,
    OCS_DO_PIN,    /* mask, levels */
    OCS_DO_SUPPLY, /* mask (one rail), levels */
    OCS_DO_CLOCK,  /* number, in millihertz */
    OCS_DO_TIMING, /* symbol, time */
    OCS_DO_TIMING_DEFAULT,
    OCS_DO_FRAME,
    OCS_EXPECT_REGISTERS,  /* bytes and care, indexed by ocs_register */
    OCS_EXPECT_RAM,        /* x, y, levels in bytes, care */
    OCS_EXPECT_FRAME,      /* likewise */
    OCS_EXPECT_PIXEL,      /* likewise */
    OCS_EXPECT_LIT,        /* number */
    OCS_EXPECT_PICTURE,    /* the path in text */
    OCS_EXPECT_BRIGHTNESS, /* x, y, number */
    OCS_EXPECT_RATE,       /* number, in millihertz */
    OCS_EXPECT_PINS,       /* bytes ('0', '1', 'z') and care, indexed as ocs_output_names */
    OCS_EXPECT_ACK,
    OCS_EXPECT_NACK,
    OCS_EXPECT_FINDING,    /* rule, severity */
    OCS_EXPECT_NO_FINDING, /* rule */
    OCS_EXPECT_LIMIT,      /* symbol, time */
    OCS_EXPECT_WORST,      /* likewise */
    OCS_EXPECT_MESSAGE,    /* rule, text */
    OCS_EXPECT_RAISED,     /* rule, severity, number (or OCS_AT_LEAST_ONCE) */
} ocs_statement_kind;

#define OCS_OUTPUT_COUNT 3
extern const char *const ocs_output_names[OCS_OUTPUT_COUNT];

/* It owns none of what it points to. */
typedef struct ocs_statement {
    ocs_statement_kind kind;
    bool is_data, no_stop;
    uint8_t byte;
    const uint8_t *bytes;
    const uint8_t *care; /* per byte, 0 where any value will do; for a read, NULL means all do */
    size_t count;
    uint64_t number;
    ocs_time time;
    unsigned x, y;
    ocs_pins mask, levels;
    ocs_symbol symbol;
    ocs_rule rule;
    int severity;
    const char *text;
} ocs_statement;

/* Write text that reads back to the same setup and statement, apart from `margin` and `capture`,
 * which say how traffic is judged rather than what it is. */
void ocs_header_print(FILE *out, const ocs_setup *setup);
void ocs_statement_print(FILE *out, ocs_bus bus, const ocs_statement *statement);

#endif
