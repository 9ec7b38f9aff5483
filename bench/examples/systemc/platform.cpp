// A virtual platform's processor fills an SSD1322's RAM over TLM-2.0, and reads some back. With the
// argument "bug", it forgets the command that opens RAM for writing.
#include <oledcosim/tlm_display.h>

#include <tlm_utils/simple_initiator_socket.h>

using namespace sc_core;
using bytes = std::vector<uint8_t>;

SC_MODULE(processor) {
    tlm_utils::simple_initiator_socket<processor> socket{"socket"};
    bool has_bug = false;
    bytes read_back;

    SC_CTOR(processor) {
        SC_THREAD(run);
    }

    bytes access(tlm::tlm_command command, uint64_t address, bytes data) {
        tlm::tlm_generic_payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(data.data());
        payload.set_data_length(data.size());
        payload.set_streaming_width(1);
        sc_time delay;
        socket->b_transport(payload, delay);
        sc_assert(payload.is_response_ok());
        wait(delay);
        return data;
    }

    void run() {
        access(tlm::TLM_WRITE_COMMAND, OCS_TLM_RESET, {0});
        if (!has_bug) {
            access(tlm::TLM_WRITE_COMMAND, OCS_TLM_COMMAND, {0x5C});
        }
        access(tlm::TLM_WRITE_COMMAND, OCS_TLM_DATA, bytes(480 * 128 / 2, 0x3C));
        access(tlm::TLM_WRITE_COMMAND, OCS_TLM_COMMAND, {0xAF, 0x5D}); // display on, read RAM
        read_back = access(tlm::TLM_READ_COMMAND, OCS_TLM_DATA, bytes(3));
        wait(200, SC_MS);
    }
};

int sc_main(int argc, char *argv[]) {
    processor cpu("cpu");
    cpu.has_bug = argc > 1 && std::string(argv[1]) == "bug";
    ocs_tlm_display oled("oled", "ssd1322", "8080", {"strict", "frame=platform.png"});
    cpu.socket(oled.socket);
    sc_start();

    if (cpu.read_back[1] != 0x3C || cpu.read_back[2] != 0x3C) { // the first read is a dummy
        ocs_display_add_finding(oled.display(), "expect.read", "RAM does not read back");
    }
    return oled.finish();
}
