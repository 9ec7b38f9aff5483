// The display at its pins, as a SystemC module. See docs/systemc.md.
//
//     ocs_sc_display oled("oled", "ssd1306", "spi4", {"picture=out.png"});
//     oled.cs_n(cs_n), oled.dc(dc), oled.res_n(res_n), oled.sclk(sclk), oled.sdin(sdin);
//     sc_start();
//     return oled.finish();
#ifndef OLEDCOSIM_SC_DISPLAY_H
#define OLEDCOSIM_SC_DISPLAY_H

#include <oledcosim/sc_base.h>

#include <algorithm>
#include <array>

class ocs_sc_display : public ocs_sc_base {
  public:
    template <typename Interface>
    using optional_port = sc_core::sc_port<Interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
    using input = optional_port<sc_core::sc_signal_in_if<bool>>;

    // Bind the pins of your bus. Left open, CS# and R/W# are low and the rest are idle.
    input cs_n{"cs_n"}, dc{"dc"}, res_n{"res_n"}, sclk{"sclk"}, sdin{"sdin"}, scl{"scl"};
    input e{"e"}, rw{"rw"}, wr_n{"wr_n"}, rd_n{"rd_n"}, vdd{"vdd"}, vcc{"vcc"}, vbat{"vbat"};
    // For an sc_signal_resolved, on which Z is high.
    optional_port<sc_core::sc_signal_inout_if<sc_dt::sc_logic>> sda{"sda"};
    // For an sc_signal_rv<8>; if the host never reads, an sc_signal will do.
    optional_port<sc_core::sc_signal_inout_if<sc_dt::sc_lv<8>>> d{"d"};

    SC_HAS_PROCESS(ocs_sc_display);

    // The options are those of ocs_display_open.
    ocs_sc_display(const sc_core::sc_module_name &module_name, const char *chip, const char *bus,
                   const std::vector<std::string> &options = {})
        : ocs_sc_base(module_name, chip, bus, options), bus_(bus) {
        open_levels_ = ocs_display_pins(display_) & ~(bus_ == "6800" ? OCS_IO_RW : 0) &
                       ~(bus_ == "i2c" ? 0 : OCS_IO_CS);
        SC_METHOD(sample);
        for (const wire &pin : wires()) {
            sensitive << *pin.port;
        }
        sensitive << sda << d << wake_;
    }

  private:
    struct wire {
        input *port;
        uint32_t bit;
        const char *needed_by; // buses
    };

    std::array<wire, 13> wires() {
        return {{{&cs_n, OCS_IO_CS, ""},
                 {&dc, OCS_IO_DC, "6800 8080 spi4"},
                 {&res_n, OCS_IO_RES, ""},
                 {&sclk, OCS_IO_SCLK, "spi4 spi3"},
                 {&sdin, OCS_IO_SDIN, "spi4 spi3"},
                 {&scl, OCS_IO_SCL, "i2c"},
                 {&e, OCS_IO_E, "6800"},
                 {&rw, OCS_IO_RW, ""},
                 {&wr_n, OCS_IO_WR, "8080"},
                 {&rd_n, OCS_IO_RD, ""},
                 {&vdd, OCS_IO_VDD, ""},
                 {&vcc, OCS_IO_VCC, ""},
                 {&vbat, OCS_IO_VBAT, ""}}};
    }

    void require(sc_core::sc_port_base &port, const std::string &buses) const {
        if (port.bind_count() == 0 && buses.find(bus_) != std::string::npos) {
            report_unusable("the " + bus_ + " bus needs the port " + port.basename());
        }
    }

    void end_of_elaboration() override {
        for (const wire &pin : wires()) {
            require(*pin.port, pin.needed_by);
        }
        require(sda, "i2c");
        require(d, "6800 8080");
        tick_ = std::max(sc_core::sc_get_time_resolution(), from_ps(1));
    }

    // X and Z on D count as low.
    uint32_t read_pins() {
        uint32_t levels = open_levels_;
        auto set = [&](uint32_t bit, bool high) { levels = high ? levels | bit : levels & ~bit; };
        for (const wire &pin : wires()) {
            if (pin.port->size() != 0) {
                set(pin.bit, (*pin.port)->read());
            }
        }
        if (sda.size() != 0) {
            set(OCS_IO_SDA, !is_acknowledging_ && sda->read() != sc_dt::SC_LOGIC_0);
        }
        for (int bit = 0; d.size() != 0 && bit < 8; bit++) {
            set(1U << bit, d->read()[bit] == sc_dt::SC_LOGIC_1);
        }
        return levels;
    }

    // All delta cycles of one instant make one edge, which is passed on a tick later. This is
    // the only process, since a resolved signal counts each process as a driver.
    void sample() {
        const int64_t now = to_ps(sc_core::sc_time_stamp());
        if (is_finished_) {
            return;
        }
        if (is_pending_ && now != pending_at_) {
            pass_edge_on();
        }
        drive();
        const uint32_t levels = read_pins();
        if (levels != levels_ || pending_at_ < 0) {
            levels_ = levels;
            pending_at_ = now;
            is_pending_ = true;
        }
        if (is_pending_) {
            wake_.notify(tick_);
        }
    }

    void pass_edge_on() {
        is_pending_ = false;
        ocs_display_set_pins_at(display_, pending_at_, levels_);
        report_findings();
    }

    void catch_up() override {
        if (is_pending_) {
            pass_edge_on();
        }
        ocs_sc_base::catch_up();
    }

    // Read data comes a tick before tACC, so that a host which samples at the limit sees it.
    void drive() {
        const int64_t now = to_ps(sc_core::sc_time_stamp()), tick = to_ps(tick_);
        ocs_display_outputs outputs = {OCS_NO_CHANGE, OCS_DATA_RELEASED, 0, 0, 0, 0, 0};
        ocs_display_outputs_at(display_, now, &outputs);
        if (outputs.data_state == OCS_DATA_UNDEFINED) {
            ocs_display_outputs_at(display_, now + tick, &outputs);
        }
        if (outputs.next_change_ps != OCS_NO_CHANGE) {
            const int64_t lead = outputs.data_state == OCS_DATA_UNDEFINED ? tick : 0;
            wake_.notify(std::max(tick_, from_ps(outputs.next_change_ps - lead - now)));
        }
        write_outputs(outputs);
    }

    // Only what the chip drives or has just let go, so that a plain signal can have another writer.
    void write_outputs(const ocs_display_outputs &outputs) {
        if (is_acknowledging_ != (outputs.ack != 0)) {
            is_acknowledging_ = !is_acknowledging_;
            sda->write(is_acknowledging_ ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
        }
        if (outputs.data_state == OCS_DATA_VALID) {
            d->write(outputs.data);
        } else if (outputs.data_state == OCS_DATA_UNDEFINED) {
            d->write("XXXXXXXX");
        } else if (is_driving_) {
            d->write("ZZZZZZZZ");
        }
        is_driving_ = outputs.data_state != OCS_DATA_RELEASED;
    }

    std::string bus_;
    uint32_t open_levels_ = 0, levels_ = 0;
    int64_t pending_at_ = -1;
    bool is_pending_ = false, is_acknowledging_ = false, is_driving_ = false;
    sc_core::sc_time tick_;
    sc_core::sc_event wake_;
};

#endif
