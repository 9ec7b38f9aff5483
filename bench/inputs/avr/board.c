/* Sets simavr up, keeps it quiet, and runs it. */
#include "avr/board.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <avr_watchdog.h>
#include <fcntl.h>
#include <sim_core_decl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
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
#endif

/* All that an instruction can address: simavr carries out a wild access before it reports it. */
#define DATA_SPACE (1u << 16)
#define FLASH_SPACE ((1u << 24) + 4096)

avr_io_t *ocs_avr_next_unit(avr_t *avr, avr_io_t *unit, const char *kind) {
    unit = unit ? unit->next : avr->io_port;
    while (unit && strcmp(unit->kind, kind) != 0) {
        unit = unit->next;
    }
    return unit;
}

void ocs_avr_on_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t handler, void *context) {
    avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}

void ocs_avr_on_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *context) {
    avr->io[AVR_DATA_TO_IO(address)].r.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].r.param = context;
}

/* The log is the only sign of an invalid opcode. */
static void watch_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)level;
    (void)arguments;
    ocs_avr_board *board = avr ? avr->custom.data : NULL;
    if (board && strstr(format, "Invalid Opcode")) {
        board->crash = "an invalid opcode";
    } else if (board && strstr(format, "Invalid write address")) {
        board->crash = "a write outside RAM";
    } else if (board && strstr(format, "Invalid read address")) {
        board->crash = "a read outside RAM";
    }
}

/* In place of simavr's, which waits in real time. */
static void before_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)cycles;
    ocs_avr_wires_poll(avr->custom.data);
}

static void after_reset(avr_io_t *hook) {
    ocs_avr_board *board = (ocs_avr_board *)hook;
    ocs_avr_spi_attach(board);
    ocs_avr_twi_attach(board);
    for (avr_io_t *unit = NULL; (unit = ocs_avr_next_unit(board->avr, unit, "uart"));) {
        ((avr_uart_t *)unit)->flags = 0; /* no printing, and no real-time waits */
    }
}

static const avr_kind_t *find_kind(const char *mcu, ocs_error *error) {
    ocs_fail(error, "simavr has no MCU called '%s'; give --mcu one of", mcu);
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < OCS_COUNT_OF((*kind)->names) && (*kind)->names[i]; i++) {
            if (strcasecmp(mcu, (*kind)->names[i]) == 0) {
                error->text[0] = '\0';
                return *kind;
            }
            ocs_fail_more(error, " %s", (*kind)->names[i]);
        }
    }
    return NULL;
}

/* For some cores avr_init prints to standard output, past the log. */
static void init_quietly(avr_t *avr) {
    fflush(stdout);
    int kept = dup(STDOUT_FILENO), sink = open("/dev/null", O_WRONLY);
    bool diverted = kept >= 0 && sink >= 0 && dup2(sink, STDOUT_FILENO) >= 0;
    avr_init(avr);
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
    if (firmware->flash_size > avr->flashend + 1 || firmware->eeprom_size > avr->e2end + 1) {
        return ocs_fail(error, "the firmware does not fit the %s", avr->mmcu);
    }
    if (!widen(&avr->data, avr->ramend + 1u, DATA_SPACE) ||
        !widen(&avr->flash, avr->flashend + 3, FLASH_SPACE)) {
        return ocs_fail_memory(error);
    }
    memcpy(avr->flash, firmware->flash, firmware->flash_size);
    avr->pc = avr->reset_pc = firmware->entry;
    avr_eeprom_desc_t eeprom = {.ee = (uint8_t *)firmware->eeprom, .size = firmware->eeprom_size};
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    return true;
}

static bool build(ocs_avr_board *board, const ocs_avr_config *config, ocs_error *error) {
    const avr_kind_t *kind = find_kind(config->mcu, error);
    if (!kind) {
        return false;
    }
    avr_global_logger_set(watch_log);
    avr_t *avr = board->avr = kind->make();
    init_quietly(avr);
    avr->frequency = config->hertz;
    avr->custom.data = board;
    avr->sleep = before_sleep;
    board->reset_hook = (avr_io_t){.kind = "board", .reset = after_reset};
    avr_register_io(avr, &board->reset_hook);
    after_reset(&board->reset_hook);

    board->exit_loop = config->firmware->exit_loop;
    board->wiring = config->wiring;
    ocs_avr_pinout pinout = ocs_avr_pinout_of(avr->mmcu);
    return load(avr, config->firmware, error) &&
           ocs_avr_wiring_complete(&board->wiring, config->bus, &pinout, error) &&
           ocs_avr_wires_attach(board, &pinout, error);
}

void ocs_avr_name_pins(ocs_avr_board *board, const char **sources) {
    for (unsigned place = 0; place < OCS_PIN_COUNT; place++) {
        ocs_avr_pin pin = board->wiring.source[place];
        if (board->wiring.wired >> place & 1u) {
            snprintf(board->pin_names[place], sizeof board->pin_names[place], "P%c%c", pin.port,
                     '0' + pin.bit);
            sources[place] = board->pin_names[place];
        }
    }
}

ocs_avr_board *ocs_avr_open(const ocs_avr_config *config, ocs_error *error) {
    ocs_avr_board *board = calloc(1, sizeof *board);
    if (!(board ? build(board, config, error) : ocs_fail_memory(error))) {
        ocs_avr_close(board);
        return NULL;
    }
    return board;
}

void ocs_avr_close(ocs_avr_board *board) {
    if (board && board->avr) {
        avr_terminate(board->avr);
        free(board->avr);
    }
    free(board);
}

/* A jump to itself that no interrupt and no watchdog will end. */
static bool is_halted(avr_t *avr) {
    if (avr->sreg[S_I] || avr->flash[avr->pc] != 0xFF || avr->flash[avr->pc + 1] != 0xCF) {
        return false;
    }
    avr_watchdog_t *watchdog = (avr_watchdog_t *)ocs_avr_next_unit(avr, NULL, "watchdog");
    return !watchdog || !avr_regbit_get(avr, watchdog->wde);
}

/* Runs one instruction, and says why the run is over or gives NULL. */
static const char *step(ocs_avr_board *board) {
    avr_t *avr = board->avr;
    avr_flashaddr_t pc = avr->pc;
    int state = avr_run(avr);
    if (state == cpu_Crashed && !board->crash) {
        board->crash = "a jump past the end of flash";
    }
    if (!ocs_avr_wires_poll(board)) {
        return "was stopped by a mismatch";
    }
    if (board->crash) {
        avr->pc = pc;
        return "crashed";
    }
    if (state == cpu_Done) {
        return "slept with interrupts off";
    }
    if (avr->pc == pc && is_halted(avr)) {
        return pc && pc == board->exit_loop ? "exited" : "halted with interrupts off";
    }
    return NULL;
}

/* The units go on without the core. */
static void drain(ocs_avr_board *board) {
    while (board->spi.busy || board->twi.action != OCS_TWI_NOTHING) {
        board->avr->cycle++;
        avr_cycle_timer_process(board->avr);
    }
}

static void judge_ending(ocs_avr_board *board) {
    const avr_t *avr = board->avr;
    int status = (int16_t)(avr->data[24] | avr->data[25] << 8); /* exit()'s argument */
    if (board->crash) {
        ocs_session_report(board->session, OCS_RULE_EXPECT_STATE, 0,
                           "the firmware crashed at address 0x%x: %s", avr->pc, board->crash);
    } else if (board->exit_loop && avr->pc == board->exit_loop && status != 0) {
        ocs_session_report(board->session, OCS_RULE_EXPECT_STATE, 0,
                           "the firmware exited with status %d", status);
    }
}

/* Past the limit, a frame that is being sent gets a second to finish. */
static bool is_over(const ocs_avr_board *board, ocs_time limit) {
    ocs_time time = ocs_avr_time(board, board->avr->cycle);
    return time - board->wires.changed_at >= OCS_MS || time >= limit + OCS_SECOND;
}

ocs_avr_summary ocs_avr_run(ocs_avr_board *board, ocs_session *session, ocs_time limit) {
    avr_t *avr = board->avr;
    board->session = session;
    ocs_avr_wires_begin(board);
    avr_cycle_count_t last = (avr_cycle_count_t)((double)limit * avr->frequency / OCS_SECOND);
    const char *ending = NULL;
    while (!ending && (avr->cycle < last || !is_over(board, limit))) {
        ending = step(board);
    }
    if (ending) {
        drain(board);
    }
    ocs_avr_wires_end(board);
    judge_ending(board);
    return (ocs_avr_summary){ending ? ending : "reached the time limit", avr->cycle,
                             board->lost_bytes};
}
