/* An AVR program: its image in the AVR's own memories, and what an ELF file says of its MCU. */
#ifndef OCS_AVR_FIRMWARE_H
#define OCS_AVR_FIRMWARE_H

#include "firmware/firmware.h"
#include "firmware/memories.h"

typedef struct ocs_avr_firmware {
    ocs_firmware *image; /* as it was read, with the linker's addresses */
    char mcu[64];        /* "" if the file does not say */
    uint32_t hertz;      /* 0 likewise */
    int low_fuse;        /* -1 likewise */
    uint32_t entry;      /* the lowest address in flash */
    uint32_t exit_loop;  /* where avr-libc's exit() ends; 0 if unknown */
    uint32_t flash_size, eeprom_size;
    uint8_t flash[OCS_AVR_MAX_FLASH];
    uint8_t eeprom[OCS_AVR_MAX_EEPROM];
} ocs_avr_firmware;

/* `path` must outlive the result. */
ocs_avr_firmware *ocs_avr_firmware_load(const char *path, ocs_error *error);
/* Takes over an image whose target is the AVR, even if this fails. */
ocs_avr_firmware *ocs_avr_firmware_adopt(ocs_firmware *image, ocs_error *error);
/* Frees its image too. NULL is allowed. */
void ocs_avr_firmware_free(ocs_avr_firmware *firmware);

/* Fills in `mcu`, `hertz` and `exit_loop`, as far as the image's ELF file gives them. */
bool ocs_avr_read_elf_notes(ocs_avr_firmware *firmware, ocs_error *error);

#endif
