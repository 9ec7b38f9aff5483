/* Reads a signal's name as a designer meant it: "o_OLED_CSn" is "cs" of the display. */
#ifndef OCS_CAPTURE_PINS_NAME_H
#define OCS_CAPTURE_PINS_NAME_H

#include <stdbool.h>
#include <stddef.h>

#define OCS_NAME_PARTS 12
#define OCS_NAME_PART_SIZE 24
#define OCS_FAMILY_SIZE (OCS_NAME_PARTS * OCS_NAME_PART_SIZE)

/* In lower case, split at marks and capitals. A long name keeps its last parts. */
typedef struct ocs_name {
    char parts[OCS_NAME_PARTS][OCS_NAME_PART_SIZE];
    size_t count;
} ocs_name;

/* What stands around a pin's word. */
typedef struct ocs_name_context {
    bool names_display; /* oled, ssd1306 */
    bool names_other;   /* flash, sys */
    bool names_bus;     /* spi, i2c */
    bool is_derived;    /* a counter or an enable, not the pin itself */
    bool has_strange_part;
    char family[OCS_FAMILY_SIZE]; /* the parts that a port's pins share */
} ocs_name_context;

void ocs_name_split(ocs_name *name, const char *text, size_t length);

/* Whether a part, or two in a row, spell one of `words`, which spaces separate. A part may have a
 * number and a mark of polarity. */
bool ocs_name_has(const ocs_name *name, const char *words, ocs_name_context *context);

/* The context of a name with no pin's word, such as a scope's. */
void ocs_name_describe(const ocs_name *name, ocs_name_context *context);

#endif
