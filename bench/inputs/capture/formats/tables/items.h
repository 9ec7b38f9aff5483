/* Traffic as a table lists it: bytes and their framing, with no edges. */
#ifndef OCS_CAPTURE_FORMATS_TABLES_ITEMS_H
#define OCS_CAPTURE_FORMATS_TABLES_ITEMS_H

#include "oledcosim/ref.h"
#include "support/error.h"

#define OCS_MAX_ITEMS (1u << 18) /* that wait to be played */
#define OCS_MAX_WORD 0x1FFu
#define OCS_MAX_START_UP_WORDS 256 /* more than any start-up sends */

/* The bits of I2C's control byte: D/C#, and Co, by which another follows the next byte. */
#define OCS_CONTROL_DATA 0x40u
#define OCS_CONTROL_CONTINUES 0x80u

typedef enum ocs_item_kind {
    OCS_ITEM_START,   /* after a STOP, which the table need not list */
    OCS_ITEM_RESTART, /* with no STOP, unless the table lists one */
    OCS_ITEM_ADDRESS,
    OCS_ITEM_WORD,
    OCS_ITEM_ACK, /* its value is the level of SDA */
    OCS_ITEM_STOP /* on SPI, CS# rises */
} ocs_item_kind;

typedef struct ocs_item {
    ocs_item_kind kind;
    uint16_t value;
    uint16_t miso;
    bool has_miso, is_read;
    bool is_data; /* where the table shows D/C# */
    uint64_t line;
    ocs_time time; /* from the first row; 0 throughout if the table has none */
} ocs_item;

typedef enum ocs_traffic {
    OCS_TRAFFIC_UNKNOWN,
    OCS_TRAFFIC_I2C,
    OCS_TRAFFIC_SPI,
    OCS_TRAFFIC_WORDS,  /* for any bus */
    OCS_TRAFFIC_BUFFERS /* words, with a STOP after each buffer; the plan finds what they are */
} ocs_traffic;

/* Zeroed, it is empty. */
typedef struct ocs_items {
    ocs_item *list;
    size_t count, capacity;
    uint64_t line; /* with `time`, for the items that are added */
    ocs_time time;

    ocs_traffic traffic;
    bool hides_transfers;       /* nothing so far shows where one I2C transfer ends */
    bool prefers_address_bytes; /* its tool's habit is to list an address with R/W# */
    bool has_nine_bits;
    bool shows_dc;
    const char *dc_wire;     /* whose levels are listed as `miso`, if that is not MISO */
    const char *buffer_name; /* what a message calls a buffer */
} ocs_items;

bool ocs_items_add(ocs_items *items, ocs_item item, ocs_error *error);
bool ocs_items_mark(ocs_items *items, ocs_item_kind kind, ocs_error *error);
bool ocs_items_add_word(ocs_items *items, unsigned value, ocs_error *error);
/* The ninth bit of an I2C byte. */
bool ocs_items_add_ack(ocs_items *items, bool is_acknowledged, ocs_error *error);

#endif
