/* /dev/spidevB.C: a controller with every mode, word size and clock rate. MISO is low. */
#include "linux/kernel/drivers.h"

#include <linux/spi/spidev.h>

/* Traffic goes at this rate until the program sets one. It is too slow to break a limit. */
#define SAFE_HERTZ 500000
/* Between CS# and the clock, and between transfers. */
#define GAP OCS_US

#define MODES (SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS)
/* The SPI core drops these where a controller lacks them. */
#define WIDE_MODES (SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD)
#define MAX_TRANSFERS (_IOC_SIZEMASK / sizeof(struct spi_ioc_transfer))

typedef struct controller {
    ocs_wires *wires;
    ocs_spidev settings;
    ocs_pins reach; /* the chip's pins that it drives */
    uint32_t default_hertz;
} controller;

static ocs_spidev *settings_of(ocs_kernel *kernel, const ocs_file *file) {
    ocs_spidev *settings = &kernel->spidevs[file->node.minor];
    settings->bits = settings->bits ? settings->bits : 8;
    return settings;
}

static controller controller_of(ocs_kernel *kernel, const ocs_file *file, bool is_connected) {
    ocs_pins pins = (OCS_PIN_SCLK | OCS_PIN_SDIN | OCS_PIN_CS) & ~kernel->board->map.wired;
    return (controller){&kernel->wires, *settings_of(kernel, file), is_connected ? pins : 0,
                        kernel->board->computer->spi_hertz};
}

static ocs_pins idle_clock(const controller *c) {
    return c->settings.mode & SPI_CPOL ? OCS_PIN_SCLK : 0;
}

static void drive(const controller *c, ocs_pins mask, ocs_pins levels, ocs_time duration) {
    ocs_wires_drive(c->wires, mask & c->reach, levels, 0);
    c->wires->time += duration;
}

/* With SPI_NO_CS and no line in its place, CS# can only be tied low. */
static void select_chip(const controller *c, bool is_selected) {
    uint32_t mode = c->settings.mode;
    bool is_high = !(mode & SPI_NO_CS) && is_selected == ((mode & SPI_CS_HIGH) != 0);
    drive(c, OCS_PIN_CS, is_high ? OCS_PIN_CS : 0, GAP);
}

static unsigned word_bits(const controller *c, const struct spi_ioc_transfer *transfer) {
    return transfer->bits_per_word ? transfer->bits_per_word : c->settings.bits;
}

static unsigned word_bytes(unsigned bits) {
    return bits > 16 ? 4 : (bits + 7) / 8;
}

/* Another device tree may give a slower rate, so this is no error. */
static void warn_of_default_rate(const controller *c) {
    ocs_session *session = c->wires->board.session;
    ocs_time limit = ocs_session_model(session)->margins[OCS_T_CYCLE].limit.time;
    ocs_time period = OCS_SECOND / c->default_hertz;
    if (c->reach & OCS_PIN_SCLK && period < limit) {
        ocs_finding finding = {
            .rule = OCS_RULE_TCYCLE,
            .severity = OCS_WARNING,
            .subject = OCS_SYMBOL_COUNT, /* apart from the model's own findings */
            .time = c->wires->time,
            .since = c->wires->time - period,
            .limit = limit,
            .format = "the program sets no SPI clock rate, so a Raspberry Pi asks for %d MHz: a "
                      "cycle of %t, below the limit of %t; here it was sent at %d kHz",
            .arguments = {{c->default_hertz / 1000000}, {period}, {limit}, {SAFE_HERTZ / 1000}},
            .fix = "Set the rate, with max_speed_hz in Python or SPI_IOC_WR_MAX_SPEED_HZ in C."};
        ocs_wires_settle(c->wires);
        ocs_session_add_finding(session, &finding);
    }
}

/* Libraries read the device tree's rate as they open the device, and name it in each transfer. */
static uint32_t choose_rate(const controller *c, const struct spi_ioc_transfer *transfer) {
    uint32_t asked = transfer->speed_hz ? transfer->speed_hz : c->settings.hertz;
    if (c->settings.hertz > 0 || (asked > 0 && asked != c->default_hertz)) {
        return asked;
    }
    if (transfer->len > 0) {
        warn_of_default_rate(c);
    }
    return SAFE_HERTZ;
}

/* `bytes` is NULL to send zeros. */
static void shift_out(const controller *c, const struct spi_ioc_transfer *transfer,
                      const uint8_t *bytes) {
    ocs_time hertz = choose_rate(c, transfer);
    ocs_time period = (OCS_SECOND + hertz - 1) / hertz;
    uint32_t mode = c->settings.mode;
    ocs_spi_shifter shifter = {.clock = OCS_PIN_SCLK & c->reach,
                               .data = OCS_PIN_SDIN & c->reach,
                               .format = {mode & SPI_CPOL, mode & SPI_CPHA, mode & SPI_LSB_FIRST},
                               .first_half = period / 2,
                               .second_half = period - period / 2};
    ocs_wires *wires = c->wires;
    unsigned bits = word_bits(c, transfer), size = word_bytes(bits);
    for (size_t at = 0; at < transfer->len; at += size) {
        uint32_t word = 0;
        if (bytes) {
            memcpy(&word, bytes + at, size);
        }
        wires->time =
            ocs_spi_load(&shifter, word, bits, wires->time) + transfer->word_delay_usecs * OCS_US;
        while (ocs_spi_is_busy(&shifter)) {
            ocs_spi_step step = ocs_spi_take_step(&shifter);
            ocs_board_drive(&wires->board, step.time, step.mask, step.levels, 0);
        }
    }
    wires->time += GAP + transfer->delay_usecs * OCS_US;
}

static bool is_valid(const controller *c, const struct spi_ioc_transfer *transfer) {
    unsigned bits = word_bits(c, transfer);
    return bits <= 32 && transfer->len % word_bytes(bits) == 0 &&
           !(transfer->tx_buf && transfer->tx_nbits > 1) &&
           !(transfer->rx_buf && transfer->rx_nbits > 1) &&
           !(transfer->tx_buf && transfer->rx_buf && (c->settings.mode & SPI_3WIRE));
}

/* `bytes` holds all that the transfers send, one after another. */
static bool send_message(ocs_kernel *kernel, const ocs_file *file,
                         const struct spi_ioc_transfer *transfers, size_t count,
                         const uint8_t *bytes) {
    controller c = controller_of(kernel, file, ocs_kernel_connects(kernel, file));
    for (size_t i = 0; i < count; i++) {
        if (!is_valid(&c, &transfers[i])) {
            return false;
        }
    }
    drive(&c, OCS_PIN_SCLK, idle_clock(&c), GAP);
    for (size_t i = 0; i < count; i++) {
        struct spi_ioc_transfer transfer = transfers[i];
        transfer.len = transfer.tx_buf || transfer.rx_buf ? transfer.len : 0;
        select_chip(&c, true);
        shift_out(&c, &transfer, transfer.tx_buf ? bytes : NULL);
        bytes += transfer.tx_buf ? transfer.len : 0;
        /* On the last transfer, cs_change keeps the chip selected. */
        if ((transfer.cs_change != 0) != (i + 1 == count)) {
            select_chip(&c, false);
        }
    }
    return true;
}

static int64_t refuse_for_size(ocs_kernel *kernel) {
    kernel->refused_messages++;
    return -EMSGSIZE;
}

static int64_t send_alone(ocs_kernel *kernel, const ocs_file *file, const uint8_t *bytes,
                          size_t count) {
    struct spi_ioc_transfer transfer = {.tx_buf = (uintptr_t)bytes, .len = (uint32_t)count};
    if (count > kernel->board->spidev_bufsiz) {
        return refuse_for_size(kernel);
    }
    return send_message(kernel, file, &transfer, 1, bytes) ? (int64_t)count : -EINVAL;
}

static int64_t spidev_write(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    return send_alone(kernel, file, bytes, count);
}

static int64_t spidev_read(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    memset(bytes, 0, kernel->board->spidev_bufsiz);
    return send_alone(kernel, file, bytes, count);
}

/* Each transfer begins at an aligned place in spidev's two buffers. */
static bool fits(const ocs_linux_board *board, const struct spi_ioc_transfer *transfers,
                 size_t count) {
    uint64_t total = 0, sent = 0, received = 0, unit = board->computer->dma_alignment;
    for (const struct spi_ioc_transfer *t = transfers; t < transfers + count; t++) {
        uint64_t room = (t->len + unit - 1) / unit * unit;
        total += t->len;
        sent += t->tx_buf ? room : 0;
        received += t->rx_buf ? room : 0;
    }
    return total <= INT32_MAX && sent <= board->spidev_bufsiz && received <= board->spidev_bufsiz;
}

static int64_t message_ioctl(ocs_kernel *kernel, const ocs_file *file, const ocs_caller *caller) {
    struct spi_ioc_transfer transfers[MAX_TRANSFERS];
    size_t size = _IOC_SIZE(caller->call.code), count = size / sizeof *transfers;
    if (size % sizeof *transfers != 0) {
        return -EINVAL;
    }
    if (!ocs_caller_get(caller, transfers, size)) {
        return -EFAULT;
    }
    if (!fits(kernel->board, transfers, count)) {
        return refuse_for_size(kernel);
    }
    uint64_t total = 0, sent = 0;
    for (const struct spi_ioc_transfer *t = transfers; t < transfers + count; t++) {
        uint32_t sends = t->tx_buf ? t->len : 0;
        total += t->len;
        if (!ocs_caller_fetch(caller, t->tx_buf, kernel->bytes + sent, sends)) {
            return -EFAULT;
        }
        sent += sends;
    }
    if (count > 0 && !send_message(kernel, file, transfers, count, kernel->bytes)) {
        return -EINVAL;
    }
    memset(kernel->bytes, 0, kernel->board->spidev_bufsiz);
    for (const struct spi_ioc_transfer *t = transfers; t < transfers + count; t++) {
        ocs_caller_store(caller, t->rx_buf, kernel->bytes, t->rx_buf ? t->len : 0);
    }
    return (int64_t)total;
}

static int64_t set_mode(ocs_kernel *kernel, const ocs_file *file, uint32_t mode) {
    if (mode & ~(uint32_t)(MODES | WIDE_MODES)) {
        return -EINVAL;
    }
    settings_of(kernel, file)->mode = mode & MODES;
    controller c = controller_of(kernel, file, ocs_linux_board_reaches(kernel->board, file->node));
    drive(&c, OCS_PIN_SCLK, idle_clock(&c), 0);
    return 0;
}

static int64_t write_setting(ocs_kernel *kernel, const ocs_file *file, const ocs_caller *caller) {
    ocs_spidev *settings = settings_of(kernel, file);
    uint32_t value = 0;
    if (!ocs_caller_get(caller, &value, _IOC_SIZE(caller->call.code))) {
        return -EFAULT;
    }
    switch (caller->call.code) {
    case SPI_IOC_WR_LSB_FIRST:
        return set_mode(kernel, file,
                        (settings->mode & ~(uint32_t)SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0));
    case SPI_IOC_WR_BITS_PER_WORD:
        settings->bits = value <= 32 ? (uint8_t)value : settings->bits;
        return value <= 32 ? 0 : -EINVAL;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        settings->hertz = value > 0 ? value : settings->hertz;
        return value > 0 ? 0 : -EINVAL;
    default:
        return set_mode(kernel, file, value);
    }
}

static int64_t spidev_ioctl(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    const ocs_spidev *settings = settings_of(kernel, file);
    uint32_t code = caller->call.code;
    uint32_t hertz = settings->hertz ? settings->hertz : kernel->board->computer->spi_hertz;
    switch (code) {
    case SPI_IOC_RD_MODE:
    case SPI_IOC_RD_MODE32:
        return ocs_caller_put(caller, &settings->mode, _IOC_SIZE(code));
    case SPI_IOC_RD_LSB_FIRST:
        return ocs_caller_put(caller, &(uint8_t){(settings->mode & SPI_LSB_FIRST) != 0}, 1);
    case SPI_IOC_RD_BITS_PER_WORD:
        return ocs_caller_put(caller, &settings->bits, sizeof settings->bits);
    case SPI_IOC_RD_MAX_SPEED_HZ:
        return ocs_caller_put(caller, &hertz, sizeof hertz);
    case SPI_IOC_WR_MODE:
    case SPI_IOC_WR_MODE32:
    case SPI_IOC_WR_LSB_FIRST:
    case SPI_IOC_WR_BITS_PER_WORD:
    case SPI_IOC_WR_MAX_SPEED_HZ:
        return write_setting(kernel, file, caller);
    default:
        return (code & ~IOCSIZE_MASK) == _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0)
                   ? message_ioctl(kernel, file, caller)
                   : -ENOTTY;
    }
}

/* The rate goes back to the device tree's when the last user leaves. The mode stays. */
static void spidev_release(ocs_kernel *kernel, ocs_file *file) {
    for (const ocs_file *other = kernel->files; other < kernel->files + kernel->file_count;
         other++) {
        if (other != file && other->driver == file->driver &&
            other->node.minor == file->node.minor) {
            return;
        }
    }
    kernel->spidevs[file->node.minor].hertz = 0;
}

const ocs_driver ocs_spidev_driver = {
    .read = spidev_read, .write = spidev_write, .ioctl = spidev_ioctl, .release = spidev_release};
