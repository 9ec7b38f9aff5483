/* Formats findings without stdio, which small targets may lack. */
#include "oledcosim/ref/rules.h"

typedef struct cursor {
    char *next, *last; /* `last` is kept for the terminator */
} cursor;

static void put_char(cursor *out, char character) {
    if (out->next < out->last) {
        *out->next++ = character;
    }
}

static void put_text(cursor *out, const char *text) {
    while (*text) {
        put_char(out, *text++);
    }
}

static void put_digits(cursor *out, uint64_t number) {
    uint64_t place = 1;
    while (number / place >= 10) {
        place *= 10;
    }
    for (; place > 0; place /= 10) {
        put_char(out, (char)('0' + number / place % 10));
    }
}

static void put_hex_byte(cursor *out, int64_t byte) {
    static const char digits[] = "0123456789ABCDEF";
    put_char(out, digits[byte >> 4 & 15]);
    put_char(out, digits[byte & 15]);
    put_char(out, 'h');
}

/* `number` over `scale`, which is a power of 10, with no trailing zeros. */
static void put_decimal(cursor *out, int64_t number, int64_t scale) {
    put_digits(out, (uint64_t)(number / scale));
    int64_t fraction = number % scale;
    if (fraction != 0) {
        put_char(out, '.');
    }
    for (; fraction != 0; fraction %= scale) {
        scale /= 10;
        put_digits(out, (uint64_t)(fraction / scale));
    }
}

static void put_time(cursor *out, ocs_time time) {
    static const char *const units[] = {" ns", " us", " ms", " s"};
    if (time < 0) {
        put_char(out, '-');
        time = -time;
    }
    ocs_time scale = OCS_NS;
    unsigned unit = 0;
    for (; scale < OCS_SECOND && time >= scale * 1000; scale *= 1000) {
        unit++;
    }
    put_decimal(out, time, scale);
    put_text(out, units[unit]);
}

static void put_argument(cursor *out, char conversion, ocs_argument argument) {
    if (conversion == 's') {
        put_text(out, argument.text);
    } else if (conversion == 'x') {
        put_hex_byte(out, argument.number);
    } else if (conversion == 't') {
        put_time(out, argument.number);
    } else if (conversion == 'v') {
        put_decimal(out, argument.number, 1000);
        put_text(out, " V");
    } else {
        put_digits(out, (uint64_t)argument.number);
    }
}

char *ocs_finding_text(const ocs_finding *finding, char *text, size_t size) {
    cursor out = {text, text + size - 1};
    const ocs_argument *argument = finding->arguments;
    for (const char *format = finding->format; *format; format++) {
        if (format[0] == '%' && format[1] == 'p') {
            put_text(&out, argument[-1].number == 1 ? "" : "s");
            format++;
        } else if (*format == '%') {
            put_argument(&out, *++format, *argument++);
        } else {
            put_char(&out, *format);
        }
    }
    *out.next = '\0';
    return text;
}

char *ocs_time_text(ocs_time time, char *text, size_t size) {
    ocs_finding only_time = {.format = "%t", .arguments = {{.number = time}}};
    return ocs_finding_text(&only_time, text, size);
}
