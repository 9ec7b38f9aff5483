#include "capture/formats/csv_columns.h"

#include <stdlib.h>

/* A signal's id is its column, plus this many for each bit that lies below it there. */
#define ID_PER_BIT OCS_MAX_COLUMNS
#define WAVEFORMS_CHANNELS 32
#define LOGIC_1_CHANNELS 16

typedef struct named_radix {
    const char *name;
    ocs_radix radix;
} named_radix;

static ocs_radix find_radix(const named_radix *list, ocs_span name) {
    while (list->name != NULL && !ocs_span_is(name, list->name)) {
        list++;
    }
    return list->radix;
}

static ocs_radix packed_radix(ocs_csv_dialect dialect, ocs_span label) {
    static const named_radix logic_1[] = {{"Data[Hex]", 16},     {"Data[Dec]", 10},
                                          {"Data[Decimal]", 10}, {"Data[Bin]", 2},
                                          {"Data[Binary]", 2},   {NULL, OCS_RADIX_NONE}};
    if (dialect == OCS_CSV_WAVEFORMS_RAW) {
        return ocs_span_is(label, "Data") ? 10 : OCS_RADIX_NONE;
    }
    return find_radix(logic_1, label);
}

bool ocs_csv_is_packed(ocs_csv_dialect dialect, ocs_span label) {
    return packed_radix(dialect, label) != OCS_RADIX_NONE;
}

static bool add_packed(ocs_capture *capture, bool is_waveforms, size_t column, ocs_error *error) {
    for (unsigned bit = 0; bit < (is_waveforms ? WAVEFORMS_CHANNELS : LOGIC_1_CHANNELS); bit++) {
        char name[16];
        snprintf(name, sizeof name, "%s %u", is_waveforms ? "DIO" : "Channel", bit);
        if (!ocs_signals_add(&capture->facts.signals, name, 1, column + (size_t)bit * ID_PER_BIT,
                             error)) {
            return false;
        }
    }
    return true;
}

/* By the range in its name, else by the digits of a value such as h0F. */
static uint64_t width_of(const char *name, ocs_span value) {
    int32_t left;
    int32_t right;
    uint64_t width = name[ocs_split_range(name, &left, &right)] != '\0'
                         ? (uint64_t)abs(left - right) + 1
                         : ocs_cell_prefixed_bits(value);
    return width > OCS_MAX_CELL_BITS ? 0 : width + (width == 0);
}

static ocs_radix ila_radix(ocs_span name) {
    static const named_radix radices[] = {{"BINARY", 2},         {"OCTAL", 8},
                                          {"HEX", 16},           {"UNSIGNED", 10},
                                          {"SIGNED", 10},        {"ASCII", OCS_RADIX_ASCII},
                                          {NULL, OCS_RADIX_NONE}};
    return find_radix(radices, name);
}

static bool add_column(ocs_capture *capture, const ocs_csv_titles *titles, const char *name,
                       ocs_span value, size_t column, ocs_radix *radix, ocs_error *error) {
    *radix = packed_radix(titles->dialect, ocs_row_cell(&titles->labels, column));
    if (*radix != OCS_RADIX_NONE) {
        return add_packed(capture, titles->dialect == OCS_CSV_WAVEFORMS_RAW, column, error);
    }
    uint64_t width = width_of(name, titles->dialect == OCS_CSV_ILA ? (ocs_span){"", 0} : value);
    *radix = width > 1 ? OCS_RADIX_PREFIXED : OCS_RADIX_NONE;
    if (titles->radices.count > 0) {
        ocs_radix stated = ila_radix(ocs_row_cell(&titles->radices, column));
        *radix = stated != OCS_RADIX_NONE ? stated : *radix;
    } else if (width > 1 && titles->dialect == OCS_CSV_ILA) {
        *radix = value.length == width ? 2 : 16;
        ocs_capture_remark(capture, "The file has no Radix row: buses are read as hexadecimal, or "
                                    "as binary where they have a digit for each bit.");
    } else if (width > 1 && titles->dialect == OCS_CSV_WAVEFORMS) {
        *radix = 10;
    }
    return ocs_signals_add(&capture->facts.signals, name, width, column, error);
}

/* sigrok labels its columns "logic", and names them in a comment. */
static void name_column(char name[OCS_MAX_NAME_BYTES], ocs_span label, const char *listed,
                        size_t channel) {
    if (label.length > 0 && !ocs_span_is(label, "logic")) {
        snprintf(name, OCS_MAX_NAME_BYTES, "%.*s", (int)label.length, label.text);
    } else if (listed != NULL && sscanf(listed, " %255[^\n]", name) == 1) {
        for (size_t end = strlen(name); name[end - 1] == ' ';) {
            name[--end] = '\0';
        }
    } else {
        snprintf(name, OCS_MAX_NAME_BYTES, "Channel %zu", channel);
    }
}

bool ocs_csv_add_signals(ocs_capture *capture, const ocs_csv_titles *titles, ocs_csv_layout *layout,
                         const ocs_row *first, ocs_error *error) {
    const ocs_row *labels = &titles->labels;
    /* Where the time has moved to another column, the comment no longer fits. */
    size_t time = layout->time_column;
    bool is_reordered = time != OCS_NO_COLUMN && time > 0 && labels->cells[time - 1].length > 0;
    char *channels = is_reordered ? NULL : titles->channels;
    for (size_t i = 0, channel = 0; i < layout->columns; i++) {
        ocs_span label = ocs_row_cell(labels, i);
        bool is_marker = titles->dialect == OCS_CSV_ILA &&
                         (ocs_span_is(label, "TRIGGER") || ocs_span_is(label, "GAP"));
        if (i == time || i == layout->window_column || is_marker ||
            label.length + ocs_row_cell(first, i).length == 0) {
            continue;
        }
        char name[OCS_MAX_NAME_BYTES];
        name_column(name, label, strsep(&channels, ","), channel++);
        if (!add_column(capture, titles, name, ocs_row_cell(first, i), i, &layout->radices[i],
                        error)) {
            return false;
        }
    }
    return true;
}

static bool fail_value(ocs_span cell, size_t column, ocs_radix radix, ocs_error *error) {
    if (radix == OCS_RADIX_NONE) {
        ocs_instant ignored;
        ocs_fail_cell(cell, column, "is not 0, 1 or X", error);
        return ocs_cell_number(cell, 0, &ignored) &&
               ocs_fail_more(
                   error,
                   "; if it is in volts, label the column like \"SCL [V]\" and name it with --pin");
    }
    if (radix == OCS_RADIX_ASCII) {
        return ocs_fail_cell(cell, column, "does not show its byte: export the probe in HEX",
                             error);
    }
    ocs_fail_cell(cell, column, "is not a number", error);
    return radix == OCS_RADIX_PREFIXED
               ? ocs_fail_more(error, " whose radix shows, such as 0xAE or 0b1010")
               : ocs_fail_more(error, " in base %u", radix);
}

bool ocs_csv_read_taps(const ocs_csv_layout *layout, const ocs_row *row, const ocs_taps *taps,
                       ocs_level *levels, ocs_error *error) {
    uint64_t known = UINT64_MAX; /* which word of which column `bits` holds */
    uint32_t bits = 0;
    bool is_number = false;
    for (size_t i = 0; i < taps->count; i++) {
        const ocs_tap *tap = &taps->list[i];
        size_t column = (size_t)(tap->id % ID_PER_BIT);
        ocs_span cell = ocs_row_cell(row, column);
        ocs_radix radix = layout->radices[column];
        if (radix == OCS_RADIX_NONE) {
            levels[i] = ocs_cell_level(cell);
        } else {
            uint32_t bit = (uint32_t)(tap->id / ID_PER_BIT) + tap->position;
            uint64_t wanted = column + (uint64_t)(bit / 32) * ID_PER_BIT;
            if (wanted != known) {
                is_number = ocs_cell_bits(cell, radix, bit / 32, &bits);
                known = wanted;
            }
            levels[i] = !is_number                ? OCS_LEVEL_NONE
                        : (bits >> bit % 32 & 1u) ? OCS_LEVEL_HIGH
                                                  : OCS_LEVEL_LOW;
            if (!is_number && cell.length > 0 && strspn(cell.text, "xX") >= cell.length) {
                levels[i] = OCS_LEVEL_UNKNOWN;
            }
        }
        if (levels[i] == OCS_LEVEL_NONE) {
            if (!(taps->optional & tap->pin)) {
                return fail_value(cell, column, radix, error);
            }
            levels[i] = OCS_LEVEL_UNKNOWN;
        }
    }
    return true;
}
