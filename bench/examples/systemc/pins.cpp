// A pin-level SPI host draws stripes on an SSD1306. With the argument "bug", D/C# moves on to the
// next byte as soon as the last clock has risen.
#include <oledcosim/sc_display.h>

using namespace sc_core;

SC_MODULE(spi_host) {
    sc_signal<bool> cs_n{"cs_n", true}, dc{"dc"}, res_n{"res_n"}, sclk{"sclk"}, sdin{"sdin"};
    bool has_bug = false;

    SC_CTOR(spi_host) {
        SC_THREAD(run);
    }

    void send(bool is_data, uint8_t byte) {
        dc = is_data;
        for (int bit = 7; bit >= 0; bit--) {
            sclk = false;
            sdin = (byte >> bit & 1) != 0;
            wait(50, SC_NS);
            sclk = true;
            wait(has_bug && bit == 0 ? 10 : 50, SC_NS);
        }
    }

    void run() {
        wait(10, SC_US);
        res_n = true;
        wait(10, SC_US);
        cs_n = false;
        for (uint8_t command : {0x8D, 0x14, 0x20, 0x00}) { // charge pump, horizontal addressing
            send(false, command);
        }
        for (int index = 0; index < 1024; index++) {
            send(true, index % 8 < 4 ? 0xFF : 0x00);
        }
        send(false, 0xAF); // display on
        cs_n = true;
        wait(100, SC_MS);
    }
};

int sc_main(int argc, char *argv[]) {
    spi_host host("host");
    host.has_bug = argc > 1 && std::string(argv[1]) == "bug";
    ocs_sc_display oled("oled", "ssd1306", "spi4", {"strict", "picture=pins.png"});
    oled.cs_n(host.cs_n);
    oled.dc(host.dc);
    oled.res_n(host.res_n);
    oled.sclk(host.sclk);
    oled.sdin(host.sdin);
    sc_start();

    std::vector<uint8_t> stripes(128 * 64);
    for (size_t index = 0; index < stripes.size(); index++) {
        stripes[index] = index % 8 < 4;
    }
    const ocs_display_image expected = {128, 64, 1, stripes.data()};
    ocs_display_expect_picture(oled.display(), &expected);
    return oled.finish();
}
