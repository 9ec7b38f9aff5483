/* The SPI master, bit by bit. */
#include "avr/board.h"

enum {
    SPCR_CPHA = 1 << 2,
    SPCR_CPOL = 1 << 3,
    SPCR_MSTR = 1 << 4,
    SPCR_DORD = 1 << 5,
    SPCR_SPE = 1 << 6,
    SPSR_SPI2X = 1 << 0,
    SPSR_WCOL = 1 << 6,
    STEPS = 16 /* half periods */
};

uint8_t ocs_avr_spi_control(const ocs_avr_board *board) {
    uint8_t control = board->spi.unit ? board->avr->data[board->spi.unit->r_spcr] : 0;
    return (control & SPCR_SPE) && (control & SPCR_MSTR) ? control : 0;
}

bool ocs_avr_spi_clock(const ocs_avr_spi *spi, uint8_t control) {
    return ((control & SPCR_CPOL) != 0) != spi->clock_active;
}

/* In every mode a bit starts with its data and has its sampling edge in the middle. */
static avr_cycle_count_t shift(avr_t *avr, avr_cycle_count_t cycle, void *context) {
    ocs_avr_board *board = context;
    ocs_avr_spi *spi = &board->spi;
    spi->busy = spi->step < STEPS && ocs_avr_spi_control(board);
    spi->clock_active = spi->busy && (spi->step % 2 == 0) == ((spi->control & SPCR_CPHA) != 0);
    if (spi->busy) {
        unsigned bit = spi->step / 2;
        spi->mosi = spi->byte >> (spi->control & SPCR_DORD ? bit : 7 - bit) & 1;
    } else if (spi->step == STEPS) {
        avr_raise_interrupt(avr, &spi->unit->spi);
    }
    spi->step++;
    ocs_avr_wires_update(board, cycle);
    return spi->busy ? cycle + spi->half_period : 0;
}

static void clear_flags(avr_t *avr, avr_spi_t *unit) {
    avr_clear_interrupt(avr, &unit->spi);
    avr->data[unit->r_spsr] &= (uint8_t)~SPSR_WCOL;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    static const unsigned half_periods[] = {2, 8, 32, 64}; /* by SPR1:0 */
    ocs_avr_board *board = context;
    ocs_avr_spi *spi = &board->spi;
    if (spi->busy) {
        avr->data[spi->unit->r_spsr] |= SPSR_WCOL;
        board->lost_bytes++;
        return;
    }
    clear_flags(avr, spi->unit);
    spi->control = ocs_avr_spi_control(board);
    if (spi->control) {
        spi->busy = true;
        spi->byte = value;
        spi->step = 0;
        spi->half_period =
            half_periods[spi->control & 3] >> (avr->data[spi->unit->r_spsr] & SPSR_SPI2X);
        avr_cycle_timer_register(avr, 1, shift, board);
    }
    avr->data[address] = 0;
}

/* The chip has no serial output, so MISO reads as 0. */
static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context) {
    ocs_avr_board *board = context;
    clear_flags(avr, board->spi.unit);
    return avr->data[address];
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)context;
    avr->data[address] = (avr->data[address] & ~SPSR_SPI2X) | (value & SPSR_SPI2X);
}

void ocs_avr_spi_attach(ocs_avr_board *board) {
    avr_t *avr = board->avr;
    avr_spi_t *unit = (avr_spi_t *)ocs_avr_next_unit(avr, NULL, "spi");
    board->spi = (ocs_avr_spi){.unit = unit};
    if (unit) {
        ocs_avr_on_write(avr, unit->r_spdr, write_data, board);
        ocs_avr_on_read(avr, unit->r_spdr, read_data, board);
        ocs_avr_on_write(avr, unit->r_spsr, write_status, board);
    }
}
