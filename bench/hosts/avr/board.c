/* Puts the MCU together from simavr's core and the units of this folder. */
#include "avr/board.h"

#include <avr_eeprom.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef OCS_SANITIZE
#include <sanitizer/lsan_interface.h>

/* simavr never frees its IRQ tables. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void) {
    return "leak:libsimavr";
}

__attribute__((visibility("default"))) const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}

/* Matching a suppression takes far longer than a short run, so the usual leaks need none. */
#define LEAKING(call) (__lsan_disable(), (call), __lsan_enable())
#else
#define LEAKING(call) (call)
#endif

/* All that an instruction can address: simavr carries out a wild access before it reports it. */
#define DATA_SPACE (1u << 16)
#define FLASH_SPACE ((1u << 24) + 4096)
#define LPM_SPACE (1u << 16)

avr_io_t *ocs_avr_next_unit(avr_t *avr, avr_io_t *unit, const char *kind) {
    unit = unit ? unit->next : avr->io_port;
    while (unit && strcmp(unit->kind, kind) != 0) {
        unit = unit->next;
    }
    return unit;
}

static void call_hook(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)avr;
    (void)address;
    const ocs_avr_hook *hook = context;
    hook->write(hook, value);
}

void ocs_avr_on_write(ocs_avr_board *board, avr_io_addr_t address, ocs_avr_writer *write,
                      void *context) {
    if (address == 0) {
        return;
    }
    avr_t *avr = board->avr;
    for (const ocs_avr_hook *hook = board->hooks; hook < board->hooks + board->hook_count; hook++) {
        if (hook->reg == &avr->data[address] && hook->write == write && hook->context == context) {
            return;
        }
    }
    if (board->hook_count == OCS_AVR_MAX_HOOKS) {
        abort(); /* their number is fixed by the MCU, never by the firmware */
    }
    unsigned io = AVR_DATA_TO_IO(address);
    ocs_avr_hook *hook = &board->hooks[board->hook_count++];
    *hook = (ocs_avr_hook){board, context,         &avr->data[address],
                           write, avr->io[io].w.c, avr->io[io].w.param};
    avr->io[io].w.c = call_hook;
    avr->io[io].w.param = hook;
}

void ocs_avr_pass_on(const ocs_avr_hook *hook, uint8_t value) {
    avr_t *avr = hook->board->avr;
    if (hook->next) {
        hook->next(avr, (avr_io_addr_t)(hook->reg - avr->data), value, hook->next_context);
    } else {
        *hook->reg = value;
    }
}

void ocs_avr_write(avr_t *avr, avr_io_addr_t address, uint8_t value) {
    unsigned io = AVR_DATA_TO_IO(address);
    avr->io[io].w.c(avr, address, value, avr->io[io].w.param);
}

void ocs_avr_write_pin_control(const ocs_avr_hook *hook, uint8_t value) {
    if (*hook->reg != value) {
        *hook->reg = value;
        ocs_avr_unsettle(hook->board);
    }
}

void ocs_avr_on_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *context) {
    avr->io[AVR_DATA_TO_IO(address)].r.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].r.param = context;
}

void ocs_avr_put_serial(ocs_avr_board *board, uint8_t byte) {
    if (board->config.serial) {
        fputc(byte, board->config.serial);
        board->serial_line_is_open = byte != '\n';
    }
}

void ocs_avr_catch_up(ocs_avr_board *board) {
    ocs_avr_shift_until(board, &board->spi.shifter, board->avr->cycle);
    for (size_t i = 0; i < board->usart_count; i++) {
        ocs_avr_shift_until(board, &board->usarts[i].shifter, board->avr->cycle);
    }
    ocs_avr_twi_catch_up(board, board->avr->cycle);
}

void ocs_avr_settle(ocs_avr_board *board) {
    if (board->config.recording) {
        ocs_avr_trial_await_spi(board);
    }
    ocs_avr_catch_up(board);
    board->is_unsettled = false;
    board->mux.lent = board->mux.taken = 0;
    ocs_avr_spi_claim(board);
    for (size_t i = 0; i < board->usart_count; i++) {
        ocs_avr_usart_claim(&board->usarts[i]);
    }
    ocs_avr_twi_claim(board);
    do {
        ocs_avr_ports_drive(board);
        ocs_avr_wires_update(board, board->avr->cycle);
        ocs_avr_ports_sense(board);
    } while (ocs_avr_usi_follow(board));
}

void ocs_avr_reset(ocs_avr_board *board) {
    ocs_avr_clock_reset(board);
    avr_reset(board->avr);
    if (board->family->clkpr) {
        board->avr->data[board->family->clkpr] = (uint8_t)board->clock.shift;
    }
    ocs_avr_errata_reset(board);
    ocs_avr_calls_reset(board);
    board->spi.is_busy = board->is_asleep = false;
    board->spi.seen_flags = 0;
    ocs_spi_abort(&board->spi.shifter);
    for (size_t i = 0; i < board->usart_count; i++) {
        ocs_avr_usart_reset(&board->usarts[i]);
    }
    ocs_avr_twi_reset(board);
    ocs_avr_usi_reset(&board->usi);
    ocs_avr_fast_timer_reset(board);
    ocs_avr_unsettle(board);
}

static void drop_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr;
    (void)level;
    (void)format;
    (void)arguments;
}

/* For some cores avr_init prints to standard output, past the log. */
static void init_quietly(avr_t *avr) {
    avr_global_logger_set(drop_log);
    fflush(stdout);
    int kept = dup(STDOUT_FILENO), sink = open("/dev/null", O_WRONLY);
    bool diverted = kept >= 0 && sink >= 0 && dup2(sink, STDOUT_FILENO) >= 0;
    LEAKING(avr_init(avr));
    fflush(stdout);
    if (diverted) {
        dup2(kept, STDOUT_FILENO);
    }
    close(kept);
    close(sink);
}

static bool widen(uint8_t **memory, size_t size, size_t space) {
    uint8_t *wide = calloc(space, 1);
    if (wide) {
        memcpy(wide, *memory, size);
        free(*memory);
        *memory = wide;
    }
    return wide != NULL;
}

static bool load(avr_t *avr, const ocs_avr_firmware *firmware, ocs_error *error) {
    uint32_t flash_size = avr->flashend + 1;
    if (firmware->flash_size > flash_size || firmware->eeprom_size > avr->e2end + 1) {
        return ocs_fail(error, "the firmware does not fit the %s", avr->mmcu);
    }
    if (!widen(&avr->data, avr->ramend + 1u, DATA_SPACE) ||
        !widen(&avr->flash, flash_size, FLASH_SPACE)) {
        return ocs_fail_memory(error);
    }
    /* LPM ignores the address bits that the flash does not need. */
    for (uint32_t at = 0; at == 0 || at < LPM_SPACE; at += flash_size) {
        memcpy(avr->flash + at, firmware->flash, flash_size);
    }
    avr->pc = avr->reset_pc = firmware->entry;
    avr_eeprom_desc_t eeprom = {.ee = (uint8_t *)firmware->eeprom, .size = firmware->eeprom_size};
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    return true;
}

static bool build(ocs_avr_board *board, ocs_error *error) {
    ocs_avr_config *config = &board->config;
    avr_t *avr = board->avr = ocs_avr_make_core(config->mcu.kind);
    if (!avr) {
        return ocs_fail_memory(error);
    }
    init_quietly(avr);
    avr->custom.data = board;
    board->family = config->mcu.family;
    board->scheme = ocs_avr_pin_scheme(config->bus, config->arduino);
    if (!config->recording) {
        ocs_avr_wire_units(&config->map, config->bus, board->family);
    }
    if (!load(avr, config->firmware, error) ||
        !(config->recording || ocs_pin_map_check(&config->map, &board->scheme, error)) ||
        !ocs_avr_ports_attach(board, error)) {
        return false;
    }
    ocs_avr_clock_attach(board);
    ocs_avr_errata_attach(board);
    ocs_avr_spi_attach(board);
    ocs_avr_usarts_attach(board);
    ocs_avr_twi_attach(board);
    ocs_avr_usi_attach(board);
    ocs_avr_fast_timer_attach(board);
    ocs_avr_watchdog_attach(board);
    ocs_avr_usb_attach(board);
    ocs_avr_gaps_attach(board);
    ocs_avr_reset(board);
    ocs_avr_set(board, avr->reset_flags.porf, true);
    return ocs_avr_inputs_attach(board, error);
}

void ocs_avr_set_up(ocs_avr_board *board, ocs_setup *setup) {
    ocs_pin_map_set_up(&board->config.map, &board->scheme, &board->pin_names, setup);
    setup->has_cpu = true;
}

ocs_avr_board *ocs_avr_open(const ocs_avr_config *config, ocs_error *error) {
    ocs_avr_board *board = calloc(1, sizeof *board);
    if (!board) {
        ocs_fail_memory(error);
        return NULL;
    }
    board->config = *config;
    if (!build(board, error)) {
        ocs_avr_close(board);
        return NULL;
    }
    return board;
}

void ocs_avr_close(ocs_avr_board *board) {
    if (board && board->avr) {
        avr_global_logger_set(drop_log);
        avr_terminate(board->avr);
        free(board->avr);
    }
    free(board);
}
