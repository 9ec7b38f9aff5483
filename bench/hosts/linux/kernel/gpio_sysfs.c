/* /sys/class/gpio, the older interface, with the lines of gpiochip0. */
#include "linux/kernel/drivers.h"

#include <stdio.h>
#include <stdlib.h>

#define FOLDER "/sys/class/gpio/"
/* Kernels number the first chip's lines from 0 or from 512, and both are taken. */
#define NUMBERS (2 * OCS_GPIO_LINES)

enum {
    EXPORT,
    UNEXPORT,
    VALUE, /* from here on, each exported line has its own */
    DIRECTION,
    ACTIVE_LOW,
    EDGE,
    KIND_COUNT
};

static const char *const names[KIND_COUNT] = {"export",    "unexport",   "value",
                                              "direction", "active_low", "edge"};
static const char *const edges[] = {"none", "rising", "falling", "both"};
#define EDGE_UNIT ((uint64_t)GPIO_V2_LINE_FLAG_EDGE_RISING)
#define BOTH_EDGES (3 * EDGE_UNIT)

static ocs_gpio_place place_of(unsigned long number) {
    return (ocs_gpio_place){0, (unsigned)(number % OCS_GPIO_LINES)};
}

static int64_t export_line(ocs_kernel *kernel, const char *text, bool is_export) {
    char *end;
    unsigned long number = strtoul(text, &end, 0);
    if (end == text || *end || number >= NUMBERS) {
        return -EINVAL;
    }
    ocs_gpio_line *line = ocs_gpio_line_at(kernel, place_of(number));
    if (is_export ? !ocs_gpio_claim(line, "sysfs") : !line->is_exported) {
        return is_export ? -EBUSY : -EINVAL;
    }
    line->is_exported = true;
    for (unsigned kind = VALUE; kind < KIND_COUNT; kind++) {
        if (is_export) {
            ocs_tree_put(kernel, "", FOLDER "gpio%lu/%s", number, names[kind]);
        } else {
            ocs_tree_remove(kernel, FOLDER "gpio%lu/%s", number, names[kind]);
        }
    }
    char link[64];
    snprintf(link, sizeof link, FOLDER "gpio%lu/device", number);
    if (is_export) {
        ocs_tree_put_link(kernel, "../gpiochip0", link);
    } else {
        ocs_tree_remove(kernel, "%s", link);
        ocs_tree_remove(kernel, FOLDER "gpio%lu", number);
        ocs_gpio_free(line);
    }
    return 0;
}

/* "high" and "low" are levels, whatever active_low says. */
static int64_t set_direction(ocs_kernel *kernel, ocs_gpio_place place, const char *text) {
    uint64_t flags = ocs_gpio_line_at(kernel, place)->flags;
    uint64_t inverted = flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    bool is_input = strcmp(text, "in") == 0, is_high = strcmp(text, "high") == 0;
    if (!is_input && !is_high && strcmp(text, "out") != 0 && strcmp(text, "low") != 0) {
        return -EINVAL;
    }
    uint64_t direction =
        is_input ? GPIO_V2_LINE_FLAG_INPUT | (flags & BOTH_EDGES) : GPIO_V2_LINE_FLAG_OUTPUT;
    ocs_gpio_configure(kernel, place, inverted | direction, is_high != (inverted != 0));
    return 0;
}

static int64_t set_edge(ocs_gpio_line *line, const char *text) {
    for (size_t i = 0; i < OCS_COUNT_OF(edges); i++) {
        if (strcmp(text, edges[i]) == 0) {
            line->flags = (line->flags & ~BOTH_EDGES) | i * EDGE_UNIT;
            return 0;
        }
    }
    return -EINVAL;
}

static int64_t store(ocs_kernel *kernel, const ocs_file *file, const char *text) {
    unsigned kind = file->attribute.kind;
    ocs_gpio_place place = place_of(file->attribute.number);
    ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    if (kind < VALUE) {
        return export_line(kernel, text, kind == EXPORT);
    }
    if (!line->is_exported) {
        return -ENODEV;
    }
    if (kind == DIRECTION || kind == EDGE) {
        return kind == EDGE ? set_edge(line, text) : set_direction(kernel, place, text);
    }
    char *end;
    bool value = strtol(text, &end, 0) != 0;
    if (end == text || *end) {
        return -EINVAL;
    }
    if (kind == ACTIVE_LOW) {
        line->flags &= ~(uint64_t)GPIO_V2_LINE_FLAG_ACTIVE_LOW;
        line->flags |= value ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0;
    } else if (line->flags & GPIO_V2_LINE_FLAG_OUTPUT) {
        ocs_gpio_set(kernel, place, value);
    } else {
        return -EPERM;
    }
    return 0;
}

static int64_t attribute_write(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    const size_t page = 4096;
    char text[32];
    count = count < page ? count : page;
    snprintf(text, sizeof text, "%.*s", (int)count, (const char *)bytes);
    text[strcspn(text, "\n")] = '\0';
    int64_t result = count > 0 ? store(kernel, file, text) : 0;
    return result < 0 ? result : (int64_t)count;
}

static const char *show(ocs_kernel *kernel, const ocs_file *file) {
    ocs_gpio_place place = place_of(file->attribute.number);
    uint64_t flags = ocs_gpio_line_at(kernel, place)->flags;
    switch (file->attribute.kind) {
    case VALUE:
        return ocs_gpio_get(kernel, place) ? "1" : "0";
    case DIRECTION:
        return flags & GPIO_V2_LINE_FLAG_OUTPUT ? "out" : "in";
    case ACTIVE_LOW:
        return flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW ? "1" : "0";
    case EDGE:
        return edges[flags / EDGE_UNIT % OCS_COUNT_OF(edges)];
    default:
        return NULL;
    }
}

static int64_t attribute_read(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    const char *word = show(kernel, file);
    if (!word) {
        return -EIO;
    }
    char text[16];
    int64_t length = snprintf(text, sizeof text, "%s\n", word), size = 0;
    while ((size_t)size < count && file->position < length) {
        bytes[size++] = (uint8_t)text[file->position++];
    }
    return size;
}

static void notify(ocs_file *file, const ocs_gpio_edge *edge) {
    if (file->attribute.kind == VALUE && edge->place.chip == 0 &&
        edge->place.line == place_of(file->attribute.number).line) {
        ocs_file_queue(file, "", 0);
    }
}

static const ocs_driver attribute_driver = {
    .read = attribute_read, .write = attribute_write, .edge = notify, .kind = OCS_FILE_ATTRIBUTE};

bool ocs_gpio_sysfs_plant(const ocs_kernel *kernel) {
    char count[16];
    snprintf(count, sizeof count, "%d\n", OCS_GPIO_LINES);
    return ocs_tree_put(kernel, "", FOLDER "export") &&
           ocs_tree_put(kernel, "", FOLDER "unexport") &&
           ocs_tree_put(kernel, "0\n", FOLDER "gpiochip0/base") &&
           ocs_tree_put(kernel, count, FOLDER "gpiochip0/ngpio") &&
           ocs_tree_put(kernel, OCS_HEADER_LABEL "\n", FOLDER "gpiochip0/label");
}

bool ocs_gpio_sysfs_find(ocs_kernel *kernel, const char *path, ocs_file *file) {
    if (strncmp(path, FOLDER, strlen(FOLDER)) != 0) {
        return false;
    }
    const char *name = path + strlen(FOLDER);
    unsigned long number = 0;
    bool is_of_line = strncmp(name, "gpio", 4) == 0;
    if (is_of_line) {
        char *end;
        number = strtoul(name + 4, &end, 10);
        if (*end != '/' || number >= NUMBERS ||
            !ocs_gpio_line_at(kernel, place_of(number))->is_exported) {
            return false;
        }
        name = end + 1;
    }
    for (unsigned kind = 0; kind < KIND_COUNT; kind++) {
        if ((kind >= VALUE) == is_of_line && strcmp(name, names[kind]) == 0) {
            file->driver = &attribute_driver;
            file->attribute.kind = kind;
            file->attribute.number = (unsigned)number;
            return true;
        }
    }
    return false;
}
