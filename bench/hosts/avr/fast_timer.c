/* The ATmega32U4's 10-bit Timer/Counter4 (its datasheet's section 15), which simavr lacks.
 *
 * The count is worked out when the firmware looks at it, and when an enabled interrupt is due. So a
 * timer that only makes sound or PWM costs nothing. */
#include "avr/board.h"

enum {
    TIFR4 = 0x39,
    PLLCSR = 0x49,
    PLLFRQ = 0x52,
    TIMSK4 = 0x72,
    TCNT4 = 0xBE,
    TC4H = 0xBF,
    TCCR4A = 0xC0,
    TCCR4B = 0xC1,
    TCCR4C = 0xC2,
    TCCR4D = 0xC3,
    TCCR4E = 0xC4,
    OCR4A = 0xCF /* OCR4B, OCR4C and OCR4D follow it */
};

enum {
    PLLCSR_PLLE = 1 << 1,
    PLLCSR_PINDIV = 1 << 4,
    PLLFRQ_PDIV = 0x0F,
    PLLFRQ_PLLTM = 0x30,
    PLLFRQ_PINMUX = 1 << 7,
    TCCR4A_PWM = 0x03,
    TCCR4A_FOC = 0x0C,
    TCCR4A_COM = 0xF0, /* TCCR4C shows the same bits */
    TCCR4B_CS = 0x0F,
    TCCR4B_PSR = 1 << 6,
    TCCR4C_PWM = 1 << 0,
    TCCR4C_FOC = 1 << 1,
    TCCR4D_TWO_SLOPES = 1 << 0,
    TCCR4D_PWM6 = 1 << 1,
    TCCR4D_FAULTS = 0xC0,
    TCCR4E_ENHC = 1 << 6,
    TCCR4E_TLOCK = 1 << 7
};

enum {
    TOP = 2, /* OCR4C's place among the compare registers */
    LEAST_TOP = 3,
    MAX = 0x3FF,
    OVERFLOW_BIT = 2,
    OVERFLOW_VECTOR = 41,
    ALL_FLAGS = 0xE4,
    /* The PLL's rates are whole twelfths of the oscillator's. */
    TWELFTHS = 12,
    PRESCALER_TWELFTHS = TWELFTHS << 14
};

static const struct channel {
    uint8_t compare, flag_bit, vector;
    uint8_t control, com_shift, pwm_mask;
    uint8_t pwm6_shift; /* of its two bits in TCCR4E */
    const char *pins;   /* the inverted output, and the true one */
} channels[] = {{0, 6, 38, TCCR4A, 6, 0x02, 0, "C6 C7"},
                {1, 5, 39, TCCR4A, 4, 0x01, 2, "B5 B6"},
                {3, 7, 40, TCCR4C, 2, TCCR4C_PWM, 4, "D6 D7"}};

#define CHANNELS_END (channels + OCS_COUNT_OF(channels))

static bool is_pwm(const uint8_t *data) {
    return (data[TCCR4A] & TCCR4A_PWM) || (data[TCCR4C] & TCCR4C_PWM);
}

static bool has_two_slopes(const uint8_t *data) {
    return is_pwm(data) && (data[TCCR4D] & TCCR4D_TWO_SLOPES);
}

/* ---- Counting ---- */

static void load_compares(ocs_avr_fast_timer *timer, const uint8_t *data) {
    for (size_t i = 0; i < OCS_COUNT_OF(timer->compares) && !(data[TCCR4E] & TCCR4E_TLOCK); i++) {
        timer->compares[i] = timer->buffers[i];
    }
}

/* To the next tick that turns or wraps the count, or that raises one of the compare `flags`. */
static unsigned ticks_to_event(const ocs_avr_fast_timer *timer, unsigned flags) {
    int count = timer->count, step = timer->is_falling ? -1 : 1;
    int turn = timer->is_falling ? 1 : count <= timer->compares[TOP] ? timer->compares[TOP] : MAX;
    int distance = (turn - count) * step;
    for (const struct channel *channel = channels; channel < CHANNELS_END; channel++) {
        int to_match = (timer->compares[channel->compare] - count) * step;
        if ((flags >> channel->flag_bit & 1) && to_match >= 0 && to_match < distance) {
            distance = to_match;
        }
    }
    return (unsigned)distance + 1;
}

/* A match raises its flag as the count leaves it (Figure 15-18). True if a period begins. */
static bool tick(ocs_avr_board *board) {
    ocs_avr_fast_timer *timer = &board->fast_timer;
    const uint8_t *data = board->avr->data;
    for (const struct channel *channel = channels; channel < CHANNELS_END; channel++) {
        if (timer->count == timer->compares[channel->compare] && !timer->was_written) {
            ocs_avr_raise(board, channel->vector);
        }
    }
    timer->was_written = false;
    bool is_at_top = timer->count == timer->compares[TOP];
    timer->is_falling |= is_at_top && has_two_slopes(data);
    timer->count = timer->is_falling ? timer->count - 1 : is_at_top ? 0 : (timer->count + 1) & MAX;
    if (timer->count != 0) {
        return false;
    }
    timer->is_falling = false;
    ocs_avr_raise(board, OVERFLOW_VECTOR);
    load_compares(timer, data);
    return true;
}

static void count_ticks(ocs_avr_board *board, uint64_t ticks) {
    ocs_avr_fast_timer *timer = &board->fast_timer;
    while (ticks > 0) {
        unsigned stride = ticks_to_event(timer, ALL_FLAGS);
        stride = ticks < stride ? (unsigned)ticks : stride;
        if (stride > 1) {
            timer->count =
                timer->is_falling ? timer->count - (stride - 1) : timer->count + (stride - 1);
            timer->was_written = false;
        }
        ticks -= stride;
        if (tick(board)) {
            /* One whole period raises every flag that more of them would. */
            unsigned top = timer->compares[TOP];
            unsigned period = has_two_slopes(board->avr->data) ? 2 * top : top + 1;
            ticks = ticks > period ? period + ticks % period : ticks;
        }
    }
}

/* ---- The clock ---- */

/* The prescaler's input, in twelfths of a period for each cycle. The PLL multiplies the oscillator,
 * or half of it, by PDIV + 2, and PLLTM then divides that by 1, 1.5 or 2 (section 6.11). */
static uint64_t input_rate(const ocs_avr_board *board) {
    static const unsigned postscaled[] = {0, 12, 8, 6};
    const uint8_t *data = board->avr->data;
    unsigned choice = (data[PLLFRQ] & PLLFRQ_PLLTM) >> 4;
    if (choice == 0) {
        return TWELFTHS;
    }
    unsigned rate = postscaled[choice] * ((data[PLLFRQ] & PLLFRQ_PDIV) + 2u);
    rate /= data[PLLCSR] & PLLCSR_PINDIV ? 2 : 1;
    return data[PLLCSR] & PLLCSR_PLLE ? rate << board->clock.shift : 0;
}

/* In the same twelfths; 0 if the timer is stopped. */
static uint64_t tick_length(const uint8_t *data) {
    unsigned choice = data[TCCR4B] & TCCR4B_CS;
    return choice ? (uint64_t)TWELFTHS << (choice - 1) : 0;
}

static void catch_up(ocs_avr_board *board) {
    ocs_avr_fast_timer *timer = &board->fast_timer;
    uint64_t length = tick_length(board->avr->data);
    uint64_t reached = timer->prescaler + (board->avr->cycle - timer->cycle) * input_rate(board);
    if (length > 0) {
        count_ticks(board, reached / length - timer->prescaler / length);
    }
    timer->prescaler = reached % PRESCALER_TWELFTHS;
    timer->cycle = board->avr->cycle;
}

/* 0 if no interrupt can come. */
static avr_cycle_count_t cycles_to_event(const ocs_avr_board *board) {
    const ocs_avr_fast_timer *timer = &board->fast_timer;
    const uint8_t *data = board->avr->data;
    uint64_t length = tick_length(data), rate = input_rate(board);
    if (!(data[TIMSK4] & ALL_FLAGS) || length == 0 || rate == 0) {
        return 0;
    }
    uint64_t wait = ticks_to_event(timer, data[TIMSK4]) * length - timer->prescaler % length;
    return (wait + rate - 1) / rate;
}

static avr_cycle_count_t ring(avr_t *avr, avr_cycle_count_t cycle, void *board) {
    (void)cycle;
    catch_up(board);
    avr_cycle_count_t wait = cycles_to_event(board);
    return wait ? avr->cycle + wait : 0;
}

/* ---- What is not modelled ---- */

/* Bit 0 is the channel's inverted output, and bit 1 its true one. */
static unsigned outputs_of(const struct channel *channel, const uint8_t *data) {
    if ((data[TCCR4D] & TCCR4D_PWM6) && (data[TCCR4A] & channels[0].pwm_mask)) {
        return data[TCCR4E] >> channel->pwm6_shift & 3;
    }
    unsigned mode = data[channel->control] >> channel->com_shift & 3;
    return mode == 0 ? 0 : mode == 1 && (data[channel->control] & channel->pwm_mask) ? 3 : 2;
}

static void report_gaps(ocs_avr_board *board) {
    const uint8_t *data = board->avr->data;
    for (const struct channel *channel = channels; channel < CHANNELS_END; channel++) {
        for (unsigned i = 0; i < 2; i++) {
            ocs_pins wires = ocs_avr_targets(board, ocs_avr_pin_at(channel->pins, i));
            if ((outputs_of(channel, data) >> i & 1) && (wires & board->config.map.wired)) {
                ocs_avr_report_gap(board, "an output of Timer/Counter4 on a pin of the display");
            }
        }
    }
    if (data[TCCR4D] & TCCR4D_FAULTS) {
        ocs_avr_report_gap(board, "the fault protection of Timer/Counter4");
    }
    /* These two change only the times of its flags. */
    if ((data[TIMSK4] & ALL_FLAGS) && (data[TCCR4E] & TCCR4E_ENHC)) {
        ocs_avr_report_gap(board, "the enhanced compare mode of Timer/Counter4");
    }
    if ((data[TIMSK4] & ALL_FLAGS) && (data[PLLFRQ] & PLLFRQ_PLLTM) &&
        (data[PLLFRQ] & PLLFRQ_PINMUX)) {
        ocs_avr_report_gap(board, "Timer/Counter4 on a PLL that the RC oscillator feeds");
    }
}

/* ---- Registers ---- */

/* After any write. Only the PWM modes hold a compare value back until the next period. */
static void settle(ocs_avr_board *board) {
    ocs_avr_fast_timer *timer = &board->fast_timer;
    const uint8_t *data = board->avr->data;
    if (!is_pwm(data)) {
        load_compares(timer, data);
    }
    timer->is_falling &= has_two_slopes(data) && timer->count != 0;
    avr_cycle_count_t wait = cycles_to_event(board);
    if (wait) {
        avr_cycle_timer_register(board->avr, wait, ring, board);
    } else {
        avr_cycle_timer_cancel(board->avr, ring, board);
    }
}

/* The high bits of each 10-bit register go through TC4H (section 15.11). */
static void write_ten_bits(const ocs_avr_hook *hook, uint8_t value) {
    ocs_avr_board *board = hook->board;
    ocs_avr_fast_timer *timer = &board->fast_timer;
    uint16_t *target = hook->context;
    catch_up(board);
    *target = (board->avr->data[TC4H] << 8 | value) & MAX;
    timer->buffers[TOP] = timer->buffers[TOP] < LEAST_TOP ? LEAST_TOP : timer->buffers[TOP];
    timer->was_written |= target == &timer->count;
    settle(board);
}

static uint8_t read_ten_bits(avr_t *avr, avr_io_addr_t address, void *context) {
    (void)address;
    const uint16_t *source = context;
    catch_up(avr->custom.data);
    avr->data[TC4H] = (uint8_t)(*source >> 8);
    return (uint8_t)*source;
}

static void write_control(const ocs_avr_hook *hook, uint8_t value) {
    ocs_avr_board *board = hook->board;
    uint8_t *data = board->avr->data;
    catch_up(board);
    ocs_avr_pass_on(hook, value);
    if (hook->reg == &data[TCCR4A] || hook->reg == &data[TCCR4C]) {
        data[TCCR4A] = (data[TCCR4A] & ~(TCCR4A_COM | TCCR4A_FOC)) | (value & TCCR4A_COM);
        data[TCCR4C] = (data[TCCR4C] & ~(TCCR4A_COM | TCCR4C_FOC)) | (value & TCCR4A_COM);
    }
    if (data[TCCR4B] & TCCR4B_PSR) {
        data[TCCR4B] &= (uint8_t)~TCCR4B_PSR;
        board->fast_timer.prescaler = 0;
    }
    settle(board);
    report_gaps(board);
}

static void write_flags(const ocs_avr_hook *hook, uint8_t value) {
    catch_up(hook->board);
    *hook->reg &= (uint8_t)~ocs_avr_written_ones(hook->board, value);
}

static uint8_t read_flags(avr_t *avr, avr_io_addr_t address, void *board) {
    catch_up(board);
    return avr->data[address];
}

static void add_interrupt(ocs_avr_board *board, unsigned vector, unsigned bit) {
    ocs_avr_add_interrupt(
        board, vector,
        (ocs_avr_interrupt){.enable = ocs_avr_bit(TIMSK4, bit), .flag = ocs_avr_bit(TIFR4, bit)});
}

void ocs_avr_fast_timer_attach(ocs_avr_board *board) {
    static const avr_io_addr_t controls[] = {TCCR4A, TCCR4B, TCCR4C, TCCR4D,
                                             TCCR4E, TIMSK4, PLLCSR, PLLFRQ};
    ocs_avr_fast_timer *timer = &board->fast_timer;
    if (!board->family->has_fast_timer) {
        return;
    }
    add_interrupt(board, OVERFLOW_VECTOR, OVERFLOW_BIT);
    for (const struct channel *channel = channels; channel < CHANNELS_END; channel++) {
        add_interrupt(board, channel->vector, channel->flag_bit);
    }
    for (size_t i = 0; i < OCS_COUNT_OF(controls); i++) {
        ocs_avr_on_write(board, controls[i], write_control, NULL);
    }
    ocs_avr_on_write(board, board->family->clkpr, write_control, NULL); /* the PLL ignores it */
    for (size_t i = 0; i < OCS_COUNT_OF(timer->buffers); i++) {
        ocs_avr_on_write(board, OCR4A + i, write_ten_bits, &timer->buffers[i]);
        ocs_avr_on_read(board->avr, OCR4A + i, read_ten_bits, &timer->buffers[i]);
    }
    ocs_avr_on_write(board, TCNT4, write_ten_bits, &timer->count);
    ocs_avr_on_read(board->avr, TCNT4, read_ten_bits, &timer->count);
    ocs_avr_on_write(board, TIFR4, write_flags, NULL);
    ocs_avr_on_read(board->avr, TIFR4, read_flags, board);
}

void ocs_avr_fast_timer_reset(ocs_avr_board *board) {
    enum {
        RESET_PLLFRQ = 0x04 /* 48 MHz */
    };
    board->fast_timer = (ocs_avr_fast_timer){
        .cycle = board->avr->cycle, .compares[TOP] = UINT8_MAX, .buffers[TOP] = UINT8_MAX};
    if (board->family->has_fast_timer) {
        board->avr->data[PLLFRQ] = RESET_PLLFRQ;
    }
}
