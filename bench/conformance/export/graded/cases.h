/* The graded cases as tables. Each row adds one feature to those of the cases that it needs. */
#ifndef OCS_EXPORT_GRADED_CASES_H
#define OCS_EXPORT_GRADED_CASES_H

#include "export/graded/drawing.h"
#include "export/graded/sources.h"

/* Sets of chips. */
#define OCS_CHIP(name) (1u << OCS_##name)
#define OCS_SSD1306_KIND (OCS_CHIP(SSD1306) | OCS_CHIP(SSD1309) | OCS_CHIP(SSD1315))
#define OCS_PAGED_CHIPS (OCS_SSD1306_KIND | OCS_CHIP(SH1106))
#define OCS_80_ROW_CHIPS (OCS_CHIP(SSD0323) | OCS_CHIP(SSD1325))
#define OCS_OLD_GRAY_CHIPS (OCS_80_ROW_CHIPS | OCS_CHIP(SSD1328))
#define OCS_TWO_PIXEL_CHIPS (OCS_OLD_GRAY_CHIPS | OCS_CHIP(SSD1327))
#define OCS_GRAY_CHIPS (OCS_TWO_PIXEL_CHIPS | OCS_CHIP(SSD1322))
#define OCS_WINDOW_CHIPS (OCS_SSD1306_KIND | OCS_GRAY_CHIPS)
#define OCS_ALL_CHIPS (OCS_PAGED_CHIPS | OCS_GRAY_CHIPS)

/* An entry of docs/rulings.md, for the chips whose datasheets do not settle a case. */
typedef struct ocs_basis {
    unsigned chips;
    const char *entry;
} ocs_basis;

typedef struct ocs_graded_case {
    const char *name; /* NULL closes a table. Rows for different chips may share a name. */
    unsigned chips;
    ocs_topic topic;
    const char *tests; /* one sentence */
    /* The traffic between power-up and AFh. NULL for a case that only sends `setting`. */
    void (*play)(ocs_script *script);
    /* Earlier cases, if the chip has them. Every case needs the first, and what its needs need. */
    const char *needs[3];
    bool positions; /* it calls ocs_send_position, and so needs the cases for that */
    bool is_i2c_only, sa0;
    ocs_basis rests_on[2];
    const char *setting; /* a whole command, in hexadecimal */
} ocs_graded_case;

extern const ocs_graded_case ocs_addressing_cases[], ocs_gray_cases[], ocs_display_cases[],
    ocs_setting_cases[], ocs_i2c_cases[];

/* Sends a command that leaves the picture alone, at places where a wrong count of its parameters
 * would move a mark. */
void ocs_play_setting(ocs_script *script, const char *setting);

#endif
