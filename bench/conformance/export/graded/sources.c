#include "export/graded/sources.h"

#include <ctype.h>
#include <stdio.h>

/* The revisions are those of docs/chips.md. */
static const char *const ssd1306[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 9-1",
    [OCS_TOPIC_RAM] = "section 8.7",
    [OCS_TOPIC_PAGE_MODE] = "sections 10.1.1 to 10.1.3 and 10.1.13",
    [OCS_TOPIC_INCREMENT] = "section 10.1.3, Figures 10-3 and 10-4",
    [OCS_TOPIC_WINDOW] = "sections 10.1.4 and 10.1.5, Figure 10-5",
    [OCS_TOPIC_DISPLAY_MODE] = "sections 10.1.9, 10.1.10 and 10.1.12",
    [OCS_TOPIC_COLUMN_REMAP] = "section 10.1.8",
    [OCS_TOPIC_COM_REMAP] = "section 10.1.14, Table 10-2",
    [OCS_TOPIC_START_LINE] = "section 10.1.6, Table 10-1",
    [OCS_TOPIC_OFFSET] = "section 10.1.15, Table 10-1",
    [OCS_TOPIC_MULTIPLEX] = "section 10.1.11, Table 10-1",
    [OCS_TOPIC_COM_PINS] = "section 10.1.18, Table 10-3",
    [OCS_TOPIC_ZOOM] = "Rev 1.5 section 10.3, D6h",
    [OCS_TOPIC_I2C] = "section 8.1.5, Figure 8-7",
};

static const char *const ssd1309[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Tables 9-1 to 9-5",
    [OCS_TOPIC_RAM] = "section 8.6",
    [OCS_TOPIC_PAGE_MODE] = "sections 10.1 to 10.3 and 10.13",
    [OCS_TOPIC_INCREMENT] = "section 10.3, Figures 10-3 and 10-4",
    [OCS_TOPIC_WINDOW] = "section 10.5, Figure 10-5",
    [OCS_TOPIC_DISPLAY_MODE] = "sections 10.9, 10.10 and 10.12",
    [OCS_TOPIC_COLUMN_REMAP] = "section 10.8",
    [OCS_TOPIC_COM_REMAP] = "section 10.14, Table 10-2",
    [OCS_TOPIC_START_LINE] = "Table 10-1",
    [OCS_TOPIC_OFFSET] = "section 10.15, Table 10-1",
    [OCS_TOPIC_MULTIPLEX] = "Table 10-1",
    [OCS_TOPIC_COM_PINS] = "section 10.18, Table 10-3",
    [OCS_TOPIC_SCROLL] = "section 10.28, Table 10-4",
    [OCS_TOPIC_I2C] = "section 8.1.5, Figure 8-7",
};

static const char *const ssd1315[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 1-1",
    [OCS_TOPIC_RAM] = "section 6.7",
    [OCS_TOPIC_PAGE_MODE] = "sections 1.2.1 to 1.2.3 and 1.2.14",
    [OCS_TOPIC_INCREMENT] = "section 1.2.3, Figures 1-3 and 1-4",
    [OCS_TOPIC_WINDOW] = "section 1.2.5, Figure 1-5",
    [OCS_TOPIC_DISPLAY_MODE] = "sections 1.2.9, 1.2.10 and 1.2.13",
    [OCS_TOPIC_COLUMN_REMAP] = "section 1.2.8",
    [OCS_TOPIC_COM_REMAP] = "section 1.2.15, Table 1-5",
    [OCS_TOPIC_START_LINE] = "Table 1-4",
    [OCS_TOPIC_OFFSET] = "section 1.2.16, Table 1-4",
    [OCS_TOPIC_MULTIPLEX] = "section 1.2.11, Table 1-4",
    [OCS_TOPIC_COM_PINS] = "section 1.2.19, Table 1-6",
    [OCS_TOPIC_ZOOM] = "section 1.4.2",
    [OCS_TOPIC_SCROLL] = "section 1.3.6, Table 1-7",
    [OCS_TOPIC_I2C] = "section 6.1.5, Figure 6-7",
};

static const char *const sh1106[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "command table, pages 30 and 31",
    [OCS_TOPIC_RAM] = "Figure 8",
    [OCS_TOPIC_PAGE_MODE] = "commands 1, 2, 12 and 22",
    [OCS_TOPIC_DISPLAY_MODE] = "commands 7, 8 and 11",
    [OCS_TOPIC_COLUMN_REMAP] = "command 6, Table 7",
    [OCS_TOPIC_COM_REMAP] = "command 13",
    [OCS_TOPIC_START_LINE] = "command 4",
    [OCS_TOPIC_OFFSET] = "command 14",
    [OCS_TOPIC_MULTIPLEX] = "command 9",
    [OCS_TOPIC_COM_PINS] = "command 17",
    [OCS_TOPIC_I2C] = "page 13, Figure 7",
};

static const char *const ssd1322[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 9-1",
    [OCS_TOPIC_RAM] = "section 8.3, Tables 8-6 and 8-7",
    [OCS_TOPIC_INCREMENT] = "section 10.1.6, Figures 10-3 and 10-4",
    [OCS_TOPIC_WINDOW] = "sections 10.1.2 and 10.1.5, Figure 10-1",
    [OCS_TOPIC_COLUMN_REMAP] = "section 10.1.6, Figure 10-5",
    [OCS_TOPIC_COM_REMAP] = "Table 9-1, A0h",
    [OCS_TOPIC_START_LINE] = "section 10.1.7, Figure 10-8",
    [OCS_TOPIC_OFFSET] = "section 10.1.8, Figure 10-9",
    [OCS_TOPIC_MULTIPLEX] = "section 10.1.25, Figure 10-8",
    [OCS_TOPIC_COM_PINS] = "section 10.1.6, Figure 10-6",
    [OCS_TOPIC_PARTIAL_DISPLAY] = "sections 10.1.10 and 10.1.11, Figure 10-14",
};

static const char *const ssd1327[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 9-1",
    [OCS_TOPIC_RAM] = "section 8.7, Table 8-6",
    [OCS_TOPIC_INCREMENT] = "section 10.1.5, Figures 10-2 and 10-3",
    [OCS_TOPIC_WINDOW] = "sections 10.1.1 and 10.1.2, Figure 10-1",
    [OCS_TOPIC_DISPLAY_MODE] = "sections 10.1.8 and 10.1.11",
    [OCS_TOPIC_COLUMN_REMAP] = "section 10.1.5, Table 8-8",
    [OCS_TOPIC_COM_REMAP] = "section 10.1.5, Table 8-9",
    [OCS_TOPIC_START_LINE] = "section 10.1.6, Figure 10-6",
    [OCS_TOPIC_OFFSET] = "section 10.1.7, Figure 10-7",
    [OCS_TOPIC_MULTIPLEX] = "section 10.1.9, Figure 10-6",
    [OCS_TOPIC_COM_PINS] = "section 10.1.5, Figures 10-4 and 10-5",
    [OCS_TOPIC_I2C] = "section 8.1.5, Figure 8-7",
};

static const char *const ssd1325[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Tables 18 and 19",
    [OCS_TOPIC_RAM] = "Table 11",
    [OCS_TOPIC_INCREMENT] = "section 10.1.5, Figures 20 and 21",
    [OCS_TOPIC_WINDOW] = "section 10.1.2, Figure 18",
    [OCS_TOPIC_DISPLAY_MODE] = "sections 10.1.8 and 10.1.11",
    [OCS_TOPIC_COLUMN_REMAP] = "section 10.1.5, Table 13",
    [OCS_TOPIC_COM_REMAP] = "section 10.1.5, Table 14",
    [OCS_TOPIC_START_LINE] = "section 10.1.6, Figure 24",
    [OCS_TOPIC_OFFSET] = "section 10.1.7, Figure 25",
    [OCS_TOPIC_MULTIPLEX] = "Table 18, Figure 24",
    [OCS_TOPIC_COM_PINS] = "section 10.1.5, Figures 22 and 23",
    [OCS_TOPIC_GRAPHICS] = "sections 10.2.2 and 10.2.3, Figures 31 and 32",
};

static const char *const ssd0323[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 12",
    [OCS_TOPIC_RAM] = "Table 4",
    [OCS_TOPIC_INCREMENT] = "\"Data Read / Write\", \"Set Re-map\"",
    [OCS_TOPIC_WINDOW] = "\"Set Column Address\", \"Set Row Address\"",
    [OCS_TOPIC_DISPLAY_MODE] = "Table 15, \"Set Display On/Off\"",
    [OCS_TOPIC_COLUMN_REMAP] = "\"Set Re-map\", Table 6",
    [OCS_TOPIC_COM_REMAP] = "\"Set Re-map\", Table 7",
    [OCS_TOPIC_START_LINE] = "\"Set Display Start Line\"",
    [OCS_TOPIC_OFFSET] = "\"Set Display Offset\"",
    [OCS_TOPIC_MULTIPLEX] = "\"Set Multiplex Ratio\"",
    [OCS_TOPIC_COM_PINS] = "\"Set Re-map\", Table 12",
};

static const char *const ssd1328[OCS_TOPIC_COUNT] = {
    [OCS_TOPIC_COMMAND_TABLE] = "Table 10",
    [OCS_TOPIC_RAM] = "Table 3",
    [OCS_TOPIC_INCREMENT] = "\"Data Read / Write\", \"Set Re-map\"",
    [OCS_TOPIC_WINDOW] = "\"Set Column Address\", \"Set Row Address\"",
    [OCS_TOPIC_DISPLAY_MODE] = "Table 14, \"Set Display On/Off\"",
    [OCS_TOPIC_COLUMN_REMAP] = "\"Set Re-map\", Table 5",
    [OCS_TOPIC_COM_REMAP] = "\"Set Re-map\", Table 6",
    [OCS_TOPIC_START_LINE] = "\"Set Display Start Line\"",
    [OCS_TOPIC_OFFSET] = "\"Set Display Offset\"",
    [OCS_TOPIC_MULTIPLEX] = "\"Set Multiplex Ratio\"",
    [OCS_TOPIC_COM_PINS] = "Table 13",
};

static const char *const *const places[OCS_CHIP_COUNT] = {
    [OCS_SSD1306] = ssd1306, [OCS_SSD1309] = ssd1309, [OCS_SSD1315] = ssd1315,
    [OCS_SH1106] = sh1106,   [OCS_SSD1322] = ssd1322, [OCS_SSD1327] = ssd1327,
    [OCS_SSD1325] = ssd1325, [OCS_SSD0323] = ssd0323, [OCS_SSD1328] = ssd1328,
};

void ocs_cite(const ocs_chip *chip, ocs_topic topic, char *text, size_t size) {
    const char *const *place = places[chip->id];
    snprintf(text, size, "%s %s", chip->name,
             place[topic] != NULL ? place[topic] : place[OCS_TOPIC_COMMAND_TABLE]);
    for (char *c = text; isalnum((unsigned char)*c); c++) {
        *c = (char)toupper((unsigned char)*c);
    }
}
