/* The calls for a stand-in of a board, here one whose pins are GP0 to GP29. */
#include "fixture.h"
#include "oledcosim/host.h"

static int find_pin(const char *name) {
    return strncmp(name, "GP", 2) == 0 ? (int)strtol(name + 2, NULL, 10) : -1;
}

static const ocs_display_host host = {find_pin, "dc=GP8", 18, 19, 5, 4};
static uint32_t targets[OCS_HOST_PINS];

static ocs_display *open_wired(const char *bus, const char *pins, ocs_status status) {
    ocs_display *display;
    CHECK_EQUAL(ocs_display_open_wired(&display, "ssd1306", bus, NULL, pins, &host, targets),
                status);
    REQUIRE(display != NULL);
    return display;
}

static uint32_t levels_of(ocs_display *display, uint32_t pins) {
    uint32_t levels = 0;
    CHECK_EQUAL(ocs_display_get_port(display, &levels), OCS_OK);
    return levels & pins;
}

static void test_wiring(void) {
    ocs_display *display = open_wired("spi4", " dc=GP8\tres=GP9 vcc=GP9  sdin=GP3 ", OCS_OK);
    CHECK_EQUAL(targets[8], OCS_IO_DC);
    CHECK_EQUAL(targets[9], OCS_IO_RES | OCS_IO_VCC);
    CHECK(targets[18] == OCS_IO_SCLK && targets[3] == OCS_IO_SDIN && targets[19] == 0);
    CHECK_EQUAL(levels_of(display, OCS_IO_CS | OCS_IO_RES | OCS_IO_VDD | OCS_IO_VCC), OCS_IO_VDD);
    ocs_display_close(display);
}

static void test_released_pins(void) {
    const uint32_t pins = OCS_IO_SCL | OCS_IO_RES;
    ocs_display *display = open_wired("i2c", "res=GP9", OCS_OK);
    CHECK_EQUAL(ocs_display_set_pin(display, targets[5], 0), OCS_OK);
    CHECK_EQUAL(levels_of(display, pins), 0);
    CHECK_EQUAL(ocs_display_release_pins(display, pins), OCS_OK);
    CHECK_EQUAL(levels_of(display, pins), OCS_IO_SCL);
    CHECK_EQUAL(ocs_display_release_pins(display, 1u << 20), OCS_E_ARGUMENT);
    ocs_display_close(display);
}

static void test_mistakes(void) {
    static const char *const mistakes[][3] = {{"spi4", "dc=8", "as in dc=GP8"},
                                              {"spi4", "dc=GP256", "as in dc=GP8"},
                                              {"spi4", "cs=GP1", "needs --pin dc=PIN"},
                                              {"8080", "d=GP0", "singly"},
                                              {"can", "dc=GP8", "spi4"}};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        ocs_display *display = open_wired(mistakes[i][0], mistakes[i][1], OCS_E_OPTION);
        CHECK_CONTAINS(ocs_display_message(display), mistakes[i][2]);
        CHECK_EQUAL(ocs_display_finish(display), OCS_RUN_UNUSABLE);
        ocs_display_close(display);
    }
    ocs_display *display;
    CHECK_EQUAL(ocs_display_open_wired(&display, "ssd1306", "i2c", NULL, "", NULL, targets),
                OCS_E_ARGUMENT);
    CHECK(display == NULL);
}

static unsigned releases;

static void release(ocs_display *display) {
    releases++;
    CHECK_EQUAL(ocs_display_delay_ms(display, 1), OCS_OK);
}

static void test_borrowed_display(bool finishes) {
    ocs_display *display;
    CHECK_EQUAL(ocs_display_open(&display, "ssd1306", "spi4", NULL), OCS_OK);
    CHECK_CONTAINS(ocs_display_bus(display), "spi4");
    CHECK_EQUAL(ocs_display_wire(display, "dc=GP7 res=GP9", &host, targets), OCS_OK);
    CHECK_EQUAL(targets[7], OCS_IO_DC);
    CHECK_EQUAL(levels_of(display, OCS_IO_CS | OCS_IO_RES), 0);
    CHECK_EQUAL(ocs_display_wire(display, "dc=GP7", &host, targets), OCS_E_STATE);
    releases = 0;
    CHECK_EQUAL(ocs_display_on_release(display, release), OCS_OK);
    if (finishes) {
        ocs_display_finish(display);
    }
    CHECK_EQUAL(releases, finishes);
    ocs_display_close(display);
    CHECK_EQUAL(releases, 1);
}

int main(void) {
    test_borrowed_display(true);
    test_borrowed_display(false);
    test_wiring();
    test_released_pins();
    test_mistakes();
    CHECK_EQUAL(ocs_host_parse_time("1.5 ms"), 1500000000);
    CHECK_EQUAL(ocs_host_parse_time("soon"), -1);
    return check_result();
}
