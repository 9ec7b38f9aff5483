/* The TWI master, bit by bit.
 *
 * Every action is made of clock periods, each in three steps: SDA moves halfway through the low
 * phase, SCL rises, and the high phase ends. */
#include "avr/board.h"

enum {
    TWIE = 1 << 0,
    TWEN = 1 << 2,
    TWWC = 1 << 3,
    TWSTO = 1 << 4,
    TWSTA = 1 << 5,
    TWEA = 1 << 6,
    TWINT = 1 << 7,
    PRESCALER = 3 /* of TWSR */
};

/* TWSR codes. Each NACK code is its ACK code plus 8. */
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESS_ACKED = 0x18,
    DATA_SENT_ACKED = 0x28,
    READ_ADDRESS_ACKED = 0x40,
    DATA_READ_ACKED = 0x50,
    NO_STATE = 0xF8
};

enum {
    MOVE_SDA,
    RAISE_SCL,
    END_HIGH,
    STEPS_PER_BIT,
    BYTE_BITS = 9
};

static void set_status(ocs_avr_board *board, uint8_t code) {
    uint8_t *status = &board->avr->data[board->twi.unit->r_twsr];
    *status = code | (*status & PRESCALER);
}

static void complete(ocs_avr_board *board, uint8_t code) {
    board->twi.action = OCS_TWI_NOTHING;
    set_status(board, code);
    avr_raise_interrupt(board->avr, &board->twi.unit->twi);
}

static void complete_byte(ocs_avr_board *board) {
    ocs_avr_twi *twi = &board->twi;
    uint8_t code = twi->is_reading ? DATA_READ_ACKED : DATA_SENT_ACKED;
    if (twi->address_is_next) {
        twi->address_is_next = false;
        twi->is_reading = twi->out >> 1 & 1;
        code = twi->is_reading ? READ_ADDRESS_ACKED : WRITE_ADDRESS_ACKED;
    }
    board->avr->data[twi->unit->r_twdr] = (uint8_t)(twi->in >> 1);
    complete(board, code + 8 * (twi->in & 1));
}

/* Takes up what TWCR asks for, if the unit is free. */
static bool begin(ocs_avr_board *board) {
    ocs_avr_twi *twi = &board->twi;
    uint8_t *data = board->avr->data, *control = &data[twi->unit->r_twcr];
    if (twi->action != OCS_TWI_NOTHING || (*control & TWINT)) {
        return false;
    }
    if (!twi->owns_bus) {
        *control &= (uint8_t)~TWSTO;
    }
    if (*control & TWSTO) {
        twi->action = OCS_TWI_STOP;
    } else if (*control & TWSTA) {
        twi->action = OCS_TWI_START;
    } else if (twi->owns_bus) {
        twi->action = OCS_TWI_BYTE;
        twi->out = twi->is_reading ? 0x1FE | !(*control & TWEA) : data[twi->unit->r_twdr] << 1 | 1;
    }
    twi->step = 0;
    twi->half_period = 8 + (data[twi->unit->r_twbr] << 2 * (data[twi->unit->r_twsr] & PRESCALER));
    set_status(board, NO_STATE);
    return twi->action != OCS_TWI_NOTHING;
}

static void end_high_phase(ocs_avr_board *board) {
    ocs_avr_twi *twi = &board->twi;
    if (twi->action == OCS_TWI_START) {
        twi->sda_low = true;
    } else if (twi->action == OCS_TWI_STOP) {
        twi->sda_low = twi->owns_bus = false;
        twi->action = OCS_TWI_NOTHING;
    } else {
        /* A unit whose SDA goes nowhere hears only the pull-up. */
        ocs_pins sda = board->wires.sda;
        bool high = sda ? board->wires.levels & sda : !twi->sda_low;
        twi->in = (uint16_t)(twi->in << 1 | high);
        twi->scl_low = true;
        if (twi->step / STEPS_PER_BIT == BYTE_BITS - 1) {
            complete_byte(board);
        }
    }
}

/* Returns the cycles until the next step. */
static unsigned take_step(ocs_avr_board *board) {
    ocs_avr_twi *twi = &board->twi;
    unsigned bit = twi->step / STEPS_PER_BIT;
    if (twi->action == OCS_TWI_START && bit == 1) {
        twi->scl_low = true;
        complete(board, twi->owns_bus ? RESTARTED : STARTED);
        twi->owns_bus = twi->address_is_next = true;
        twi->is_reading = false;
        return 0;
    }
    switch (twi->step % STEPS_PER_BIT) {
    case MOVE_SDA:
        twi->sda_low = twi->action == OCS_TWI_BYTE ? !(twi->out >> (BYTE_BITS - 1 - bit) & 1)
                                                   : twi->action == OCS_TWI_STOP;
        return twi->half_period - twi->half_period / 2;
    case RAISE_SCL:
        twi->scl_low = false;
        return twi->half_period;
    default:
        end_high_phase(board);
        return twi->action == OCS_TWI_START ? twi->half_period : twi->half_period / 2;
    }
}

static avr_cycle_count_t tick(avr_t *avr, avr_cycle_count_t cycle, void *context) {
    (void)avr;
    ocs_avr_board *board = context;
    ocs_avr_twi *twi = &board->twi;
    unsigned delay = take_step(board);
    twi->step++;
    ocs_avr_wires_update(board, cycle);
    /* A START may have been asked for during a STOP. */
    return twi->action != OCS_TWI_NOTHING || begin(board) ? cycle + delay : 0;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    ocs_avr_board *board = context;
    ocs_avr_twi *twi = &board->twi;
    uint8_t kept = avr->data[address] & (value & TWINT ? TWWC : TWWC | TWINT);
    avr->data[address] = kept | (value & ~(TWINT | TWWC));
    if (!(kept & TWINT)) {
        avr_clear_interrupt(avr, &twi->unit->twi);
    } else if (value & TWIE) {
        avr_raise_interrupt(avr, &twi->unit->twi);
    }
    if (!(value & TWEN)) {
        avr_cycle_timer_cancel(avr, tick, board);
        *twi = (ocs_avr_twi){.unit = twi->unit};
        set_status(board, NO_STATE);
    } else if (begin(board)) {
        avr_cycle_timer_register(avr, 2 + twi->half_period / 2, tick, board);
    }
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    ocs_avr_board *board = context;
    uint8_t *control = &avr->data[board->twi.unit->r_twcr];
    if (*control & TWINT) {
        avr->data[address] = value;
        *control &= (uint8_t)~TWWC;
    } else {
        *control |= TWWC;
        board->lost_bytes += board->twi.action != OCS_TWI_NOTHING;
    }
}

void ocs_avr_twi_attach(ocs_avr_board *board) {
    avr_t *avr = board->avr;
    avr_twi_t *unit = (avr_twi_t *)ocs_avr_next_unit(avr, NULL, "twi");
    board->twi = (ocs_avr_twi){.unit = unit};
    if (unit) {
        ocs_avr_on_write(avr, unit->r_twcr, write_control, board);
        ocs_avr_on_write(avr, unit->r_twdr, write_data, board);
        ocs_avr_on_read(avr, unit->r_twdr, NULL, NULL);
    }
}
