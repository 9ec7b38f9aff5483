/* What the files of this folder share.
 *
 * simavr gives the instructions, the memories, most timers and the ADC, and errata.c corrects it.
 * Its serial units pass whole bytes after a fixed delay, so those here take over their registers
 * and shift each bit, with the shifters of engine/board. wires.c joins them and the ports into the
 * MCU's pins.
 *
 * Nothing is looked at after every instruction. A write that may move a pin marks the board as
 * unsettled, and a unit's edges are worked out when it ends or when something else happens. */
#ifndef OCS_AVR_BOARD_H
#define OCS_AVR_BOARD_H

#include "avr/avr.h"
#include "board/i2c_shifter.h"
#include "board/place_log.h"

#include <avr_adc.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <avr_usb.h>
#include <avr_watchdog.h>
#include <sim_avr.h>

#define OCS_AVR_MAX_PORTS 12
#define OCS_AVR_MAX_TIMERS 6
#define OCS_AVR_MAX_VECTORS 80
#define OCS_AVR_MAX_HOOKS 256
#define OCS_AVR_MAX_GAPS 16

/* Stands before whatever handled the writes to a register until then. */
typedef struct ocs_avr_hook ocs_avr_hook;
typedef void ocs_avr_writer(const ocs_avr_hook *hook, uint8_t value);
struct ocs_avr_hook {
    ocs_avr_board *board;
    void *context;
    uint8_t *reg;
    ocs_avr_writer *write;
    avr_io_write_t next;
    void *next_context;
};

/* What comes at a time, whatever the MCU's clock does. */
typedef enum ocs_avr_alarm {
    OCS_ALARM_INPUT,
    OCS_ALARM_WATCHDOG,
    OCS_ALARM_USB,
    OCS_ALARM_LIMIT,
    OCS_ALARM_COUNT
} ocs_avr_alarm;

#define OCS_AVR_NO_ALARM INT64_MAX

typedef struct ocs_avr_clock {
    uint64_t period, remainder; /* a second, divided by the oscillator's rate */
    unsigned shift;             /* CLKPR divides by 2 to this power */
    avr_cycle_count_t epoch;    /* when the rate last changed or the clock stood still */
    ocs_time epoch_time;
    bool is_stopped, has_told_of_fuse;
    avr_cycle_count_t unlocked_until;
    ocs_time alarms[OCS_ALARM_COUNT], next_alarm;
    avr_cycle_count_t alarm_cycle;
} ocs_avr_clock;

typedef struct ocs_avr_port {
    avr_ioport_t *unit;
    ocs_pins targets[8];
    uint8_t wired, timer_inputs; /* the pins with targets; those that simavr's timers follow */
    uint8_t direction, output;   /* DDR and PORT when last settled, with the USI's say */
    uint8_t forced, forced_high; /* by --input */
    uint8_t levels;
    struct {
        avr_io_addr_t mask_register;
        uint8_t pins, shift, vector;
    } change; /* its pin change interrupt */
} ocs_avr_port;

typedef struct ocs_avr_interrupt {
    avr_regbit_t enable, flag;
    bool is_sticky;    /* its handler must clear the flag */
    bool is_requested; /* stands for a flag that it lacks */
    /* For INTn. */
    ocs_avr_port *port;
    uint8_t pin_mask;
    avr_regbit_t sense[2];
} ocs_avr_interrupt;

typedef struct ocs_avr_timer {
    avr_timer_t *unit;
    const char *modes;        /* a letter for each value of the WGM bits: see errata.c */
    bool counts_down;         /* in its present mode */
    avr_io_read_t read_count; /* simavr's handler */
} ocs_avr_timer;

/* The ATmega32U4's Timer/Counter4, as it stood at `cycle`. */
typedef struct ocs_avr_fast_timer {
    avr_cycle_count_t cycle;
    uint64_t prescaler; /* in twelfths of a period of its input */
    uint16_t count;
    uint16_t buffers[4], compares[4]; /* OCR4A to OCR4D as written, and as they act */
    bool is_falling;
    bool was_written; /* the count, since the last tick: that is no match */
} ocs_avr_fast_timer;

typedef struct ocs_avr_spi {
    avr_spi_t *unit;         /* NULL if the MCU has none */
    ocs_spi_shifter shifter; /* it counts cycles */
    bool is_busy;
    uint8_t seen_flags; /* at the last read of SPSR */
} ocs_avr_spi;

typedef struct ocs_avr_usart {
    ocs_avr_board *board;
    avr_uart_t *unit;
    ocs_spi_shifter shifter;   /* it counts cycles */
    uint8_t format, rate_high; /* UCSRC and UBRRH, which may share an address */
    bool is_busy;
    uint8_t buffer;
    unsigned received;
} ocs_avr_usart;

typedef struct ocs_avr_twi {
    avr_twi_t *unit;         /* NULL if the MCU has none */
    ocs_pins scl, sda;       /* the wires that its pins are on */
    ocs_i2c_shifter shifter; /* it counts cycles, and is on the unit's own SCL and SDA */
    ocs_pins pulls_low;      /* of those two */
    avr_cycle_count_t end;   /* of the shifter's action */
    bool owns_bus, address_is_next, is_reading;
    uint16_t out, in; /* a byte and its acknowledge bit */
} ocs_avr_twi;

typedef struct ocs_avr_usi {
    uint8_t *control, *status, *data; /* NULL if the MCU has no USI */
    ocs_avr_port *port;
    uint8_t clock_pin, in_pin, out_pin; /* as masks */
    uint8_t seen;                       /* the port's levels */
    bool latch, holds_clock, holds_data, counts_strobes, copies_data;
    avr_cycle_count_t opens_at;
} ocs_avr_usi;

/* Who drives the MCU's pins. Each mask is in terms of the wires that they are on. */
typedef struct ocs_avr_mux {
    ocs_pins is_output, port_is_high;
    ocs_pins lent, taken; /* to a unit: if DDR makes it an output, and whatever DDR says */
    ocs_pins unit_is_high;
} ocs_avr_mux;

/* Zeroed, it is none. */
typedef struct ocs_avr_call {
    uint32_t address; /* of the call, or of the instruction that an interrupt put off */
    uint16_t caller;  /* the slot of the call before; or 0 */
    uint8_t size;     /* of the call's instruction */
    bool is_interrupt;
} ocs_avr_call;

/* A call's slot is the stack pointer just after it. */
typedef struct ocs_avr_calls {
    uint16_t innermost;
    bool is_executing;
    avr_flashaddr_t last_executed;
    avr_cycle_count_t moved_at; /* the end of the latest call or return */
    ocs_place_log log;
    ocs_avr_call notes[UINT16_MAX + 1];
} ocs_avr_calls;

#define OCS_AVR_TRIAL_WIRES 32

/* The wires of a run with no display. */
typedef struct ocs_avr_trial {
    unsigned wire_count;
    uint8_t pins[OCS_AVR_TRIAL_WIRES]; /* the recording's number for the pin on each */
    ocs_pins low, pushed;              /* those that the MCU drives low, and high */
} ocs_avr_trial;

struct ocs_avr_board {
    avr_io_t wdr_hook; /* first, so that simavr's pointer to it is one to the board */
    avr_t *avr;
    avr_cycle_count_t until; /* instructions run on to this cycle; 0 asks for attention now */
    bool is_unsettled, may_interrupt, is_asleep;
    ocs_avr_config config;
    const ocs_avr_family *family;
    ocs_session *session;
    ocs_avr_clock clock;

    ocs_avr_port ports[OCS_AVR_MAX_PORTS];
    ocs_avr_interrupt interrupts[OCS_AVR_MAX_VECTORS]; /* by vector */
    ocs_avr_timer timers[OCS_AVR_MAX_TIMERS];
    ocs_avr_usart usarts[OCS_AVR_MAX_USARTS];
    ocs_avr_hook hooks[OCS_AVR_MAX_HOOKS];
    size_t port_count, vector_count, timer_count, usart_count, hook_count;
    ocs_avr_fast_timer fast_timer;
    ocs_avr_spi spi;
    ocs_avr_twi twi;
    ocs_avr_usi usi;
    avr_watchdog_t *watchdog;
    avr_cycle_count_t watchdog_unlocked_until;
    avr_usb_t *usb;
    unsigned usb_step;
    avr_adc_t *adc;
    ocs_host_pin adc_pins[64]; /* by the MUX bits */

    const char *ending, *crash;
    avr_cycle_count_t next_poll;        /* when to look for a signal and for findings that wait */
    const char *gaps[OCS_AVR_MAX_GAPS]; /* those that have been reported */
    size_t gap_count;
    char obstacle[160]; /* what the firmware does that would explain a silent bus */
    uint64_t lost_bytes;
    uint8_t unanswered;
    bool serial_line_is_open, was_unanswered[OCS_I2C_ADDRESSES];
    ocs_pin_scheme scheme;
    ocs_pin_names pin_names;
    ocs_avr_mux mux;
    ocs_board wires;
    ocs_avr_trial trial;
    ocs_avr_calls calls;
};

/* ---- board.c ---- */

/* The next of simavr's units of that kind after `unit`, or the first if it is NULL. */
avr_io_t *ocs_avr_next_unit(avr_t *avr, avr_io_t *unit, const char *kind);
/* Does nothing for address 0, or if that very hook is there already. */
void ocs_avr_on_write(ocs_avr_board *board, avr_io_addr_t address, ocs_avr_writer *write,
                      void *context);
/* Does with a write what would have been done without the hook. */
void ocs_avr_pass_on(const ocs_avr_hook *hook, uint8_t value);
/* Writes a register as an instruction would. */
void ocs_avr_write(avr_t *avr, avr_io_addr_t address, uint8_t value);
/* Stores the value, and marks the board as unsettled. */
ocs_avr_writer ocs_avr_write_pin_control;
/* Replaces simavr's handler. NULL makes the register plain memory. */
void ocs_avr_on_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *context);
void ocs_avr_reset(ocs_avr_board *board);
/* Lets the units send the edges that were due by now. */
void ocs_avr_catch_up(ocs_avr_board *board);
/* Carries what has been written to the pins. */
void ocs_avr_settle(ocs_avr_board *board);
void ocs_avr_put_serial(ocs_avr_board *board, uint8_t byte);

static inline void ocs_avr_unsettle(ocs_avr_board *board) {
    board->is_unsettled = true;
    board->until = 0;
}

/* simavr's own accessors go through its checks for a debugger. Register 0 stands for none. */
static inline bool ocs_avr_is_set(const ocs_avr_board *board, avr_regbit_t bit) {
    return bit.reg && (board->avr->data[bit.reg] >> bit.bit & bit.mask);
}

static inline void ocs_avr_set(ocs_avr_board *board, avr_regbit_t bit, bool is_set) {
    uint8_t *reg = &board->avr->data[bit.reg];
    if (bit.reg) {
        *reg = (uint8_t)((*reg & ~(1u << bit.bit)) | is_set << bit.bit);
    }
}

static inline avr_regbit_t ocs_avr_bit(unsigned address, unsigned bit) {
    return (avr_regbit_t){.reg = address & 0x1FF, .bit = bit & 7, .mask = 1};
}

static inline ocs_pins ocs_avr_replace(ocs_pins levels, ocs_pins pins, bool high) {
    return high ? levels | pins : levels & ~pins;
}

/* Has the shifter send a byte from `cycle` on. Gives the cycle at which the byte ends. */
static inline avr_cycle_count_t ocs_avr_shift_byte(ocs_spi_shifter *shifter, uint8_t byte,
                                                   unsigned half_period, avr_cycle_count_t cycle) {
    shifter->first_half = shifter->second_half = half_period;
    return (avr_cycle_count_t)ocs_spi_load(shifter, byte, 8, (int64_t)cycle);
}

/* ---- calls.c ---- */

void ocs_avr_calls_begin(ocs_avr_board *board);
void ocs_avr_calls_reset(ocs_avr_board *board);
/* After the instruction at `pc`, which may have been a call or a return. */
void ocs_avr_calls_follow(ocs_avr_board *board, avr_flashaddr_t pc, unsigned opcode);
/* Once the return address is pushed, and before the jump to the vector. */
void ocs_avr_calls_interrupt(ocs_avr_board *board);
/* Fills an empty trail with where the firmware is now. */
void ocs_avr_take_trail(const ocs_avr_board *board, ocs_trail *trail);
/* The next finding that is added is the present instruction's. */
void ocs_avr_blame_here(ocs_avr_board *board);

/* ---- clock.c ---- */

void ocs_avr_clock_attach(ocs_avr_board *board);
void ocs_avr_clock_reset(ocs_avr_board *board);
void ocs_avr_set_alarm(ocs_avr_board *board, ocs_avr_alarm alarm, ocs_time time);
/* Clears and gives one whose time has come, or OCS_ALARM_COUNT. */
ocs_avr_alarm ocs_avr_take_alarm(ocs_avr_board *board);
/* Time passes to the next alarm, with no cycle. */
void ocs_avr_stop_clock(ocs_avr_board *board);

/* For a cycle since the epoch. */
static inline ocs_time ocs_avr_time(const ocs_avr_board *board, avr_cycle_count_t cycle) {
    const ocs_avr_clock *clock = &board->clock;
    uint64_t ticks = (cycle - clock->epoch) << clock->shift, hertz = board->config.hertz;
    uint64_t elapsed = ticks * clock->period;
    if (clock->remainder) {
        elapsed += ticks / hertz * clock->remainder + ticks % hertz * clock->remainder / hertz;
    }
    return clock->epoch_time + (ocs_time)elapsed;
}

static inline ocs_time ocs_avr_now(const ocs_avr_board *board) {
    return ocs_avr_time(board, board->avr->cycle);
}

/* ---- errata.c ---- */

/* NULL if out of memory. */
avr_t *ocs_avr_make_core(const avr_kind_t *kind);
/* After the ports are attached, and before the units. */
void ocs_avr_errata_attach(ocs_avr_board *board);
void ocs_avr_errata_reset(ocs_avr_board *board);
/* Runs instructions until something needs attention, and gives the address of the last. */
avr_flashaddr_t ocs_avr_execute(ocs_avr_board *board);
/* What a write puts into a register of strobes or of flags that a 1 clears. */
uint8_t ocs_avr_written_ones(const ocs_avr_board *board, uint8_t value);
void ocs_avr_add_interrupt(ocs_avr_board *board, unsigned vector, ocs_avr_interrupt interrupt);
/* After a write that may have enabled one. */
void ocs_avr_look_for_interrupts(ocs_avr_board *board);
/* Sets the interrupt's flag. */
void ocs_avr_raise(ocs_avr_board *board, unsigned vector);
/* Between instructions: enters the handler of the first interrupt that is due. */
void ocs_avr_serve_interrupts(ocs_avr_board *board);
/* Raises the interrupts of pins whose levels have changed. */
void ocs_avr_sense_pins(ocs_avr_board *board, const ocs_avr_port *port, uint8_t changed);

/* ---- gaps.c ---- */

void ocs_avr_gaps_attach(ocs_avr_board *board);
/* Reports, once, that the firmware uses something that is not modelled. `name` must last. */
void ocs_avr_report_gap(ocs_avr_board *board, const char *name);
/* Keeps the first: it follows "the firmware" in a sentence. */
void ocs_avr_note_obstacle(ocs_avr_board *board, const char *format, ...) OCS_PRINTF(2, 3);
/* Whether `bit` of the power reduction register has stopped the unit of that name. */
bool ocs_avr_is_powered_down(ocs_avr_board *board, avr_regbit_t bit, const char *unit);

/* ---- ports.c and inputs.c ---- */

bool ocs_avr_ports_attach(ocs_avr_board *board, ocs_error *error);
/* NULL if the MCU lacks it. */
ocs_avr_port *ocs_avr_port_named(ocs_avr_board *board, int name);
/* The wires that a pin is on. */
ocs_pins ocs_avr_targets(ocs_avr_board *board, ocs_host_pin pin);
/* From the registers to the wires, and then from the wires and the inputs to the levels. */
void ocs_avr_ports_drive(ocs_avr_board *board);
void ocs_avr_ports_sense(ocs_avr_board *board);

bool ocs_avr_inputs_attach(ocs_avr_board *board, ocs_error *error);
void ocs_avr_inputs_ring(ocs_avr_board *board);

/* ---- trial.c, for a config with a recording ---- */

/* Gives wires to those pins of the port, and to the pins of the serial units, that have none. */
void ocs_avr_trial_wire(ocs_avr_board *board, ocs_avr_port *port, unsigned bits);
void ocs_avr_trial_wire_units(ocs_avr_board *board);
/* Lets the SPI unit end its byte, so that a CS# or D/C# that moves too soon still shows its role.
 */
void ocs_avr_trial_await_spi(ocs_avr_board *board);
void ocs_avr_trial_drive(ocs_avr_board *board, ocs_time time, ocs_pins is_output, ocs_pins high);

/* ---- wires.c ---- */

void ocs_avr_wires_begin(ocs_avr_board *board);
/* After a port or a unit has moved its pins at `cycle`. */
void ocs_avr_wires_update(ocs_avr_board *board, avr_cycle_count_t cycle);
/* Puts on the wires the steps of a unit's shifter that are due by `cycle`. */
void ocs_avr_shift_until(ocs_avr_board *board, ocs_spi_shifter *shifter, avr_cycle_count_t cycle);
/* The levels that the MCU reads now on the wires `inputs`. */
ocs_pins ocs_avr_wires_sample(ocs_avr_board *board, ocs_pins inputs);
/* A finding at the present time, after the edges that led up to it. */
void ocs_avr_wires_report(ocs_avr_board *board, ocs_finding finding);
/* The same as a note, whatever the severity of its rule. */
void ocs_avr_wires_note(ocs_avr_board *board, ocs_finding finding);

/* ---- The units. `claim` tells the wires which pins a unit has, as its registers stand. ---- */

void ocs_avr_spi_attach(ocs_avr_board *board);
void ocs_avr_spi_claim(ocs_avr_board *board);

void ocs_avr_usarts_attach(ocs_avr_board *board);
void ocs_avr_usart_reset(ocs_avr_usart *usart);
void ocs_avr_usart_claim(ocs_avr_usart *usart);

void ocs_avr_twi_attach(ocs_avr_board *board);
void ocs_avr_twi_reset(ocs_avr_board *board);
void ocs_avr_twi_claim(ocs_avr_board *board);
void ocs_avr_twi_catch_up(ocs_avr_board *board, avr_cycle_count_t cycle);

void ocs_avr_usi_attach(ocs_avr_board *board);
void ocs_avr_usi_reset(ocs_avr_usi *usi);
/* Changes DDR and PORT of the USI's port to what its pins really do. */
void ocs_avr_usi_override(const ocs_avr_usi *usi, uint8_t *direction, uint8_t *output);
/* Takes the port's new levels. True if the USI has moved a pin in answer. */
bool ocs_avr_usi_follow(ocs_avr_board *board);

void ocs_avr_fast_timer_attach(ocs_avr_board *board);
void ocs_avr_fast_timer_reset(ocs_avr_board *board);

void ocs_avr_watchdog_attach(ocs_avr_board *board);
void ocs_avr_watchdog_ring(ocs_avr_board *board);

void ocs_avr_usb_attach(ocs_avr_board *board);
void ocs_avr_usb_ring(ocs_avr_board *board);

#endif
