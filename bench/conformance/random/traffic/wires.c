/* Traffic below the level of words: timing, cut words, raw I2C and bit-banged pins. */
#include "random/traffic/traffic.h"

#include <string.h>

#define MAX_STEPS 128

static ocs_time draw_near(ocs_traffic *t, ocs_time limit) {
    switch (ocs_draw(t, 4)) {
    case 0:
        return limit - OCS_NS;
    case 1:
        return limit > OCS_NS ? ocs_draw_between(t, 1, limit / OCS_NS) * OCS_NS : -OCS_NS;
    default:
        return limit + (ocs_time)ocs_draw_scaled(t, 20) - 1;
    }
}

static void jitter_symbol(ocs_traffic *t) {
    ocs_symbol checked[OCS_SYMBOL_COUNT];
    unsigned count = 0;
    for (unsigned symbol = 0; symbol < OCS_SYMBOL_COUNT; symbol++) {
        if (t->model->margins[symbol].limit.use == OCS_AC_CHECKED) {
            checked[count++] = symbol;
        }
    }
    if (count > 0) {
        ocs_symbol symbol = checked[ocs_draw(t, count)];
        ocs_time time = draw_near(t, t->model->margins[symbol].limit.time);
        ocs_emit(t, (ocs_statement){.kind = OCS_DO_TIMING, .symbol = symbol, .time = time});
    }
}

void ocs_do_timing(ocs_traffic *t) {
    ocs_emit_bare(t, OCS_DO_TIMING_DEFAULT);
    if (ocs_one_in(t, 4)) {
        /* From a third of the fastest legal rate to twice it. */
        uint64_t fastest_khz = OCS_MS / t->model->margins[OCS_T_CYCLE].limit.time;
        uint64_t khz = ocs_draw_between(t, fastest_khz / 3, 2 * fastest_khz);
        ocs_emit(t, (ocs_statement){.kind = OCS_DO_CLOCK, .number = khz * 1000000});
    }
    for (unsigned i = ocs_draw(t, 3); i > 0; i--) {
        jitter_symbol(t);
    }
}

void ocs_do_select(ocs_traffic *t) {
    bool is_selected = !(t->model->pins & OCS_PIN_CS);
    ocs_emit_bare(t, is_selected || ocs_one_in(t, 2) ? OCS_DO_DESELECT : OCS_DO_SELECT);
}

void ocs_do_partial(ocs_traffic *t) {
    ocs_statement partial = {.kind = OCS_DO_PARTIAL};
    partial.is_data = ocs_one_in(t, 2);
    partial.number = ocs_draw_between(t, t->bus == OCS_BUS_I2C ? 2 : 1, 7);
    partial.byte = (uint8_t)(ocs_draw(t, 256) << (8 - partial.number));
    ocs_emit(t, partial);
}

static uint8_t own_address(const ocs_traffic *t) {
    return OCS_I2C_ADDRESS | t->episode->setup.sa0;
}

static void emit_i2c(ocs_traffic *t, uint8_t address, const uint8_t *bytes, size_t count) {
    ocs_statement raw = {.kind = OCS_DO_I2C, .byte = address, .bytes = bytes, .count = count};
    raw.no_stop = ocs_one_in(t, 3);
    ocs_emit(t, raw);
}

/* Control bytes in every order, with Co set and clear, and transfers that end anywhere. */
void ocs_do_raw_i2c(ocs_traffic *t) {
    uint8_t bytes[10];
    size_t count = ocs_draw(t, sizeof bytes + 1);
    for (size_t i = 0; i < count; i++) {
        bool is_clean_control = i % 2 == 0 && !ocs_one_in(t, 8);
        bytes[i] = (uint8_t)(ocs_draw(t, 256) & (is_clean_control ? 0xC0 : 0xFF));
    }
    if (count <= ocs_words_left(t)) {
        emit_i2c(t, own_address(t), bytes, count);
    }
}

void ocs_do_foreign_i2c(ocs_traffic *t) {
    static const uint8_t display_on[] = {0x00, 0xAF, 0x78};
    uint8_t flipped = ocs_one_in(t, 2) ? 1u << ocs_draw(t, 7) : ocs_draw_between(t, 1, 0x7F);
    emit_i2c(t, own_address(t) ^ flipped, display_on, ocs_draw(t, sizeof display_on + 1));
}

/* The pins that a `pin` statement can move on this bus. */
static ocs_pins bus_pins(ocs_bus bus) {
    ocs_pins pins = 0;
    const ocs_role *role;
    for (size_t i = 0; (role = ocs_role_at(i)) != NULL; i++) {
        if ((role->buses >> bus) & 1u) {
            pins |= role->pins;
        }
    }
    return pins & ~(ocs_pins)OCS_PIN_SUPPLIES;
}

/* D[7:0] is one role on the parallel buses, and moves whole. */
static void move_pins(ocs_traffic *t, ocs_pins levels) {
    ocs_pins mask = (t->model->pins ^ levels) & bus_pins(t->bus);
    if (ocs_bus_is_parallel(t->bus) && (mask & OCS_PIN_D)) {
        mask |= OCS_PIN_D;
    }
    ocs_emit_pins(t, mask, levels);
}

/* Either long enough for any limit of the bus, or far too short. */
static void dwell(ocs_traffic *t, bool hurried) {
    ocs_time cycle = t->model->margins[OCS_T_CYCLE].limit.time;
    ocs_emit_wait(t, hurried ? (ocs_draw_scaled(t, 8) - 1) * OCS_NS : cycle);
}

static void restore_pins(ocs_traffic *t, ocs_pins levels) {
    dwell(t, false);
    move_pins(t, levels);
    dwell(t, false);
}

void ocs_do_pin_noise(ocs_traffic *t) {
    ocs_pins before = t->model->pins;
    for (unsigned i = ocs_draw_scaled(t, 6); i > 0; i--) {
        /* RES# and the pins that frame a transfer move rarely, so that words get through. */
        ocs_pins flips = ocs_draw(t, OCS_PIN_VDD) & ~(ocs_pins)OCS_PIN_RES;
        if (!ocs_one_in(t, 4)) {
            flips &= t->bus == OCS_BUS_I2C ? OCS_PIN_SCL | OCS_PIN_SDA : ~(ocs_pins)OCS_PIN_CS;
        }
        if (ocs_one_in(t, t->model->pins & OCS_PIN_RES ? 100 : 3)) {
            flips |= OCS_PIN_RES;
        }
        move_pins(t, t->model->pins ^ flips);
        dwell(t, true);
    }
    restore_pins(t, before);
}

/* One word as single changes of pins. */
typedef struct steps {
    struct {
        ocs_pins mask, levels;
    } at[MAX_STEPS];
    size_t count;
} steps;

static void add(steps *s, ocs_pins mask, ocs_pins levels) {
    s->at[s->count].mask = mask;
    s->at[s->count++].levels = levels & mask;
}

static void set(steps *s, ocs_pins pin, bool level) {
    add(s, pin, level ? pin : 0);
}

static void shift_out(steps *s, unsigned word, unsigned bits) {
    while (bits-- > 0) {
        set(s, OCS_PIN_SCLK, false);
        set(s, OCS_PIN_SDIN, (word >> bits) & 1u);
        set(s, OCS_PIN_SCLK, true);
    }
}

static void plan_spi(ocs_traffic *t, steps *s, bool is_data, uint8_t byte) {
    set(s, OCS_PIN_CS, false);
    set(s, OCS_PIN_DC, is_data);
    shift_out(s, (unsigned)is_data << 8 | byte, t->bus == OCS_BUS_SPI3 ? 9 : 8);
    set(s, OCS_PIN_DC, ocs_one_in(t, 2));
    set(s, OCS_PIN_CS, true);
}

static void plan_i2c(ocs_traffic *t, steps *s, bool is_data, uint8_t byte) {
    bool is_read = ocs_one_in(t, 4);
    const uint8_t bytes[] = {own_address(t) << 1 | is_read, is_data << 6, byte};
    shift_out(s, 1, 1);
    set(s, OCS_PIN_SDA, false);
    for (size_t i = 0; i < sizeof bytes; i++) {
        bool released = !ocs_one_in(t, 2); /* an analyser would see the acknowledge on SDA */
        shift_out(s, (unsigned)bytes[i] << 1 | released, 9);
    }
    shift_out(s, 0, 1);
    set(s, OCS_PIN_SDA, true);
}

/* Strobed by E, WR# or RD#, or with that held and CS# as the strobe. */
static void plan_parallel(ocs_traffic *t, steps *s, bool is_data, uint8_t byte) {
    bool is_6800 = t->bus == OCS_BUS_6800;
    bool is_read = ocs_one_in(t, 3);
    bool cs_strobes = ocs_one_in(t, 3);
    ocs_pins strobe = is_6800 ? OCS_PIN_E : is_read ? OCS_PIN_RD : OCS_PIN_WR;
    ocs_pins active = is_6800 ? OCS_PIN_E : 0;
    ocs_pins outer = cs_strobes ? strobe : OCS_PIN_CS, inner = outer ^ strobe ^ OCS_PIN_CS;
    set(s, OCS_PIN_DC, is_data);
    set(s, OCS_PIN_RW, is_read || !is_6800);
    add(s, outer, active);
    add(s, inner, active);
    add(s, OCS_PIN_D, byte);
    add(s, inner, ~active);
    add(s, OCS_PIN_D, ~(ocs_pins)byte);
    add(s, outer, ~active);
}

static void insert(steps *s, size_t index, ocs_pins mask, ocs_pins levels) {
    memmove(&s->at[index + 1], &s->at[index], (s->count++ - index) * sizeof s->at[0]);
    s->at[index].mask = mask;
    s->at[index].levels = levels;
}

/* A pulse on RES#, or on a pin of the bus, that starts and ends anywhere in the word. */
static void interrupt(ocs_traffic *t, steps *s) {
    static const ocs_pins victims[] = {OCS_PIN_RES, OCS_PIN_RES, OCS_PIN_CS, OCS_PIN_DC,
                                       OCS_PIN_E,   OCS_PIN_RW,  OCS_PIN_SDA};
    ocs_pins pin = victims[ocs_draw(t, OCS_COUNT_OF(victims))];
    ocs_pins level = pin == OCS_PIN_RES || ocs_one_in(t, 2) ? 0 : pin;
    size_t start = ocs_draw(t, s->count);
    size_t end = start + ocs_draw_scaled(t, 4) - 1;
    insert(s, end < s->count ? end : s->count, pin, level ^ pin);
    insert(s, start, pin, level);
}

void ocs_do_raw_word(ocs_traffic *t) {
    steps s = {.count = 0};
    bool is_data = !ocs_one_in(t, 4);
    uint8_t byte = (uint8_t)ocs_draw(t, 256);
    if (ocs_bus_is_parallel(t->bus)) {
        plan_parallel(t, &s, is_data, byte);
    } else if (t->bus == OCS_BUS_I2C) {
        plan_i2c(t, &s, is_data, byte);
    } else {
        plan_spi(t, &s, is_data, byte);
    }
    if (ocs_one_in(t, 2)) {
        interrupt(t, &s);
    }
    /* Some neighbours share an instant, which the rulings must then put in order. */
    uint32_t merge_odds = 1 + ocs_draw_scaled(t, 5);
    bool hurried = ocs_one_in(t, 3);
    ocs_pins before = t->model->pins, levels = before;
    for (size_t i = 0; i < s.count; i++) {
        levels = (levels & ~s.at[i].mask) | s.at[i].levels;
        if (!ocs_one_in(t, merge_odds)) {
            move_pins(t, levels);
            dwell(t, hurried);
        }
    }
    move_pins(t, levels);
    restore_pins(t, before);
}

static void leave_word_open(ocs_traffic *t) {
    ocs_emit_bare(t, OCS_DO_DESELECT);
    ocs_emit_bare(t, OCS_DO_SELECT);
    for (unsigned i = 0; i < 3; i++) {
        dwell(t, false);
        ocs_pins levels = i % 2 == 0 ? 0 : OCS_PIN_SCLK;
        ocs_emit(t, (ocs_statement){.kind = OCS_DO_PIN, .mask = OCS_PIN_SCLK, .levels = levels});
    }
}

void ocs_do_loose_end(ocs_traffic *t) {
    if (ocs_one_in(t, 2)) {
        ocs_do_bare_opcode(t);
    } else {
        ocs_emit_noise(t, true, 1);
    }
    if (t->bus == OCS_BUS_I2C) {
        for (unsigned i = ocs_draw(t, 3); i > 0; i--) {
            ocs_emit(t,
                     (ocs_statement){.kind = OCS_DO_I2C, .byte = own_address(t), .no_stop = true});
        }
    } else if (!ocs_bus_is_parallel(t->bus) && ocs_one_in(t, 2)) {
        leave_word_open(t);
    }
}
