/* The files by which a program knows that it runs on a Raspberry Pi 4 Model B with 4 GB. */
#include "linux/kernel/drivers.h"

#include <stdio.h>
#include <stdlib.h>

#define MODEL "Raspberry Pi 4 Model B Rev 1.4"
#define SERIAL "1000000012345678"
#define DEVICE_TREE "/sys/firmware/devicetree/base"
#define THERMAL_ZONE "/sys/class/thermal/thermal_zone0"

static const uint8_t revision[] = {0x00, 0xC0, 0x31, 0x14};

static bool names_a_board(const char *line) {
    static const char *const keys[] = {"Hardware\t", "Revision\t", "Serial\t", "Model\t"};
    bool does = false;
    for (size_t i = 0; i < OCS_COUNT_OF(keys); i++) {
        does |= strncmp(line, keys[i], strlen(keys[i])) == 0;
    }
    return does;
}

/* The processors stay this machine's, since programs choose their instructions by them. */
static void copy_processors(FILE *out) {
    FILE *real = fopen("/proc/cpuinfo", "re");
    if (!real) {
        return;
    }
    char *line = NULL;
    size_t room = 0;
    while (getline(&line, &room, real) > 0) {
        fputs(names_a_board(line) ? "" : line, out);
    }
    free(line);
    fclose(real);
}

/* Every Pi has given BCM2835 as its hardware since Linux 4.9. */
static bool plant_cpuinfo(const ocs_kernel *kernel) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return false;
    }
    copy_processors(out);
    fprintf(out, "Hardware\t: BCM2835\nRevision\t: %02x%02x%02x\nSerial\t\t: %s\nModel\t\t: %s\n",
            revision[1], revision[2], revision[3], SERIAL, MODEL);
    bool is_planted = fclose(out) == 0 && ocs_tree_put_bytes(kernel, text, size, "/proc/cpuinfo");
    free(text);
    return is_planted;
}

/* A device tree's strings end in a zero, and its numbers are big-endian. */
bool ocs_identity_plant(const ocs_kernel *kernel) {
    static const char compatible[] = "raspberrypi,4-model-b\0brcm,bcm2711";
    ocs_tree_put_link(kernel, ".." DEVICE_TREE, "/proc/device-tree");
    return plant_cpuinfo(kernel) &&
           ocs_tree_put_bytes(kernel, MODEL, sizeof MODEL, DEVICE_TREE "/model") &&
           ocs_tree_put_bytes(kernel, compatible, sizeof compatible, DEVICE_TREE "/compatible") &&
           ocs_tree_put_bytes(kernel, SERIAL, sizeof SERIAL, DEVICE_TREE "/serial-number") &&
           ocs_tree_put_bytes(kernel, revision, sizeof revision,
                              DEVICE_TREE "/system/linux,revision") &&
           ocs_tree_put(kernel, "cpu-thermal\n", THERMAL_ZONE "/type") &&
           ocs_tree_put(kernel, "45000\n", THERMAL_ZONE "/temp");
}
