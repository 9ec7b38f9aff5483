/* What the files of this folder share.
 *
 * simavr's SPI and TWI pass whole bytes after a fixed delay, whatever their clock registers say.
 * So spi.c and twi.c take over their registers and shift the bits out on the MCU's cycles, and
 * wires.c joins those and the ports into the chip's pins. */
#ifndef OCS_AVR_BOARD_H
#define OCS_AVR_BOARD_H

#include "avr/avr.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <sim_avr.h>

typedef struct ocs_avr_spi {
    avr_spi_t *unit; /* NULL if the MCU has none */
    bool busy, clock_active, mosi;
    uint8_t byte, control; /* SPCR as the byte began */
    unsigned step, half_period;
} ocs_avr_spi;

typedef enum ocs_avr_twi_action {
    OCS_TWI_NOTHING,
    OCS_TWI_START,
    OCS_TWI_BYTE,
    OCS_TWI_STOP
} ocs_avr_twi_action;

typedef struct ocs_avr_twi {
    avr_twi_t *unit; /* likewise */
    ocs_avr_twi_action action;
    unsigned step, half_period;
    bool scl_low, sda_low;
    bool owns_bus, address_is_next, is_reading;
    uint16_t out, in; /* a byte and its acknowledge bit */
} ocs_avr_twi;

/* A port with wires on it, and the handlers that simavr had for its PIN register. */
typedef struct ocs_avr_port {
    ocs_avr_board *board;
    avr_ioport_t *unit;
    avr_io_read_t read;
    avr_io_write_t write;
    void *write_context;
    ocs_pins targets[8];
    uint8_t direction, output; /* DDR and PORT after the last instruction */
} ocs_avr_port;

/* Every ocs_pins here is in terms of the chip's pins. */
typedef struct ocs_avr_wires {
    ocs_avr_port ports[OCS_PIN_COUNT];
    size_t port_count;
    ocs_pins sck, mosi, scl, sda; /* where the units' pins go */
    ocs_pins open_drain;

    ocs_pins is_output, port_is_high;
    uint8_t spi_control;
    bool twi_is_on;

    ocs_pins levels, known;
    bool started, pending, ack;
    ocs_time changed_at;

    ocs_time read_opened; /* OCS_NEVER outside a read */
    bool read_was_valid;
    ocs_finding early_read; /* held until the read ends; its format is NULL if there is none */
} ocs_avr_wires;

struct ocs_avr_board {
    avr_io_t reset_hook; /* first, so that simavr's pointer to it is one to the board */
    avr_t *avr;
    ocs_session *session;
    ocs_avr_wiring wiring;
    char pin_names[OCS_PIN_COUNT][sizeof "PD2"];
    uint32_t exit_loop;
    const char *crash;
    uint64_t lost_bytes;
    ocs_avr_wires wires;
    ocs_avr_spi spi;
    ocs_avr_twi twi;
};

/* From power-up to the first instruction, during which the pins float. */
#define OCS_AVR_START_UP OCS_MS

static inline ocs_time ocs_avr_time(const ocs_avr_board *board, avr_cycle_count_t cycle) {
    /* In steps of a million, to stay exact within 64 bits. */
    uint64_t hertz = board->avr->frequency, micro = cycle % hertz * 1000000;
    return OCS_AVR_START_UP + (ocs_time)(cycle / hertz * OCS_SECOND + micro / hertz * OCS_US +
                                         micro % hertz * 1000000 / hertz);
}

/* The next of simavr's units of that kind after `unit`, or the first if it is NULL. */
avr_io_t *ocs_avr_next_unit(avr_t *avr, avr_io_t *unit, const char *kind);
/* Replace simavr's handlers of a register. A NULL handler makes it plain memory. */
void ocs_avr_on_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t handler, void *context);
void ocs_avr_on_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *context);

bool ocs_avr_wires_attach(ocs_avr_board *board, const ocs_avr_pinout *pinout, ocs_error *error);
void ocs_avr_wires_begin(ocs_avr_board *board);
/* After a unit has moved its pins at `cycle`. */
void ocs_avr_wires_update(ocs_avr_board *board, avr_cycle_count_t cycle);
/* After each instruction. False once the session has stopped. */
bool ocs_avr_wires_poll(ocs_avr_board *board);
void ocs_avr_wires_end(ocs_avr_board *board);

void ocs_avr_spi_attach(ocs_avr_board *board);
/* SPCR, or 0 unless the unit is an enabled master. */
uint8_t ocs_avr_spi_control(const ocs_avr_board *board);
bool ocs_avr_spi_clock(const ocs_avr_spi *spi, uint8_t control);

void ocs_avr_twi_attach(ocs_avr_board *board);

#endif
