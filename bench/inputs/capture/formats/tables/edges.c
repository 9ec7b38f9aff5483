#include "capture/formats/tables/edges.h"

/* Three of them make a cycle of SCL, and two the bus's idle time. */
#define STEP OCS_US

static void step(ocs_edges *edges, ocs_pins mask, ocs_pins levels) {
    edges->now.time += STEP;
    edges->now.pins = (edges->now.pins & ~mask) | (levels & mask);
    edges->list[edges->count++] = edges->now;
}

static void set(ocs_edges *edges, ocs_pins pin, bool level) {
    step(edges, pin, level ? pin : 0);
}

void ocs_edges_begin(ocs_edges *edges, ocs_bus bus) {
    ocs_pins idle = ocs_bus_idle_pins(bus) & ~(ocs_pins)(ocs_bus_is_spi(bus) ? OCS_PIN_SCLK : 0);
    *edges = (ocs_edges){.bus = bus, .now = {0, idle}, .list = {{0, idle}}, .count = 1};
}

static void i2c_bit(ocs_edges *edges, bool level) {
    set(edges, OCS_PIN_SDA, level);
    set(edges, OCS_PIN_SCL, true);
    set(edges, OCS_PIN_SCL, false);
}

void ocs_edges_i2c_ack(ocs_edges *edges, bool level) {
    if (edges->awaits_ack) {
        i2c_bit(edges, level);
    }
    edges->awaits_ack = false;
}

/* SDA moves to `level` while SCL is high. */
static void i2c_condition(ocs_edges *edges, bool level) {
    ocs_edges_i2c_ack(edges, false);
    set(edges, OCS_PIN_SDA, !level);
    set(edges, OCS_PIN_SCL, true);
    set(edges, OCS_PIN_SDA, level);
}

void ocs_edges_i2c_start(ocs_edges *edges) {
    i2c_condition(edges, false);
    set(edges, OCS_PIN_SCL, false);
    edges->is_open = true;
}

void ocs_edges_i2c_byte(ocs_edges *edges, unsigned byte) {
    ocs_edges_i2c_ack(edges, false);
    for (unsigned bit = 8; bit-- > 0;) {
        i2c_bit(edges, byte >> bit & 1u);
    }
    edges->awaits_ack = true;
}

void ocs_edges_stop(ocs_edges *edges) {
    if (edges->is_open && edges->bus == OCS_BUS_I2C) {
        i2c_condition(edges, true);
    } else if (edges->is_open) {
        set(edges, OCS_PIN_CS, true);
    }
    edges->is_open = false;
}

void ocs_edges_word(ocs_edges *edges, unsigned word, unsigned bits, bool is_data) {
    ocs_pins write = edges->bus == OCS_BUS_6800 ? OCS_PIN_RW : 0;
    step(edges, OCS_PIN_CS | OCS_PIN_DC | write, is_data ? OCS_PIN_DC : 0);
    edges->is_open = true;
    if (ocs_bus_is_parallel(edges->bus)) {
        ocs_pins strobe = edges->bus == OCS_BUS_6800 ? OCS_PIN_E : OCS_PIN_WR;
        step(edges, OCS_PIN_D, word);
        step(edges, strobe, ~edges->now.pins);
        step(edges, strobe, ~edges->now.pins);
        return;
    }
    while (bits-- > 0) {
        step(edges, OCS_PIN_SCLK | OCS_PIN_SDIN, word >> bits & 1u ? OCS_PIN_SDIN : 0);
        set(edges, OCS_PIN_SCLK, true);
    }
    set(edges, OCS_PIN_SCLK, false);
}
