#include <oledcosim/ref.h>

int main(void) {
    static ocs_controller chip;
    static uint8_t frame[OCS_MAX_PIXELS];
    ocs_controller_init(&chip, ocs_chip_get(OCS_SSD1327));
    ocs_controller_write(&chip, true, 0x9C);  /* two pixels */
    ocs_controller_write(&chip, false, 0xAF); /* display on */
    ocs_controller_frame(&chip, frame);
    return !(frame[0] == 0xC && frame[1] == 0x9);
}
