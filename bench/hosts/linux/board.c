#include "linux/board.h"

#include "linux/protocol.h"
#include "support/date.h"
#include "support/parse.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* Steps over `word` and a number below `limit`, if the text goes on with both. */
static bool take(const char **text, const char *word, unsigned limit, unsigned *number) {
    size_t length = strlen(word);
    if (strncasecmp(*text, word, length) != 0 || !isdigit((unsigned char)(*text)[length])) {
        return false;
    }
    char *end;
    unsigned long value = strtoul(*text + length, &end, 10);
    if (value >= limit) {
        return false;
    }
    *number = (unsigned)value;
    *text = end;
    return true;
}

char *ocs_node_name(ocs_node node, char *name) {
    if (node.kind == OCS_NODE_SPIDEV) {
        snprintf(name, OCS_NODE_NAME_SIZE, "spidev%u.%u", node.minor / OCS_SPI_SELECTS,
                 node.minor % OCS_SPI_SELECTS);
    } else {
        snprintf(name, OCS_NODE_NAME_SIZE, "%s%u", node.kind == OCS_NODE_I2C ? "i2c-" : "gpiochip",
                 node.minor);
    }
    return name;
}

ocs_node ocs_node_parse(const char *name) {
    const char *rest = name;
    unsigned first, second;
    ocs_node node = {OCS_NODE_NONE, 0};
    if (take(&rest, "i2c-", OCS_I2C_ADAPTERS, &first)) {
        node = (ocs_node){OCS_NODE_I2C, first};
    } else if (take(&rest, "gpiochip", OCS_GPIO_CHIPS, &first)) {
        node = (ocs_node){OCS_NODE_GPIOCHIP, first};
    } else if (take(&rest, "spidev", OCS_SPI_BUSES, &first) &&
               take(&rest, ".", OCS_SPI_SELECTS, &second)) {
        node = (ocs_node){OCS_NODE_SPIDEV, first * OCS_SPI_SELECTS + second};
    }
    char spelling[OCS_NODE_NAME_SIZE];
    return strcmp(ocs_node_name(node, spelling), name) == 0 ? node : (ocs_node){OCS_NODE_NONE, 0};
}

/* The Pi's figures are from i2c-bcm2835.c, bcm2711-rpi-4-b.dts and arm64's ARCH_DMA_MINALIGN. */
static const ocs_linux_computer computers[] = {{"pi4", true, EREMOTEIO, 125000000, 128},
                                               {"generic", false, ENXIO, 500000, 1}};

ocs_linux_board ocs_linux_default_board(ocs_bus bus) {
    return (ocs_linux_board){
        .computer = &computers[0], .bus = bus, .i2c_hertz = 100000, .spidev_bufsiz = 4096};
}

void ocs_linux_board_free(ocs_linux_board *board) {
    ocs_inputs_free(&board->inputs);
}

static ocs_node_kind bus_kind(ocs_bus bus) {
    if (ocs_bus_is_parallel(bus)) {
        return OCS_NODE_NONE;
    }
    return bus == OCS_BUS_I2C ? OCS_NODE_I2C : OCS_NODE_SPIDEV;
}

static const char *without_dev(const char *path) {
    return strncmp(path, "/dev/", 5) == 0 ? path + 5 : path;
}

/* "24", "GPIO24", "1:24" or "gpiochip1:24". */
static bool parse_line(const char *text, ocs_host_pin *pin) {
    text = without_dev(text);
    pin->port = OCS_ANY_PORT;
    if (strchr(text, ':')) {
        unsigned chip = 0;
        bool has_chip = take(&text, "gpiochip", OCS_GPIO_CHIPS, &chip) ||
                        take(&text, "", OCS_GPIO_CHIPS, &chip);
        pin->port = (int)chip;
        return has_chip && take(&text, ":", OCS_GPIO_LINES, &pin->bit) && !*text;
    }
    return (take(&text, "gpio", OCS_GPIO_LINES, &pin->bit) ||
            take(&text, "", OCS_GPIO_LINES, &pin->bit)) &&
           !*text;
}

static bool find_line(const ocs_pin_scheme *scheme, const char *name, ocs_pins pins,
                      ocs_host_pin *sources, ocs_error *error) {
    if (pins == OCS_PIN_D) {
        return ocs_fail(error, "wire d0 to d7 singly");
    }
    return parse_line(name, sources) ||
           ocs_fail(error, "expected %s, as in %s, with a line below %d and a chip below %d",
                    pins ? "ROLE=LINE" : "LINE=LEVEL[@TIME]",
                    pins ? scheme->example : "17=press@2s", OCS_GPIO_LINES, OCS_GPIO_CHIPS);
}

static void name_line(const ocs_pin_scheme *scheme, ocs_host_pin pin, char *text) {
    (void)scheme;
    if (pin.port == OCS_ANY_PORT) {
        snprintf(text, OCS_PIN_NAME_SIZE, "GPIO%u", pin.bit);
    } else {
        snprintf(text, OCS_PIN_NAME_SIZE, "gpiochip%d:%u", pin.port, pin.bit);
    }
}

/* Until it is driven RES# is pulled up, which drivers that probe before they reset rely on. */
static ocs_pin_scheme scheme_of(const ocs_linux_board *board) {
    const ocs_pins serial = OCS_PIN_SCLK | OCS_PIN_SDIN;
    bool has_controller = !ocs_bus_is_parallel(board->bus) && !(board->map.wired & serial);
    return (ocs_pin_scheme){
        .bus = board->bus,
        .find = find_line,
        .name = name_line,
        .noun = "LINE",
        .example = "dc=24 or dc=gpiochip1:24",
        /* Elsewhere cs=0 ties a pin. So it does here, unless the program drives line 0. */
        .digits_name_sources = ~(ocs_pins)0,
        .digits_also_tie = true,
        .may_be_open = has_controller ? serial | OCS_PIN_CS : 0};
}

static bool set_node(ocs_linux_board *board, const char *value, ocs_error *error) {
    board->node = ocs_node_parse(without_dev(value));
    if (bus_kind(board->bus) == OCS_NODE_NONE) {
        return ocs_fail(error, "a parallel bus is on GPIO lines alone");
    }
    return board->node.kind == bus_kind(board->bus) ||
           ocs_fail(error, "expected a device such as %s",
                    board->bus == OCS_BUS_I2C ? "/dev/i2c-1" : "/dev/spidev0.0");
}

static bool set_device(ocs_linux_board *board, const char *value, ocs_error *error) {
    return ocs_i2c_devices_add(&board->other_devices, value, error);
}

static bool set_i2c_clock(ocs_linux_board *board, const char *value, ocs_error *error) {
    uint64_t millihertz;
    if (!ocs_parse_frequency(value, &millihertz, error)) {
        return false;
    }
    board->i2c_hertz = (uint32_t)(millihertz / 1000);
    return (millihertz / 1000 >= 1000 && millihertz / 1000 <= 5000000) ||
           ocs_fail(error, "the clock must be from 1 kHz to 5 MHz");
}

static bool set_bufsiz(ocs_linux_board *board, const char *value, ocs_error *error) {
    uint64_t size = 0;
    bool is_valid = ocs_parse_count(value, OCS_LINUX_MAX_BYTES, &size, error);
    board->spidev_bufsiz = (uint32_t)size;
    return is_valid;
}

static bool set_computer(ocs_linux_board *board, const char *value, ocs_error *error) {
    const char *names[OCS_COUNT_OF(computers)];
    for (size_t i = 0; i < OCS_COUNT_OF(computers); i++) {
        names[i] = computers[i].name;
    }
    size_t index = 0;
    bool is_known = ocs_parse_choice(value, "board", names, OCS_COUNT_OF(names), &index, error);
    board->computer = &computers[index];
    return is_known;
}

static bool set_date(ocs_linux_board *board, const char *value, ocs_error *error) {
    const int64_t year_2100 = INT64_C(4102444800);
    board->has_date = true;
    return ocs_parse_date(value, &board->date, error) &&
           ((board->date >= 0 && board->date < year_2100) ||
            ocs_fail(error, "the year must be from 1970 to 2099, in UTC"));
}

bool ocs_linux_board_set(ocs_linux_board *board, const char *flag, const char *value,
                         ocs_error *error) {
    ocs_pin_scheme scheme = scheme_of(board);
    if (strcmp(flag, "pin") == 0) {
        return ocs_pin_map_assign(&board->map, &scheme, value, error);
    }
    if (strcmp(flag, "input") == 0) {
        return ocs_inputs_add(&board->inputs, &scheme, value, error);
    }
    static const struct {
        const char *flag;
        bool (*set)(ocs_linux_board *, const char *, ocs_error *);
    } setters[] = {{"board", set_computer},      {"date", set_date},
                   {"node", set_node},           {"device", set_device},
                   {"i2c-clock", set_i2c_clock}, {"spidev-bufsiz", set_bufsiz}};
    for (size_t i = 0; i < OCS_COUNT_OF(setters); i++) {
        ocs_error cause;
        if (strcmp(flag, setters[i].flag) == 0 && !setters[i].set(board, value, &cause)) {
            return ocs_fail(error, "--%s %s: %s", flag, value, cause.text);
        }
    }
    return true;
}

/* Either may stand for its line on every chip. A digit that ties a pin takes no line from inputs.
 */
static bool is_a_line_of_the_display(const ocs_pin_map *map, ocs_host_pin line) {
    bool is_wired = false;
    for (size_t i = 0; i < OCS_PIN_COUNT; i++) {
        ocs_host_pin source = map->sources[i];
        is_wired |=
            ((map->wired & ~map->tied) >> i & 1) && source.bit == line.bit &&
            (source.port == line.port || source.port == OCS_ANY_PORT || line.port == OCS_ANY_PORT);
    }
    return is_wired;
}

static bool check_inputs(const ocs_linux_board *board, ocs_error *error) {
    for (size_t i = 0; i < board->inputs.count; i++) {
        const ocs_input *input = &board->inputs.list[i];
        char name[OCS_PIN_NAME_SIZE];
        name_line(NULL, input->pin, name);
        if (input->level == OCS_INPUT_ANALOG) {
            return ocs_fail(error, "--input %s: a GPIO line takes 0, 1, z or press, and no voltage",
                            name);
        }
        if (is_a_line_of_the_display(&board->map, input->pin)) {
            return ocs_fail(error, "--input %s: that line is wired to the display", name);
        }
    }
    return true;
}

bool ocs_linux_board_set_up(ocs_linux_board *board, ocs_setup *setup, ocs_error *error) {
    ocs_pin_scheme scheme = scheme_of(board);
    ocs_pin_map_set_up(&board->map, &scheme, &board->pin_names, setup);
    return ocs_pin_map_check(&board->map, &scheme, error) && check_inputs(board, error);
}

ocs_pins ocs_linux_board_rest(const ocs_linux_board *board, const ocs_setup *setup) {
    ocs_pin_scheme scheme = scheme_of(board);
    return ocs_pin_map_rest(&board->map, &scheme, setup);
}

ocs_pins ocs_linux_board_targets(const ocs_linux_board *board, ocs_gpio_place place) {
    return ocs_pin_map_targets(&board->map, (ocs_host_pin){(int)place.chip, place.line});
}

bool ocs_linux_board_reaches(const ocs_linux_board *board, ocs_node node) {
    return node.kind == bus_kind(board->bus) && !(board->map.wired & OCS_PIN_SCLK) &&
           (board->node.kind == OCS_NODE_NONE || board->node.minor == node.minor);
}
