/* An AVR program, read from its ELF file. simavr's own loader trusts its input, so it is not used.
 */
#ifndef OCS_AVR_FIRMWARE_H
#define OCS_AVR_FIRMWARE_H

#include "support/error.h"

#define OCS_AVR_MAX_FLASH (256 * 1024)
#define OCS_AVR_MAX_EEPROM (8 * 1024)

typedef struct ocs_avr_firmware {
    char mcu[64];       /* "" if the file does not say */
    uint32_t hertz;     /* 0 likewise */
    uint32_t entry;     /* the lowest address in flash */
    uint32_t exit_loop; /* where avr-libc's exit() ends; 0 if unknown */
    uint32_t flash_size, eeprom_size;
    uint8_t flash[OCS_AVR_MAX_FLASH];
    uint8_t eeprom[OCS_AVR_MAX_EEPROM];
} ocs_avr_firmware;

/* The caller frees the result. */
ocs_avr_firmware *ocs_avr_firmware_load(const char *path, ocs_error *error);

#endif
