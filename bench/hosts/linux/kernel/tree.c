/* The folder of plain files that programs see when they look for devices in /dev and /sys. */
#include "linux/kernel/drivers.h"

#include <dirent.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* Makes the folders that `name` lies in, and gives its `path` in the tree. */
static void make_folders(const ocs_kernel *kernel, const char *name, char *path) {
    snprintf(path, PATH_MAX, "%s%s", kernel->tree, name);
    for (char *slash = path + strlen(kernel->tree); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0755);
        *slash = '/';
    }
}

bool ocs_tree_put_bytes(const ocs_kernel *kernel, const void *bytes, size_t size,
                        const char *name) {
    char path[PATH_MAX];
    make_folders(kernel, name, path);
    FILE *file = fopen(path, "wxe");
    if (!file) {
        return errno == EEXIST;
    }
    fwrite(bytes, 1, size, file);
    return fclose(file) == 0;
}

bool ocs_tree_put(const ocs_kernel *kernel, const char *text, const char *format, ...) {
    char name[OCS_LINUX_NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    return ocs_tree_put_bytes(kernel, text, strlen(text), name);
}

void ocs_tree_put_link(const ocs_kernel *kernel, const char *target, const char *name) {
    char path[PATH_MAX];
    make_folders(kernel, name, path);
    (void)!symlink(target, path);
}

void ocs_tree_remove(const ocs_kernel *kernel, const char *format, ...) {
    char path[PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    int used = snprintf(path, sizeof path, "%s", kernel->tree);
    vsnprintf(path + used, sizeof path - (size_t)used, format, arguments);
    va_end(arguments);
    remove(path);
}

static const struct {
    unsigned major;
    const char *devices; /* its folder in /sys */
} kinds[] = {[OCS_NODE_I2C] = {OCS_I2C_MAJOR, "class/i2c-dev"},
             [OCS_NODE_SPIDEV] = {OCS_SPIDEV_MAJOR, "class/spidev"},
             [OCS_NODE_GPIOCHIP] = {OCS_GPIO_MAJOR, "bus/gpio/devices"}};

uint32_t ocs_node_device(ocs_node node) {
    return node.kind == OCS_NODE_NONE ? 0 : (uint32_t)makedev(kinds[node.kind].major, node.minor);
}

/* libgpiod 1 believes a chip by its `dev`, and libgpiod 2 by its `subsystem`. */
static bool add_node(const ocs_kernel *kernel, ocs_node node) {
    const char *devices = kinds[node.kind].devices;
    char name[OCS_NODE_NAME_SIZE], number[32];
    ocs_node_name(node, name);
    snprintf(number, sizeof number, "%u:%u\n", kinds[node.kind].major, node.minor);
    if (node.kind == OCS_NODE_GPIOCHIP) {
        char link[64];
        snprintf(link, sizeof link, "/sys/dev/char/%d:%u/subsystem", OCS_GPIO_MAJOR, node.minor);
        ocs_tree_put_link(kernel, "../../../bus/gpio", link);
    }
    return ocs_tree_put(kernel, "", "/dev/%s", name) &&
           ocs_tree_put(kernel, number, "/sys/%s/%s/dev", devices, name) &&
           (node.kind != OCS_NODE_I2C ||
            ocs_tree_put(kernel, "oledcosim\n", "/sys/%s/%s/name", devices, name));
}

/* So that a listing of /dev has the machine's other devices beside ours. */
static void mirror_dev(const ocs_kernel *kernel) {
    DIR *folder = opendir("/dev");
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        char path[sizeof "/dev/" + NAME_MAX];
        snprintf(path, sizeof path, "/dev/%s", entry->d_name);
        if (!ocs_linux_is_covered(path)) {
            ocs_tree_put_link(kernel, path, path);
        }
    }
    if (folder) {
        closedir(folder);
    }
}

ocs_node ocs_tree_find(ocs_kernel *kernel, const char *path) {
    if (strcmp(path, "/dev") == 0 && !kernel->mirrors_dev) {
        kernel->mirrors_dev = true;
        mirror_dev(kernel);
    }
    ocs_node node = ocs_node_parse(strncmp(path, "/dev/", 5) == 0 ? path + 5 : "");
    if (node.kind != OCS_NODE_NONE) {
        add_node(kernel, node);
    }
    return node;
}

/* A Raspberry Pi's devices, and those that the user has named. */
bool ocs_tree_plant(ocs_kernel *kernel) {
    const ocs_linux_board *board = kernel->board;
    const ocs_node nodes[] = {{OCS_NODE_I2C, 1},
                              {OCS_NODE_SPIDEV, 0},
                              {OCS_NODE_SPIDEV, 1},
                              {OCS_NODE_GPIOCHIP, 0},
                              board->node};
    char bufsiz[16];
    snprintf(bufsiz, sizeof bufsiz, "%u\n", board->spidev_bufsiz);
    bool is_planted = ocs_tree_put(kernel, bufsiz, "/sys/module/spidev/parameters/bufsiz") &&
                      ocs_gpio_sysfs_plant(kernel) &&
                      (!board->computer->is_pi || ocs_identity_plant(kernel));
    for (size_t i = 0; i < OCS_COUNT_OF(nodes) && is_planted; i++) {
        is_planted = nodes[i].kind == OCS_NODE_NONE || add_node(kernel, nodes[i]);
    }
    for (size_t i = 0; i < OCS_PIN_COUNT && is_planted; i++) {
        int chip = board->map.sources[i].port;
        is_planted = !(board->map.wired >> i & 1) || chip == OCS_ANY_PORT ||
                     add_node(kernel, (ocs_node){OCS_NODE_GPIOCHIP, chip});
    }
    for (size_t i = 0; i < board->inputs.count && is_planted; i++) {
        int chip = board->inputs.list[i].pin.port;
        is_planted = chip == OCS_ANY_PORT || add_node(kernel, (ocs_node){OCS_NODE_GPIOCHIP, chip});
    }
    return is_planted;
}
