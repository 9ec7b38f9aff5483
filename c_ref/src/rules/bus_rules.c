#include "bus/receivers.h"
#include "rules/monitor.h"

/* The other strap, or an 8-bit address where a 7-bit one belongs, or one shifted once too often. */
static bool is_likely_mistake(unsigned address) {
    return address >> 1 == OCS_I2C_ADDRESS >> 1 || address >> 2 == OCS_I2C_ADDRESS >> 1 ||
           address == OCS_I2C_ADDRESS >> 1;
}

static void address_received(ocs_model *model) {
    ocs_monitor *monitor = &model->monitor;
    uint8_t address = model->receiver.byte >> 1;
    if (address != ocs_own_address(model)) {
        if (!monitor->saw_other_address || is_likely_mistake(address)) {
            monitor->other_address = address;
        }
        monitor->saw_other_address = true;
        return;
    }
    monitor->addressed = true;
    if (monitor->transfers_since_stop++ == 0) {
        monitor->first_unstopped = ocs_mark_now(model);
    }
    if (model->receiver.byte & 1) {
        REPORT(model, SERIAL_READ, OCS_ERROR,
               SAYING("a read from address %x, but the datasheet gives I2C no read format",
                      NUM(address)));
    }
}

static void control_byte_received(ocs_model *model) {
    uint8_t byte = model->receiver.byte;
    model->monitor.awaits_payload = true;
    if (byte & ~(OCS_I2C_CO | OCS_I2C_DC)) {
        REPORT(model, CONTROL_BYTE, OCS_ERROR, .subject = byte,
               SAYING("control byte %x is malformed, and acts as %x; is it a command or data "
                      "with no control byte before it?",
                      NUM(byte), NUM(byte & (OCS_I2C_CO | OCS_I2C_DC))));
    }
}

static void transfer_ended(ocs_model *model, unsigned events) {
    ocs_monitor *monitor = &model->monitor;
    if (monitor->awaits_payload && !(events & OCS_EVENT_CUT)) {
        REPORT(model, NO_PAYLOAD, OCS_WARNING,
               SAYING("the transfer ends after control byte %x, with nothing for it to control",
                      NUM(model->receiver.byte)));
    }
    monitor->awaits_payload = false;
    if (events & OCS_EVENT_I2C_STOP) {
        monitor->transfers_since_stop = 0;
    }
}

static void deselected(ocs_model *model) {
    bool needs_nop = model->config.chip->needs_nop && model->config.bus == OCS_BUS_SPI4;
    if (needs_nop && model->monitor.last_was_ram_write) {
        REPORT(model, MISSING_NOP, OCS_WARNING,
               .format = "CS# rises after RAM data with no NOP (E3h) between");
    }
    model->monitor.last_was_ram_write = false;
}

void ocs_bus_rules_events(ocs_model *model, unsigned events) {
    if (events & OCS_EVENT_I2C_ADDRESS) {
        address_received(model);
    }
    if (events & OCS_EVENT_I2C_CONTROL) {
        control_byte_received(model);
    }
    if (events & OCS_EVENT_CUT) {
        REPORT(model, WORD_CUT, OCS_ERROR,
               SAYING("%s after %d of a word's bits, which are dropped",
                      TEXT(events & OCS_EVENT_DESELECT ? "CS# rises" : "the transfer ends"),
                      NUM(model->receiver.cut_bits)));
    }
    if (events & OCS_EVENT_DESELECT) {
        deselected(model);
    }
    if (events & (OCS_EVENT_I2C_START | OCS_EVENT_I2C_STOP)) {
        transfer_ended(model, events);
    }
}

/* Pins often wander while a host boots, so it takes a whole word's clocks to count as traffic. On
 * I2C the clocks may be another device's, so only the chip's own address does. */
void ocs_bus_rules_in_reset(ocs_model *model, ocs_pins changed) {
    ocs_bus bus = model->config.bus;
    ocs_pins pins = model->pins;
    ocs_monitor *monitor = &model->monitor;
    bool clock_rose = changed & pins & OCS_PIN_SCLK;
    bool is_word;
    if (ocs_bus_is_parallel(bus)) {
        /* The first access may be no more than the strobes finding their idle levels. */
        bool closes = ocs_is_access(bus, pins ^ changed) && !ocs_is_access(bus, pins);
        monitor->bits_in_reset += !ocs_is_access(bus, pins ^ changed) && ocs_is_access(bus, pins);
        is_word = closes && monitor->bits_in_reset > 0;
    } else if (bus == OCS_BUS_I2C) {
        /* A START plants a 1 that reaches bit 8 with the address's last clock. */
        if ((pins & ~changed & OCS_PIN_SCL) && (changed & OCS_PIN_SDA)) {
            monitor->bits_in_reset = !(pins & OCS_PIN_SDA);
        } else if (clock_rose && monitor->bits_in_reset > 0 && monitor->bits_in_reset < 0x200) {
            monitor->bits_in_reset = monitor->bits_in_reset << 1 | ((pins & OCS_PIN_SDA) != 0);
        }
        is_word = clock_rose && monitor->bits_in_reset >> 1 == (0x80 | ocs_own_address(model));
    } else {
        is_word = clock_rose && !(pins & OCS_PIN_CS) && ++monitor->bits_in_reset % 8 == 0;
    }
    if (is_word) {
        REPORT(model, IN_RESET, OCS_ERROR,
               SAYING("traffic arrives while %s, and is lost",
                      TEXT(pins & OCS_PIN_VDD ? "RES# is low" : "VDD is off")));
    }
}

static void finish_i2c(ocs_model *model) {
    const ocs_monitor *monitor = &model->monitor;
    if (!monitor->addressed && monitor->saw_other_address) {
        REPORT(model, NEVER_ADDRESSED, OCS_ERROR,
               SAYING("address %x never appears, but %x does", NUM(ocs_own_address(model)),
                      NUM(monitor->other_address)));
    } else if (!monitor->addressed && model->config.is_capture) {
        REPORT(model, NEVER_ADDRESSED, OCS_ERROR,
               SAYING("address %x never appears, nor any other: are SCL and SDA swapped?",
                      NUM(ocs_own_address(model))));
    } else if (monitor->transfers_since_stop > 1) {
        REPORT_AT(model, monitor->first_unstopped, NO_STOP, OCS_WARNING,
                  SAYING("the host never makes a STOP: %d transfers from here on end only at the "
                         "next START",
                         NUM(monitor->transfers_since_stop)));
    } else if (model->receiver.phase >= OCS_I2C_IN_CONTROL) {
        REPORT(model, UNFINISHED, OCS_NOTE,
               .format = "the input ends inside a transfer, with no STOP");
    }
}

void ocs_bus_rules_finish(ocs_model *model) {
    if (model->config.bus == OCS_BUS_I2C) {
        finish_i2c(model);
        return;
    }
    if (!model->monitor.saw_word && model->config.is_capture) {
        REPORT(model, NO_TRAFFIC, OCS_WARNING, .format = "no word reaches the chip");
    }
    if (model->receiver.bits > 0) {
        REPORT(model, UNFINISHED, OCS_NOTE,
               SAYING("the input ends %d bits into a word", NUM(model->receiver.bits)));
    }
}
