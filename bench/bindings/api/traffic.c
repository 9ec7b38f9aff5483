/* Traffic from drivers, through a bus master, and from simulators, as edges. */
#include "api/display.h"

#include <stdlib.h>
#include <string.h>

#define SAME_PIN(name) ((int)OCS_IO_##name == (int)OCS_PIN_##name)
_Static_assert(SAME_PIN(D) && SAME_PIN(SCLK) && SAME_PIN(SDIN) && SAME_PIN(CS) && SAME_PIN(DC) &&
                   SAME_PIN(RES) && SAME_PIN(E) && SAME_PIN(RW) && SAME_PIN(CL) && SAME_PIN(VDD) &&
                   SAME_PIN(VCC) && SAME_PIN(VBAT),
               "pins cross the API unchanged");

enum {
    ALL_PINS = (OCS_PIN_VBAT << 1) - 1
};

#define REFUSE(display, status, ...)                                                               \
    (ocs_api_fail((display), (status), __VA_ARGS__), ocs_api_spoil((display), (status)), (status))

/* Takes the time from the session, and turns a call's `false` into its cause. */
static ocs_status conclude(ocs_display *display, bool went_on) {
    display->time = ocs_session_time(display->session);
    if (went_on) {
        return OCS_OK;
    }
    if (display->master && ocs_master_out_of_time(display->master)) {
        return REFUSE(display, OCS_E_TIME, "simulated time has run out");
    }
    return ocs_api_fail(display, OCS_E_MISMATCH, "the two models disagree: see the findings");
}

ocs_status ocs_api_begin(ocs_display *display) {
    if (display->has_levels) {
        return OCS_OK;
    }
    display->master = ocs_master_open(display->session);
    if (!display->master) {
        return REFUSE(display, OCS_E_MEMORY, "out of memory");
    }
    display->has_levels = true;
    if (display->clock_millihertz) {
        ocs_master_set_clock(display->master, display->clock_millihertz);
    }
    return conclude(display, ocs_master_wait(display->master, display->time));
}

/* ---- For drivers ---- */

static ocs_status prepare(ocs_display *display, const char *call, unsigned buses,
                          bool arguments_hold) {
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    ocs_bus bus = display->setup.model.bus;
    if (!arguments_hold) {
        return REFUSE(display, OCS_E_ARGUMENT, "%s: an argument is NULL or out of range", call);
    }
    if (!(buses >> bus & 1)) {
        return REFUSE(display, OCS_E_BUS, "%s: the display's bus is %s", call, ocs_bus_name(bus));
    }
    if (display->has_levels && !display->master) {
        return REFUSE(display, OCS_E_STATE, "%s: ocs_display_set_pins_at drives this display",
                      call);
    }
    return ocs_api_begin(display);
}

static bool is_acknowledging(const ocs_display *display) {
    return display->setup.model.bus == OCS_BUS_I2C && display->has_levels &&
           (ocs_session_outputs(display->session) & OCS_OUTPUTS_ACK);
}

/* SDA is low while either side pulls it. */
static bool move_pins(ocs_display *display, ocs_pins mask) {
    bool acknowledged = is_acknowledging(display);
    ocs_pins levels = display->pins & ~(acknowledged ? (ocs_pins)OCS_PIN_SDA : 0);
    return ocs_master_set_pins(display->master, mask, levels) &&
           (acknowledged == is_acknowledging(display) || move_pins(display, OCS_PIN_SDA));
}

ocs_status ocs_display_set_port(ocs_display *display, uint32_t mask, uint32_t levels) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, (mask & ~(uint32_t)ALL_PINS) == 0);
    if (status != OCS_OK) {
        return status;
    }
    display->pins = (display->pins & ~mask) | (levels & mask);
    /* The change falls in the middle, clear of the transfers before and after it. */
    ocs_time before = display->pin_time / 2;
    return conclude(display, ocs_master_wait(display->master, before) && move_pins(display, mask) &&
                                 ocs_master_wait(display->master, display->pin_time - before));
}

ocs_status ocs_display_set_pin(ocs_display *display, uint32_t pins, int level) {
    return ocs_display_set_port(display, pins, level ? pins : 0);
}

ocs_status ocs_display_get_port(ocs_display *display, uint32_t *levels) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, levels != NULL);
    if (status != OCS_OK) {
        return status;
    }
    *levels = ocs_master_pins(display->master);
    ocs_drive drive = ocs_session_drive(display->session, display->time);
    if (ocs_bus_is_parallel(display->setup.model.bus) && drive.state != OCS_DRIVE_RELEASED) {
        uint8_t data = drive.state == OCS_DRIVE_VALID ? drive.byte : (uint8_t)~drive.byte;
        *levels = (*levels & ~(uint32_t)OCS_PIN_D) | data;
    }
    return OCS_OK;
}

/* After a transfer of the master's, which leaves the pins where it chooses. */
static ocs_status conclude_transfer(ocs_display *display, bool went_on) {
    display->pins = ocs_master_pins(display->master);
    return conclude(display, went_on);
}

static ocs_status clock_out(ocs_display *display, const char *call, unsigned buses,
                            const uint8_t *bytes, size_t count) {
    ocs_status status = prepare(display, call, buses, bytes || !count);
    if (status != OCS_OK || !count) {
        return status;
    }
    return conclude_transfer(display, ocs_master_clock_out(display->master, bytes, count));
}

ocs_status ocs_display_spi_write(ocs_display *display, const uint8_t *bytes, size_t count) {
    return clock_out(display, __func__, OCS_ON_SPI, bytes, count);
}

ocs_status ocs_display_parallel_write(ocs_display *display, const uint8_t *bytes, size_t count) {
    return clock_out(display, __func__, OCS_ON_PARALLEL, bytes, count);
}

ocs_status ocs_display_parallel_read(ocs_display *display, uint8_t *bytes, size_t count) {
    ocs_status status = prepare(display, __func__, OCS_ON_PARALLEL, bytes || !count);
    if (status != OCS_OK || !count) {
        return status;
    }
    return conclude_transfer(display, ocs_master_clock_in(display->master, bytes, count));
}

static ocs_status prepare_i2c(ocs_display *display, const char *call, unsigned address,
                              bool has_bytes) {
    return prepare(display, call, OCS_ON_I2C, has_bytes && address <= UINT8_MAX);
}

/* An address that was shifted already, such as 78h, goes out as a controller would send it. */
static ocs_status send_i2c(ocs_display *display, unsigned address, const uint8_t *bytes,
                           size_t count) {
    ocs_status status = conclude_transfer(
        display, ocs_master_i2c(display->master, (uint8_t)(address << 1), bytes, count, true));
    if (status == OCS_OK && !ocs_master_was_acknowledged(display->master)) {
        return ocs_api_fail(display, OCS_E_NACK, "address %02Xh was not acknowledged", address);
    }
    return status;
}

ocs_status ocs_display_i2c_write(ocs_display *display, unsigned address, const uint8_t *bytes,
                                 size_t count) {
    ocs_status status = prepare_i2c(display, __func__, address, bytes || !count);
    return status == OCS_OK ? send_i2c(display, address, bytes, count) : status;
}

ocs_status ocs_display_i2c_write_register(ocs_display *display, unsigned address, uint8_t control,
                                          const uint8_t *bytes, size_t count) {
    ocs_status status =
        prepare_i2c(display, __func__, address, (bytes || !count) && count < SIZE_MAX);
    if (status != OCS_OK) {
        return status;
    }
    uint8_t *joined = malloc(count + 1);
    if (!joined) {
        return REFUSE(display, OCS_E_MEMORY, "out of memory");
    }
    joined[0] = control;
    if (count) {
        memcpy(joined + 1, bytes, count);
    }
    status = send_i2c(display, address, joined, count + 1);
    free(joined);
    return status;
}

ocs_status ocs_display_write(ocs_display *display, int is_data, const uint8_t *bytes,
                             size_t count) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, bytes || !count);
    if (status != OCS_OK || !count) {
        return status;
    }
    return conclude_transfer(display, ocs_master_write(display->master, is_data, bytes, count, 1));
}

ocs_status ocs_display_read(ocs_display *display, int is_data, uint8_t *bytes, size_t count) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, bytes || !count);
    if (status != OCS_OK || !count) {
        return status;
    }
    return conclude_transfer(display, ocs_master_read(display->master, is_data, bytes, count));
}

ocs_status ocs_display_reset(ocs_display *display) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, true);
    return status == OCS_OK ? conclude_transfer(display, ocs_master_reset(display->master, -1))
                            : status;
}

static ocs_status delay(ocs_display *display, uint64_t count, ocs_time unit) {
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    if (count > (uint64_t)((OCS_TIME_MAX - display->time) / unit)) {
        return REFUSE(display, OCS_E_TIME, "the delay ends past the limit of 53 days");
    }
    return ocs_display_advance_to(display, display->time + (ocs_time)count * unit);
}

ocs_status ocs_display_delay_ns(ocs_display *display, uint64_t nanoseconds) {
    return delay(display, nanoseconds, OCS_NS);
}

ocs_status ocs_display_delay_us(ocs_display *display, uint64_t microseconds) {
    return delay(display, microseconds, OCS_US);
}

ocs_status ocs_display_delay_ms(ocs_display *display, uint64_t milliseconds) {
    return delay(display, milliseconds, OCS_MS);
}

ocs_status ocs_display_set_clock(ocs_display *display, uint32_t hertz) {
    ocs_status status = prepare(display, __func__, OCS_ON_ALL, true);
    if (status == OCS_OK && hertz) {
        ocs_master_set_clock(display->master, hertz * UINT64_C(1000));
    } else if (status == OCS_OK) {
        ocs_master_default_timing(display->master);
    }
    return status;
}

/* ---- For simulators ---- */

ocs_status ocs_display_set_pins_at(ocs_display *display, int64_t time_ps, uint32_t levels) {
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    if (display->master) {
        return REFUSE(display, OCS_E_STATE, "%s: the drivers' calls drive this display", __func__);
    }
    if (time_ps < display->time || time_ps > OCS_TIME_MAX) {
        return REFUSE(display, OCS_E_TIME, "%s: %lld ps is %s", __func__, (long long)time_ps,
                      time_ps < display->time ? "in the past" : "past the limit of 53 days");
    }
    display->has_levels = true;
    display->pins = levels & ALL_PINS;
    return conclude(display, ocs_session_edge(display->session, time_ps, display->pins));
}

uint32_t ocs_display_pins(const ocs_display *display) {
    return display ? display->pins : 0;
}

ocs_status ocs_display_advance_to(ocs_display *display, int64_t time_ps) {
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK || time_ps < display->time) {
        return status;
    }
    if (time_ps > OCS_TIME_MAX) {
        return REFUSE(display, OCS_E_TIME, "%s: the time is past the limit of 53 days", __func__);
    }
    if (!display->has_levels) {
        display->time = time_ps;
        return OCS_OK;
    }
    return conclude(display, display->master
                                 ? ocs_master_wait(display->master, time_ps - display->time)
                                 : ocs_session_advance(display->session, time_ps));
}

int64_t ocs_display_time_ps(const ocs_display *display) {
    return display ? display->time : 0;
}

ocs_status ocs_display_outputs_at(ocs_display *display, int64_t time_ps,
                                  ocs_display_outputs *outputs) {
    static const uint8_t states[] = {[OCS_DRIVE_RELEASED] = OCS_DATA_RELEASED,
                                     [OCS_DRIVE_UNDEFINED] = OCS_DATA_UNDEFINED,
                                     [OCS_DRIVE_VALID] = OCS_DATA_VALID};
    ocs_status status = ocs_api_check_running(display);
    if (status != OCS_OK) {
        return status;
    }
    if (!outputs) {
        return ocs_api_fail(display, OCS_E_ARGUMENT, "%s: outputs is NULL", __func__);
    }
    *outputs = (ocs_display_outputs){.next_change_ps = OCS_NO_CHANGE};
    if (time_ps < display->time || time_ps > OCS_TIME_MAX) {
        return ocs_api_fail(display, OCS_E_TIME, "%s: the time is out of range", __func__);
    }
    if (display->has_levels) {
        ocs_drive drive = ocs_session_drive(display->session, time_ps);
        ocs_scan scan = ocs_session_scan(display->session);
        *outputs = (ocs_display_outputs){
            .next_change_ps = drive.until == OCS_TIME_MAX ? OCS_NO_CHANGE : drive.until,
            .data_state = states[drive.state],
            .data = drive.byte,
            .ack = is_acknowledging(display),
            .fr = scan.fr,
            .gpio_driven = scan.gpio_driven,
            .gpio_level = scan.gpio_level};
    }
    return OCS_OK;
}
