#include "avr/firmware.h"

#include <stdlib.h>
#include <string.h>

/* Copies what the image has from `base` on into an erased memory. Returns how far that reaches. */
static uint32_t fill(uint8_t *memory, uint32_t size, const ocs_firmware *image, uint32_t base) {
    uint32_t used = 0;
    memset(memory, 0xFF, size);
    for (uint32_t at = 0; at < size; at++) {
        const uint8_t *byte = ocs_firmware_bytes(image, base + at, 1);
        if (byte) {
            memory[at] = *byte;
            used = at + 1;
        }
    }
    return used;
}

/* The other fuses, the lock bits and the signature are dropped. */
static bool unpack(ocs_avr_firmware *firmware, ocs_error *error) {
    const ocs_firmware *image = firmware->image;
    firmware->entry = image->segments[0].address;
    firmware->flash_size = fill(firmware->flash, OCS_AVR_MAX_FLASH, image, 0);
    firmware->eeprom_size = fill(firmware->eeprom, OCS_AVR_MAX_EEPROM, image, OCS_IMAGE_AVR_EEPROM);
    const uint8_t *low_fuse = ocs_firmware_bytes(image, OCS_IMAGE_AVR_FUSES, 1);
    firmware->low_fuse = low_fuse ? *low_fuse : -1;
    if (firmware->flash_size == 0) {
        return ocs_fail(error, "%s: the file holds no code", image->path);
    }
    return image->format != OCS_FIRMWARE_ELF || ocs_avr_read_elf_notes(firmware, error);
}

ocs_avr_firmware *ocs_avr_firmware_adopt(ocs_firmware *image, ocs_error *error) {
    ocs_avr_firmware *firmware = calloc(1, sizeof *firmware);
    if (!firmware) {
        ocs_firmware_free(image);
        ocs_fail_memory(error);
        return NULL;
    }
    firmware->image = image;
    if (!unpack(firmware, error)) {
        ocs_avr_firmware_free(firmware);
        return NULL;
    }
    return firmware;
}

ocs_avr_firmware *ocs_avr_firmware_load(const char *path, ocs_error *error) {
    ocs_firmware *image = ocs_firmware_load(path, OCS_TARGET_AVR, error);
    return image ? ocs_avr_firmware_adopt(image, error) : NULL;
}

void ocs_avr_firmware_free(ocs_avr_firmware *firmware) {
    if (firmware) {
        ocs_firmware_free(firmware->image);
        free(firmware);
    }
}
