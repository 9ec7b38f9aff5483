/* api_player CHIP BUS OPTION... < script: plays the transactions of traffic.py through the C API.
 */
#include <oledcosim/oledcosim.h>

#include <stdio.h>
#include <string.h>

static void play(ocs_display *display, const char *verb, unsigned number) {
    uint8_t bytes[256];
    if (strcmp(verb, "reset") == 0) {
        ocs_display_reset(display);
        return;
    }
    if (strcmp(verb, "wait") == 0) {
        ocs_display_delay_ns(display, number);
        return;
    }
    size_t count = 0;
    while (count < number && count < sizeof bytes && scanf("%hhx", &bytes[count]) == 1) {
        count++;
    }
    if (strcmp(verb, "read") != 0) {
        ocs_display_write(display, strcmp(verb, "data") == 0, bytes, count);
        return;
    }
    memset(bytes, 0xEE, count);
    ocs_display_read(display, 1, bytes, count);
    for (size_t i = 0; i < count; i++) {
        printf("read %u\n", bytes[i]);
    }
}

int main(int argc, char **argv) {
    if (argc < 3) {
        return OCS_RUN_UNUSABLE;
    }
    ocs_display *display;
    ocs_display_open(&display, argv[1], argv[2], (const char *const *)argv + 3);
    char verb[8];
    unsigned number;
    while (scanf("%7s %u", verb, &number) == 2) {
        play(display, verb, number);
    }
    int verdict = ocs_display_finish(display);
    fputs(ocs_display_message(display), stderr);
    ocs_display_close(display);
    return verdict;
}
