/* Where each chip's datasheet describes what the graded cases test. */
#ifndef OCS_EXPORT_GRADED_SOURCES_H
#define OCS_EXPORT_GRADED_SOURCES_H

#include "oledcosim/ref.h"

typedef enum ocs_topic {
    OCS_TOPIC_COMMAND_TABLE,
    OCS_TOPIC_RAM,
    OCS_TOPIC_PAGE_MODE,
    OCS_TOPIC_INCREMENT,
    OCS_TOPIC_WINDOW,
    OCS_TOPIC_DISPLAY_MODE,
    OCS_TOPIC_COLUMN_REMAP,
    OCS_TOPIC_COM_REMAP,
    OCS_TOPIC_START_LINE,
    OCS_TOPIC_OFFSET,
    OCS_TOPIC_MULTIPLEX,
    OCS_TOPIC_COM_PINS,
    OCS_TOPIC_ZOOM,
    OCS_TOPIC_PARTIAL_DISPLAY,
    OCS_TOPIC_GRAPHICS,
    OCS_TOPIC_SCROLL,
    OCS_TOPIC_I2C,
    OCS_TOPIC_COUNT
} ocs_topic;

/* As in "SSD1306 section 8.7". The command table stands in for a topic with no place of its own. */
void ocs_cite(const ocs_chip *chip, ocs_topic topic, char *text, size_t size);

#endif
