#include "capture/pins/name.h"

#include <ctype.h>
#include <string.h>

static const char display_words[] = "oled ssd lcd display disp screen pmodoled";
static const char bus_words[] = "spi i2c iic twi";
static const char other_words[] = "flash sd sdcard card adc dac touch tp eeprom rtc cam camera "
                                  "uart sdram sram ram rom mem fifo cpu sys system axi wb apb imu "
                                  "sensor jtag usb eth audio radio other";
static const char derived_words[] = "en oe oen cnt count counter div next nxt prev last state "
                                    "valid ready done req ack edge rise fall posedge negedge t";
static const char polarity_words[] = "n b l ni no bar";
static const char plain_words[] = "o i io out in pin pad w r wire gpio ch channel";

static bool is_listed(const char *words, const char *word, size_t length) {
    while (*words != '\0') {
        size_t own = strcspn(words, " ");
        if (own == length && strncmp(words, word, length) == 0) {
            return true;
        }
        words += own + (words[own] == ' ');
    }
    return false;
}

static size_t length_without_number(const char *part) {
    size_t length = strlen(part);
    while (length > 0 && isdigit((unsigned char)part[length - 1])) {
        length--;
    }
    return length;
}

static void add_part(ocs_name *name, const char *text, size_t length) {
    if (name->count == OCS_NAME_PARTS) {
        memmove(name->parts[0], name->parts[1], --name->count * sizeof name->parts[0]);
    }
    char *part = name->parts[name->count++];
    length = length < OCS_NAME_PART_SIZE ? length : OCS_NAME_PART_SIZE - 1;
    for (size_t i = 0; i < length; i++) {
        part[i] = (char)tolower((unsigned char)text[i]);
    }
    part[length] = '\0';
}

static size_t part_length(const char *text, size_t most) {
    static const char *const prefixes[] = {"oled", "lcd", "spi", "i2c"};
    for (size_t i = 0; i < sizeof prefixes / sizeof prefixes[0]; i++) {
        size_t length = strlen(prefixes[i]);
        if (length < most && strncasecmp(text, prefixes[i], length) == 0 &&
            isalpha((unsigned char)text[length])) {
            return length;
        }
    }
    size_t length = 1;
    while (length < most && isalnum((unsigned char)text[length]) &&
           !(islower((unsigned char)text[length - 1]) && isupper((unsigned char)text[length]))) {
        length++;
    }
    return length;
}

void ocs_name_split(ocs_name *name, const char *text, size_t length) {
    name->count = 0;
    for (size_t at = 0; at < length;) {
        if (isalnum((unsigned char)text[at])) {
            size_t part = part_length(text + at, length - at);
            add_part(name, text + at, part);
            at += part;
        } else {
            at++;
        }
    }
}

/* Of all parts but those from `first` to `last`. */
static void describe_rest(const ocs_name *name, size_t first, size_t last,
                          ocs_name_context *context) {
    *context = (ocs_name_context){0};
    char *family = context->family;
    for (size_t i = 0; i < name->count; i++) {
        const char *part = name->parts[i];
        size_t length = length_without_number(part);
        if ((i >= first && i <= last) || length == 0 || is_listed(polarity_words, part, length)) {
            continue;
        }
        family = stpcpy(family, part);
        if (is_listed(display_words, part, length)) {
            context->names_display = true;
        } else if (is_listed(bus_words, part, length)) {
            context->names_bus = true;
        } else if (!is_listed(plain_words, part, length)) {
            context->names_other |= is_listed(other_words, part, length);
            context->is_derived |= is_listed(derived_words, part, length);
            context->has_strange_part = true;
        }
    }
}

static bool spells(const char *part, const char *words) {
    size_t length = length_without_number(part);
    if (is_listed(words, part, strlen(part)) || (length > 1 && is_listed(words, part, length))) {
        return true;
    }
    return length > 2 && ((part[0] == 'n' && is_listed(words, part + 1, length - 1)) ||
                          (strchr("nbx", part[length - 1]) && is_listed(words, part, length - 1)));
}

bool ocs_name_has(const ocs_name *name, const char *words, ocs_name_context *context) {
    for (size_t last = name->count; last-- > 0;) {
        char pair[2 * OCS_NAME_PART_SIZE];
        if (last > 0) {
            stpcpy(stpcpy(pair, name->parts[last - 1]), name->parts[last]);
        }
        bool is_pair = last > 0 && is_listed(words, pair, strlen(pair));
        if (is_pair || spells(name->parts[last], words)) {
            describe_rest(name, last - is_pair, last, context);
            return true;
        }
    }
    return false;
}

void ocs_name_describe(const ocs_name *name, ocs_name_context *context) {
    describe_rest(name, 1, 0, context);
}
