/* ROLE=PIN and PIN=LEVEL, for a host whose pins are P0 to P9, or just 0 to 9. */
#include "board/inputs.h"
#include "check.h"

#include <ctype.h>

static bool find(const ocs_pin_scheme *scheme, const char *name, ocs_pins pins,
                 ocs_host_pin *sources, ocs_error *error) {
    (void)scheme;
    const char *digit = name + (name[0] == 'P');
    if (pins == OCS_PIN_D || !isdigit((unsigned char)digit[0]) || digit[1]) {
        return ocs_fail(error, "no such pin");
    }
    *sources = (ocs_host_pin){'P', (unsigned)(digit[0] - '0')};
    return true;
}

static void name(const ocs_pin_scheme *scheme, ocs_host_pin pin, char *text) {
    (void)scheme;
    snprintf(text, OCS_PIN_NAME_SIZE, "P%u", pin.bit);
}

static ocs_pin_scheme scheme_for(ocs_bus bus) {
    return (ocs_pin_scheme){
        .bus = bus, .find = find, .name = name, .noun = "PIN", .example = "cs=P2"};
}

static ocs_pin_map map;
static ocs_error error;

/* Fills `map` from words with spaces between, and checks it. */
static bool wire(const ocs_pin_scheme *scheme, const char *words) {
    char copy[200], *rest = copy;
    snprintf(copy, sizeof copy, "%s", words);
    map = (ocs_pin_map){0};
    while (rest) {
        if (!ocs_pin_map_assign(&map, scheme, strsep(&rest, " "), &error)) {
            return false;
        }
    }
    return ocs_pin_map_check(&map, scheme, &error);
}

static void check_refusal(const ocs_pin_scheme *scheme, const char *words, const char *cause) {
    if (CHECK(!wire(scheme, words))) {
        CHECK_CONTAINS(error.text, cause);
    }
}

static ocs_pins targets(unsigned bit) {
    return ocs_pin_map_targets(&map, (ocs_host_pin){'P', bit});
}

static ocs_pins rest(const ocs_pin_scheme *scheme) {
    ocs_setup setup = {.model = {.bus = scheme->bus}};
    ocs_pin_names names;
    ocs_pin_map_set_up(&map, scheme, &names, &setup);
    return ocs_pin_map_rest(&map, scheme, &setup);
}

#define SPI3 "sclk=P8 sdin=P9 "

static void test_bare_digits(void) {
    ocs_pin_scheme scheme = scheme_for(OCS_BUS_SPI3);
    CHECK(wire(&scheme, SPI3 "cs=1 res=0"));
    CHECK_EQUAL(targets(0) | targets(1), 0);
    CHECK_EQUAL(rest(&scheme) & (OCS_PIN_CS | OCS_PIN_RES), OCS_PIN_CS);

    scheme.digits_name_sources = OCS_PIN_CS;
    CHECK(wire(&scheme, SPI3 "cs=0 res=0"));
    CHECK_EQUAL(targets(0), OCS_PIN_CS);
    CHECK_EQUAL(rest(&scheme) & (OCS_PIN_CS | OCS_PIN_RES), OCS_PIN_CS);

    scheme.digits_name_sources |= OCS_PIN_RES;
    scheme.digits_also_tie = true;
    CHECK(wire(&scheme, SPI3 "cs=0 res=0"));
    CHECK_EQUAL(targets(0), OCS_PIN_CS | OCS_PIN_RES);
    CHECK_EQUAL(rest(&scheme) & (OCS_PIN_CS | OCS_PIN_RES), 0);
}

static void test_rest(void) {
    const ocs_pins shown = OCS_PIN_CS | OCS_PIN_RES | OCS_PIN_VDD | OCS_PIN_VCC;
    ocs_pin_scheme scheme = scheme_for(OCS_BUS_SPI3);
    CHECK(wire(&scheme, SPI3 "res=P2 vcc=P3"));
    CHECK_EQUAL(rest(&scheme) & shown, OCS_PIN_RES | OCS_PIN_VDD);
    scheme.low_until_driven = OCS_PIN_RES;
    scheme.may_be_open = OCS_PIN_CS;
    CHECK_EQUAL(rest(&scheme) & shown, OCS_PIN_CS | OCS_PIN_VDD);
    CHECK(wire(&scheme, SPI3 "vdd=P3"));
    CHECK_EQUAL(rest(&scheme) & shown, OCS_PIN_CS | OCS_PIN_RES | OCS_PIN_VCC);
}

static void test_role_names(void) {
    ocs_pin_scheme scheme = scheme_for(OCS_BUS_SPI3);
    check_refusal(&scheme, "DC=P2",
                  "--pin DC=P2: the spi3 bus has no DC pin; there are cs res sclk");
    check_refusal(&scheme, "miso=P2", "sdin");
    check_refusal(&scheme, "cs", "expected ROLE=PIN, as in cs=P2");
    check_refusal(&scheme, "cs=Q", "--pin cs=Q: no such pin");
    scheme.role_names = OCS_ROLES_OF_KINDRED_BUSES;
    CHECK(wire(&scheme, SPI3 "DC=P2"));
    check_refusal(&scheme, "scl=P2", "has no scl pin");
    scheme.role_names = OCS_ROLES_BY_PIN;
    CHECK(wire(&scheme, "scl=P2 d1=P3 e=1"));
    CHECK(targets(2) == OCS_PIN_SCLK && targets(3) == OCS_PIN_SDIN && map.tied == 0);
    check_refusal(&scheme, "e=P2", "has no e pin");
}

static void test_rewiring(void) {
    ocs_pin_scheme scheme = scheme_for(OCS_BUS_SPI3);
    CHECK(wire(&scheme, SPI3 "cs=1 cs=P2 res=P3 res=1"));
    CHECK(targets(2) == OCS_PIN_CS && targets(3) == 0 && map.tied == OCS_PIN_RES);
    ocs_pin_map_default(&map, OCS_PIN_CS, (ocs_host_pin){'P', 4});
    ocs_pin_map_default(&map, OCS_PIN_RES, (ocs_host_pin){'P', 4});
    ocs_pin_map_default(&map, OCS_PIN_CL, (ocs_host_pin){OCS_ANY_PORT, 4});
    CHECK_EQUAL(targets(4), OCS_PIN_CL);
    scheme.refuses_rewiring = true;
    check_refusal(&scheme, "cs=P2 cs=P3", "wired already");
}

static void test_needs_and_shorts(void) {
    ocs_pin_scheme scheme = scheme_for(OCS_BUS_SPI4);
    check_refusal(&scheme, SPI3 "cs=P2", "the spi4 bus needs --pin dc=PIN");
    check_refusal(&scheme, SPI3 "dc=P9", "P9 is wired to two");
    CHECK(wire(&scheme, SPI3 "dc=0 res=P2 vdd=P2 vcc=P2"));
    scheme.allows_shorts = true;
    CHECK(wire(&scheme, SPI3 "dc=P9"));

    scheme = scheme_for(OCS_BUS_6800);
    check_refusal(&scheme, "d=0 dc=P2", "needs --pin e=PIN");
    check_refusal(&scheme, "d0=P0 e=P3 dc=P2", "all of d0 to d7, as in --pin d1=PIN");
    scheme.may_be_open = OCS_PIN_D;
    CHECK(wire(&scheme, "d0=P0 e=P3 dc=P2"));
}

static void test_inputs(void) {
    const ocs_pin_scheme scheme = scheme_for(OCS_BUS_I2C);
    const char *const texts[] = {"P2=press@1s", "P3=1.5V@1.05s", "P4=z", "P5=1@1s"};
    const ocs_input expected[] = {{0, {'P', 4}, OCS_INPUT_OPEN, 0, false},
                                  {1000 * OCS_MS, {'P', 2}, OCS_INPUT_LOW, 0, true},
                                  {1000 * OCS_MS, {'P', 5}, OCS_INPUT_HIGH, 0, false},
                                  {1050 * OCS_MS, {'P', 3}, OCS_INPUT_ANALOG, 1500, false},
                                  {1100 * OCS_MS, {'P', 2}, OCS_INPUT_HIGH, 0, true}};
    ocs_inputs inputs = {0};
    for (size_t i = 0; i < OCS_COUNT_OF(texts); i++) {
        CHECK(ocs_inputs_add(&inputs, &scheme, texts[i], &error));
    }
    CHECK(!ocs_inputs_add(&inputs, &scheme, "Q=1", &error));
    CHECK_CONTAINS(error.text, "--input Q=1: no such pin");
    for (const ocs_input *e = expected; e < expected + OCS_COUNT_OF(expected); e++) {
        CHECK_EQUAL(ocs_inputs_next_time(&inputs), e->time);
        CHECK(ocs_inputs_take(&inputs, e->time - 1) == NULL);
        const ocs_input *input = ocs_inputs_take(&inputs, e->time);
        REQUIRE(input != NULL);
        CHECK(ocs_same_host_pin(input->pin, e->pin) && input->level == e->level &&
              input->millivolts == e->millivolts);
    }
    CHECK(ocs_inputs_take(&inputs, INT64_MAX) == NULL);
    ocs_inputs_free(&inputs);
}

int main(void) {
    test_bare_digits();
    test_rest();
    test_role_names();
    test_rewiring();
    test_needs_and_shorts();
    test_inputs();
    return check_result();
}
