/* What the kernel's drivers share. Results are as the kernel's: minus an errno on failure. */
#ifndef OCS_LINUX_KERNEL_DRIVERS_H
#define OCS_LINUX_KERNEL_DRIVERS_H

#include "linux/kernel/kernel.h"

#include <errno.h>
#include <linux/gpio.h>

/* Of gpiochip0. Libraries know a Raspberry Pi's header by it. */
#define OCS_HEADER_LABEL "pinctrl-bcm2711"

typedef struct ocs_file ocs_file;

/* A change of a line's logical value, after debouncing, of a kind that its flags ask for. */
typedef struct ocs_gpio_edge {
    ocs_gpio_place place;
    bool is_rising;
    uint64_t timestamp; /* in nanoseconds, on the line's clock */
    uint32_t number;    /* among the line's, from 1 */
} ocs_gpio_edge;

/* Any may be NULL. Reads and writes have room for OCS_LINUX_MAX_BYTES, whatever their `count`. */
typedef struct ocs_driver {
    int64_t (*read)(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count);
    int64_t (*write)(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count);
    int64_t (*ioctl)(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller);
    void (*release)(ocs_kernel *kernel, ocs_file *file);
    void (*edge)(ocs_file *file, const ocs_gpio_edge *edge); /* of any line */
    ocs_linux_file_kind kind;
} ocs_driver;

struct ocs_file {
    const ocs_driver *driver;
    int socket;
    uint32_t id;
    int access; /* O_RDONLY, O_WRONLY or O_RDWR */
    ocs_node node;
    int64_t position;
    union {
        struct {
            uint16_t address;
            bool is_ten_bit, has_pec;
        } i2c;
        struct {
            uint16_t lines[GPIO_V2_LINES_MAX];
            unsigned chip, count;
            uint32_t events;
        } request;
        struct {
            unsigned kind, number;
        } attribute;
    };
};

typedef struct ocs_spidev {
    uint32_t mode;
    uint32_t hertz; /* 0 until the program sets it */
    uint8_t bits;
} ocs_spidev;

typedef struct ocs_gpio_line {
    uint64_t flags;    /* GPIO_V2_LINE_FLAG_ */
    uint32_t debounce; /* in microseconds */
    uint32_t events;
    bool is_high;   /* as the program, or a bias, has left it */
    bool seen_high; /* as of the last edge that outlasted the debouncing */
    bool was_driven, was_claimed, is_exported;
    char consumer[GPIO_MAX_NAME_SIZE];
    const ocs_input *input; /* the latest --input on it; or NULL */
} ocs_gpio_line;

struct ocs_kernel {
    const ocs_linux_board *board;
    ocs_wires wires;
    char tree[OCS_LINUX_FOLDER_SIZE + sizeof OCS_LINUX_TREE];
    bool mirrors_dev;
    ocs_linux_clock *clock;

    ocs_file files[OCS_MAX_FILES];
    size_t file_count;
    uint32_t last_id;

    ocs_spidev spidevs[OCS_SPI_BUSES * OCS_SPI_SELECTS];
    ocs_gpio_line lines[OCS_GPIO_CHIPS][OCS_GPIO_LINES];
    /* What the lines of one call do to the pins. */
    ocs_pins staged_mask, staged_levels, staged_releases;

    ocs_inputs inputs; /* the board's list, with a count of its own of those taken */
    /* The lines whose latest change has yet to outlast their debouncing. */
    struct {
        ocs_gpio_place place;
        ocs_time settles_at;
    } bouncing[GPIO_V2_LINES_MAX];
    size_t bouncing_count;

    bool has_transferred;
    uint64_t refused_messages; /* by spidev, for their size */
    ocs_node stray_node;       /* had traffic, and is not the display's */
    bool wants_registers;
    uint8_t bytes[OCS_LINUX_MAX_BYTES];
};

extern const ocs_driver ocs_i2c_driver, ocs_spidev_driver, ocs_gpiochip_driver;

/* kernel.c. Opens a file like `model`, and makes it the caller's gift. NULL if there is no room. */
ocs_file *ocs_kernel_give_file(ocs_kernel *kernel, ocs_caller *caller, const ocs_file *model);
/* Makes the file readable, with these bytes in a packet of their own. */
void ocs_file_queue(const ocs_file *file, const void *bytes, size_t size);
/* Around each call on a file. The lines that it sets move together, at its end. */
void ocs_kernel_begin_call(ocs_kernel *kernel);
void ocs_kernel_end_call(ocs_kernel *kernel);
/* From kernel->bytes. */
int64_t ocs_kernel_write(ocs_kernel *kernel, ocs_file *file, size_t count);
/* Whether traffic on the file reaches the display. */
bool ocs_kernel_connects(ocs_kernel *kernel, const ocs_file *file);

/* tree.c. Paths are as the program sees them. */
bool ocs_tree_plant(ocs_kernel *kernel);
/* The device at a path, if it is one. Whatever is asked for appears in the tree. */
ocs_node ocs_tree_find(ocs_kernel *kernel, const char *path);
uint32_t ocs_node_device(ocs_node node);
bool ocs_tree_put(const ocs_kernel *kernel, const char *text, const char *format, ...)
    OCS_PRINTF(3, 4);
bool ocs_tree_put_bytes(const ocs_kernel *kernel, const void *bytes, size_t size, const char *name);
void ocs_tree_put_link(const ocs_kernel *kernel, const char *target, const char *name);
void ocs_tree_remove(const ocs_kernel *kernel, const char *format, ...) OCS_PRINTF(2, 3);

/* identity.c */
bool ocs_identity_plant(const ocs_kernel *kernel);

/* smbus.c and i2c_dev.c */
struct i2c_msg;
int64_t ocs_i2c_transfer(ocs_kernel *kernel, const ocs_file *file, const struct i2c_msg *messages,
                         size_t count);
int64_t ocs_smbus_ioctl(ocs_kernel *kernel, const ocs_file *file, const ocs_caller *caller);

/* gpio_lines.c. Values are logical ones, so an active-low line inverts them. */
ocs_gpio_line *ocs_gpio_line_at(ocs_kernel *kernel, ocs_gpio_place place);
/* False if the line is in use. */
bool ocs_gpio_claim(ocs_gpio_line *line, const char *consumer);
void ocs_gpio_free(ocs_gpio_line *line);
/* With no direction among the flags, the line stays as it is. */
void ocs_gpio_configure(ocs_kernel *kernel, ocs_gpio_place place, uint64_t flags, bool value);
void ocs_gpio_set(ocs_kernel *kernel, ocs_gpio_place place, bool value);
bool ocs_gpio_get(ocs_kernel *kernel, ocs_gpio_place place);
/* The level of a line that is not the display's, before debouncing. */
bool ocs_gpio_is_high(const ocs_gpio_line *line);

/* gpio_inputs.c */
void ocs_gpio_inputs_open(ocs_kernel *kernel);
/* The chips that a line of --input is on are those from `*first` to below `*end`. */
void ocs_gpio_chips_of(ocs_host_pin pin, unsigned *first, unsigned *end);

/* gpio_sysfs.c. Fills in `file` if the path is an attribute that acts. */
bool ocs_gpio_sysfs_plant(const ocs_kernel *kernel);
bool ocs_gpio_sysfs_find(ocs_kernel *kernel, const char *path, ocs_file *file);

#endif
