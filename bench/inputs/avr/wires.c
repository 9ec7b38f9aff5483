/* The wires between the MCU's pins and the chip's, in both directions. */
#include "avr/board.h"

static ocs_pins replace(ocs_pins levels, ocs_pins pins, bool high) {
    return high ? levels | pins : levels & ~pins;
}

/* ---- From the MCU to the chip ---- */

static void start(ocs_avr_board *board) {
    if (!board->wires.started) {
        board->wires.started = true;
        ocs_session_edge(board->session, 0, board->wires.levels);
    }
}

/* `driven` gets the pins that something holds at a level. The others keep their charge. */
static ocs_pins resolve(const ocs_avr_board *board, ocs_pins *driven) {
    const ocs_avr_wires *wires = &board->wires;
    ocs_pins is_output = wires->is_output, high = wires->port_is_high;
    if (wires->spi_control) {
        bool clock = ocs_avr_spi_clock(&board->spi, wires->spi_control);
        high = replace(high, wires->sck & is_output, clock);
        high = replace(high, wires->mosi & is_output, board->spi.mosi);
    }
    if (wires->twi_is_on) {
        is_output |= wires->scl | wires->sda;
        high = replace(high, wires->scl, !board->twi.scl_low);
        high = replace(high, wires->sda, !board->twi.sda_low);
    }
    high |= wires->open_drain & ~is_output;
    if (wires->ack) {
        high &= ~(ocs_pins)OCS_PIN_SDA;
    }
    *driven = is_output | high | wires->open_drain;
    return (wires->levels & ~*driven) | high;
}

static void follow_read(ocs_avr_board *board, bool is_reading) {
    ocs_avr_wires *wires = &board->wires;
    if (is_reading && wires->read_opened == OCS_NEVER) {
        wires->read_opened = wires->changed_at;
        wires->read_was_valid = false;
        wires->early_read.format = NULL;
    } else if (!is_reading && wires->read_opened != OCS_NEVER) {
        wires->read_opened = OCS_NEVER;
        if (wires->early_read.format && !wires->read_was_valid) {
            ocs_session_add_finding(board->session, &wires->early_read);
        }
    }
}

static bool flush(ocs_avr_board *board) {
    ocs_avr_wires *wires = &board->wires;
    wires->pending = false;
    bool goes_on = ocs_session_edge(board->session, wires->changed_at, wires->levels);
    ocs_outputs outputs = ocs_session_outputs(board->session);
    if (!wires->open_drain) {
        follow_read(board, outputs & OCS_OUTPUTS_READ);
    } else if (wires->ack != ((outputs & OCS_OUTPUTS_ACK) != 0)) {
        ocs_pins driven;
        wires->ack = !wires->ack;
        wires->levels = resolve(board, &driven);
        goes_on = ocs_session_edge(board->session, wires->changed_at, wires->levels);
    }
    return goes_on;
}

/* Changes of one cycle are gathered into one edge. Until the first real edge, a floating pin is
 * taken to have had from the start the level that it is first given. */
void ocs_avr_wires_update(ocs_avr_board *board, avr_cycle_count_t cycle) {
    ocs_avr_wires *wires = &board->wires;
    ocs_time time = ocs_avr_time(board, cycle);
    if (wires->pending && time > wires->changed_at) {
        flush(board);
    }
    ocs_pins driven, levels = resolve(board, &driven);
    if ((levels ^ wires->levels) & (wires->started ? ~0u : wires->known)) {
        start(board);
        wires->pending = true;
        wires->changed_at = time > wires->changed_at ? time : wires->changed_at;
    }
    wires->levels = levels;
    wires->known |= driven;
}

static bool latch_port(ocs_avr_wires *wires, ocs_avr_port *port, const uint8_t *data) {
    uint8_t direction = data[port->unit->r_ddr], output = data[port->unit->r_port];
    if (direction == port->direction && output == port->output) {
        return false;
    }
    port->direction = direction;
    port->output = output;
    for (unsigned bit = 0; bit < 8; bit++) {
        wires->is_output = replace(wires->is_output, port->targets[bit], direction >> bit & 1);
        wires->port_is_high = replace(wires->port_is_high, port->targets[bit], output >> bit & 1);
    }
    return true;
}

bool ocs_avr_wires_poll(ocs_avr_board *board) {
    ocs_avr_wires *wires = &board->wires;
    avr_t *avr = board->avr;
    uint8_t spi_control = ocs_avr_spi_control(board);
    bool twi_is_on = board->twi.unit && avr_regbit_get(avr, board->twi.unit->twen);
    bool changed = spi_control != wires->spi_control || twi_is_on != wires->twi_is_on;
    wires->spi_control = spi_control;
    wires->twi_is_on = twi_is_on;
    for (size_t i = 0; i < wires->port_count; i++) {
        changed |= latch_port(wires, &wires->ports[i], avr->data);
    }
    if (changed) {
        ocs_avr_wires_update(board, avr->cycle);
    }
    return !wires->pending || flush(board);
}

void ocs_avr_wires_begin(ocs_avr_board *board) {
    const ocs_avr_wiring *wiring = &board->wiring;
    ocs_avr_wires *wires = &board->wires;
    const ocs_setup *setup = ocs_session_setup(board->session);
    wires->open_drain =
        setup->model.bus == OCS_BUS_I2C ? wiring->wired & (OCS_PIN_SCL | OCS_PIN_SDA) : 0;
    /* Until they are driven, a switched supply is off and RES# holds the chip in reset. */
    ocs_pins low = wiring->tied | (wiring->wired & (OCS_PIN_SUPPLIES | OCS_PIN_RES));
    wires->levels = (ocs_setup_idle_pins(setup) & ~low) | (wiring->tied_levels & wiring->tied);
    wires->known = wires->open_drain | OCS_PIN_SUPPLIES;
    wires->read_opened = OCS_NEVER;
}

void ocs_avr_wires_end(ocs_avr_board *board) {
    start(board);
    ocs_avr_wires_poll(board);
    ocs_session_advance(board->session, ocs_avr_time(board, board->avr->cycle));
}

/* ---- From the chip to the MCU ---- */

static void note_early_read(ocs_avr_wires *wires, ocs_time time, ocs_time valid_at) {
    ocs_time waited = time - wires->read_opened, limit = valid_at - wires->read_opened;
    wires->early_read =
        (ocs_finding){.rule = OCS_RULE_TACC,
                      .severity = OCS_ERROR,
                      .subject = OCS_SYMBOL_COUNT, /* apart from the model's own findings of tACC */
                      .time = time,
                      .since = wires->read_opened,
                      .limit = limit,
                      .format = "the firmware samples the data %t into a read, but tACC is %t",
                      .arguments = {{waited}, {limit}}};
}

/* The port's synchronizer samples half a cycle before the instruction begins. Data that is not
 * valid yet reads inverted, so that it cannot pass by luck. */
static ocs_pins sample(ocs_avr_board *board, ocs_pins targets) {
    ocs_avr_wires *wires = &board->wires;
    if (wires->read_opened == OCS_NEVER || !(targets & OCS_PIN_D)) {
        return wires->levels;
    }
    ocs_time time = ocs_avr_time(board, board->avr->cycle) - OCS_SECOND / board->avr->frequency / 2;
    time = time > wires->changed_at ? time : wires->changed_at;
    ocs_drive drive = ocs_session_drive(board->session, time);
    if (drive.state == OCS_DRIVE_VALID) {
        wires->read_was_valid = true;
    } else {
        note_early_read(wires, time, drive.until);
        drive.byte = (uint8_t)~drive.byte;
    }
    return (wires->levels & ~(ocs_pins)OCS_PIN_D) | drive.byte;
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context) {
    ocs_avr_port *port = context;
    ocs_pins inputs = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        inputs |= port->direction >> bit & 1 ? 0 : port->targets[bit];
    }
    ocs_pins levels = sample(port->board, inputs);
    for (unsigned bit = 0; bit < 8; bit++) {
        if (port->targets[bit]) {
            avr->data[address] =
                replace(avr->data[address], 1u << bit, levels & port->targets[bit]);
        }
    }
    return port->read(avr, address, port->unit);
}

/* SBI on a PIN register toggles that one pin. simavr would toggle every pin that reads high. */
static void toggle_pins(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    enum {
        CBI = 0x98,
        SBI = 0x9A
    };
    const ocs_avr_port *port = context;
    const uint8_t *opcode = &avr->flash[avr->pc];
    if (opcode[1] == SBI || opcode[1] == CBI) {
        value = opcode[1] == SBI ? 1u << (opcode[0] & 7) : 0;
    }
    port->write(avr, address, value, port->write_context);
}

static void attach_port(ocs_avr_board *board, avr_ioport_t *unit, ocs_pins *reached) {
    avr_t *avr = board->avr;
    unsigned io = AVR_DATA_TO_IO(unit->r_pin);
    ocs_avr_port port = {.board = board,
                         .unit = unit,
                         .read = avr->io[io].r.c,
                         .write = avr->io[io].w.c,
                         .write_context = avr->io[io].w.param};
    ocs_pins targets = 0;
    for (uint8_t bit = 0; bit < 8; bit++) {
        port.targets[bit] = ocs_avr_wiring_targets(&board->wiring, (ocs_avr_pin){unit->name, bit});
        targets |= port.targets[bit];
    }
    if (targets & ~*reached) {
        ocs_avr_port *kept = &board->wires.ports[board->wires.port_count++];
        *kept = port;
        ocs_avr_on_read(avr, unit->r_pin, read_pins, kept);
        ocs_avr_on_write(avr, unit->r_pin, toggle_pins, kept);
        *reached |= targets;
    }
}

bool ocs_avr_wires_attach(ocs_avr_board *board, const ocs_avr_pinout *pinout, ocs_error *error) {
    const ocs_avr_wiring *wiring = &board->wiring;
    ocs_pins reached = 0;
    for (avr_io_t *unit = NULL; (unit = ocs_avr_next_unit(board->avr, unit, "port"));) {
        attach_port(board, (avr_ioport_t *)unit, &reached);
    }
    if (reached != wiring->wired) {
        return ocs_fail(error, "the %s has no port %c", board->avr->mmcu,
                        wiring->source[__builtin_ctz(wiring->wired & ~reached)].port);
    }
    board->wires.sck = ocs_avr_wiring_targets(wiring, pinout->sck);
    board->wires.mosi = ocs_avr_wiring_targets(wiring, pinout->mosi);
    board->wires.scl = ocs_avr_wiring_targets(wiring, pinout->scl);
    board->wires.sda = ocs_avr_wiring_targets(wiring, pinout->sda);
    return true;
}
