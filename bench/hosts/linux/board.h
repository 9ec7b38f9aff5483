/* The Linux board that a program finds itself on, as the user describes it. */
#ifndef OCS_LINUX_BOARD_H
#define OCS_LINUX_BOARD_H

#include "board/i2c_devices.h"
#include "board/inputs.h"
#include "board/pin_map.h"

#define OCS_I2C_ADAPTERS 256
#define OCS_SPI_BUSES 16
#define OCS_SPI_SELECTS 8
#define OCS_GPIO_CHIPS 16
#define OCS_GPIO_LINES 512

typedef enum ocs_node_kind {
    OCS_NODE_NONE,
    OCS_NODE_I2C,
    OCS_NODE_SPIDEV,
    OCS_NODE_GPIOCHIP
} ocs_node_kind;

/* A device in /dev. */
typedef struct ocs_node {
    ocs_node_kind kind;
    unsigned minor; /* for spidevB.C, B * OCS_SPI_SELECTS + C */
} ocs_node;

#define OCS_NODE_NAME_SIZE 24

/* Names are without "/dev/". One that is no device's gives OCS_NODE_NONE. */
ocs_node ocs_node_parse(const char *name);
char *ocs_node_name(ocs_node node, char *name);

typedef struct ocs_gpio_place {
    unsigned chip, line;
} ocs_gpio_place;

/* What a program can tell of the computer that it runs on. */
typedef struct ocs_linux_computer {
    const char *name;       /* for --board */
    bool is_pi;             /* it has a Raspberry Pi's identity, and not this machine's */
    int nack_error;         /* the errno of its I2C adapter */
    uint32_t spi_hertz;     /* its device tree's rate, which holds until a program sets one */
    uint32_t dma_alignment; /* spidev rounds each transfer up to this */
} ocs_linux_computer;

typedef struct ocs_linux_board {
    const ocs_linux_computer *computer;
    ocs_bus bus;
    ocs_pin_map map; /* the port of a pin is its GPIO chip, and the bit its line */
    ocs_pin_names pin_names;
    ocs_node node; /* the display's; with none, it is on every one of its bus's kind */
    ocs_i2c_devices other_devices;
    ocs_inputs inputs;
    uint32_t i2c_hertz, spidev_bufsiz;
    bool has_date;
    int64_t date; /* at power-up, in seconds since 1970 */
} ocs_linux_board;

ocs_linux_board ocs_linux_default_board(ocs_bus bus);
void ocs_linux_board_free(ocs_linux_board *board);
/* Takes a flag of the board's, such as "pin", and ignores any other. */
bool ocs_linux_board_set(ocs_linux_board *board, const char *flag, const char *value,
                         ocs_error *error);
/* After the last flag: checks the wiring, and tells the setup of it as ocs_pin_map_set_up does. */
bool ocs_linux_board_set_up(ocs_linux_board *board, ocs_setup *setup, ocs_error *error);
/* The levels of the chip's pins until the program drives them. */
ocs_pins ocs_linux_board_rest(const ocs_linux_board *board, const ocs_setup *setup);

/* The chip's pins that a line drives. */
ocs_pins ocs_linux_board_targets(const ocs_linux_board *board, ocs_gpio_place place);
/* Whether the display is on that I2C adapter or SPI device. */
bool ocs_linux_board_reaches(const ocs_linux_board *board, ocs_node node);

#endif
