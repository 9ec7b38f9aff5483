/* What the datasheets say of each family of MCUs, and simavr does not record. */
#ifndef OCS_AVR_MCU_H
#define OCS_AVR_MCU_H

#include "board/pin_map.h"

#include <stddef.h>

#define OCS_AVR_MAX_USARTS 4

/* Bits of a register that switch on something which is not modelled. */
typedef struct ocs_avr_gap {
    uint16_t address; /* 0 closes a list */
    uint8_t mask;
    const char *name;
} ocs_avr_gap;

/* Addresses are in the data space, and 0 where the family lacks the register. Pins come in lists
 * such as "B5 B3", where "--" or NULL is a pin that it lacks. */
typedef struct ocs_avr_family {
    const char *cores;  /* simavr's names, each between spaces */
    const char *spi;    /* SCK, MOSI and SS */
    const char *twi;    /* SCL and SDA */
    const char *usarts; /* XCK and TXD of USART 0, 1 and so on */
    const char *usi;    /* USCK, DI and DO */
    const char *adc;    /* by channel */
    bool has_usart_spi;
    bool has_fast_timer;    /* the 10-bit Timer/Counter4 */
    bool has_free_watchdog; /* its period may change without the timed sequence */
    uint8_t clkpr, prr;
    uint8_t ckdiv8; /* its mask in the low fuse byte */
    struct {
        uint8_t address, enable;
        uint8_t mode, adc_mode; /* the SM bits, and their value for ADC noise reduction */
        uint8_t save_mode;      /* the bits that power-save and extended standby have set */
    } sleep;
    struct {
        uint8_t control, buffer; /* USISR and USIDR follow USICR */
        uint8_t start_vector;    /* the overflow's follows it */
    } usi_registers;
    ocs_avr_gap gaps[4];
} ocs_avr_family;

typedef struct ocs_avr_mcu {
    const struct avr_kind_t *kind;
    const ocs_avr_family *family;
    const ocs_avr_gap *extra_gaps; /* of a variant with more units than simavr's core; or NULL */
} ocs_avr_mcu;

/* Takes simavr's names, and those with a suffix, such as "atmega32a" or "ATtiny85-20PU". */
bool ocs_avr_mcu_find(const char *name, ocs_avr_mcu *mcu, ocs_error *error);

/* A pin's port is its letter, such as 'B'. It is 0 where the list has no such pin. */
ocs_host_pin ocs_avr_pin_at(const char *list, size_t index);

#endif
