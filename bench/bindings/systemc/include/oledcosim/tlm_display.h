// The display as a loosely timed TLM-2.0 target, for virtual platforms. See docs/systemc.md.
#ifndef OLEDCOSIM_TLM_DISPLAY_H
#define OLEDCOSIM_TLM_DISPLAY_H

#include <oledcosim/sc_base.h>

#include <tlm>
#include <tlm_utils/simple_target_socket.h>

// Every byte of a payload goes to the one register, in one transfer on the chip's bus.
constexpr uint64_t OCS_TLM_COMMAND = 0x0; // D/C# low; a read gives the status
constexpr uint64_t OCS_TLM_DATA = 0x4;    // D/C# high
constexpr uint64_t OCS_TLM_RESET = 0x8;   // any write is a legal RES# pulse
constexpr uint64_t OCS_TLM_I2C = 0x100;   // plus a 7-bit address: a raw write, with control bytes

template <unsigned BusWidth> class ocs_tlm_display_of : public ocs_sc_base {
  public:
    tlm_utils::simple_target_socket<ocs_tlm_display_of, BusWidth> socket{"socket"};

    // The options are those of ocs_display_open; "clock=8MHz" sets the rate of the chip's bus.
    ocs_tlm_display_of(const sc_core::sc_module_name &module_name, const char *chip,
                       const char *bus, const std::vector<std::string> &options = {})
        : ocs_sc_base(module_name, chip, bus, options) {
        socket.register_b_transport(this, &ocs_tlm_display_of::b_transport);
    }

  private:
    // A transfer starts at the initiator's local time, or when the one before it ends. The delay
    // grows to its end.
    void b_transport(tlm::tlm_generic_payload &payload, sc_core::sc_time &delay) {
        const sc_core::sc_time &now = sc_core::sc_time_stamp();
        ocs_display_advance_to(display_, to_ps(now + delay));
        payload.set_response_status(transfer(payload));
        const int64_t later = ocs_display_time_ps(display_) - to_ps(now + delay);
        if (later > 0) {
            delay += from_ps(later);
        }
        report_findings();
    }

    tlm::tlm_response_status transfer(tlm::tlm_generic_payload &payload) {
        const uint64_t address = payload.get_address();
        const bool is_port = address == OCS_TLM_COMMAND || address == OCS_TLM_DATA;
        const bool is_i2c = address >= OCS_TLM_I2C && address < OCS_TLM_I2C + 0x80;
        uint8_t *bytes = payload.get_data_ptr();
        const size_t count = payload.get_data_length();

        if (!is_port && !is_i2c && address != OCS_TLM_RESET) {
            return tlm::TLM_ADDRESS_ERROR_RESPONSE;
        }
        if (payload.get_byte_enable_ptr() != nullptr) {
            return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
        }
        if (payload.is_read()) {
            return is_port ? respond(ocs_display_read(display_, address != 0, bytes, count))
                           : tlm::TLM_COMMAND_ERROR_RESPONSE;
        }
        if (!payload.is_write()) {
            return tlm::TLM_OK_RESPONSE;
        }
        if (is_i2c) {
            return respond(ocs_display_i2c_write(display_, address - OCS_TLM_I2C, bytes, count));
        }
        return respond(is_port ? ocs_display_write(display_, address != 0, bytes, count)
                               : ocs_display_reset(display_));
    }

    static tlm::tlm_response_status respond(ocs_status status) {
        return status == OCS_OK       ? tlm::TLM_OK_RESPONSE
               : status == OCS_E_NACK ? tlm::TLM_ADDRESS_ERROR_RESPONSE
                                      : tlm::TLM_GENERIC_ERROR_RESPONSE;
    }
};

using ocs_tlm_display = ocs_tlm_display_of<32>;

#endif
