/* /dev/gpiochipN and its line requests. Version 1 of the interface is put in terms of version 2. */
#include "linux/kernel/drivers.h"

#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTIONS (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVES (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIASES (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))

typedef struct line_setting {
    uint64_t flags;
    uint32_t debounce;
    bool value, is_debounced;
} line_setting;

/* The first attribute of each kind that names the line counts. */
static line_setting setting_of(const struct gpio_v2_line_config *config, unsigned index) {
    line_setting setting = {.flags = config->flags};
    for (unsigned i = config->num_attrs; i-- > 0;) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        uint32_t id = config->attrs[i].mask >> index & 1 ? attribute->id : 0;
        if (id == GPIO_V2_LINE_ATTR_ID_FLAGS) {
            setting.flags = attribute->flags;
        } else if (id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) {
            setting.value = attribute->values >> index & 1;
        } else if (id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE) {
            setting.debounce = attribute->debounce_period_us;
            setting.is_debounced = true;
        }
    }
    return setting;
}

static bool has_several(uint64_t flags) {
    return flags & (flags - 1);
}

static bool is_consistent(line_setting setting) {
    const uint64_t known =
        DIRECTIONS | EDGES | DRIVES | BIASES | FLAG(ACTIVE_LOW) | FLAG(EVENT_CLOCK_REALTIME);
    uint64_t flags = setting.flags;
    return !(flags & ~known) && !has_several(flags & DIRECTIONS) && !has_several(flags & DRIVES) &&
           !has_several(flags & BIASES) && (!(flags & DRIVES) || (flags & FLAG(OUTPUT))) &&
           (!(flags & BIASES) || (flags & DIRECTIONS)) &&
           (!((flags & EDGES) || setting.is_debounced) || (flags & FLAG(INPUT)));
}

static bool is_zero(const uint32_t *words, size_t count) {
    while (count > 0 && words[count - 1] == 0) {
        count--;
    }
    return count == 0;
}

static bool is_valid(const struct gpio_v2_line_config *config, unsigned count) {
    bool is_sound = config->num_attrs <= GPIO_V2_LINE_NUM_ATTRS_MAX &&
                    is_zero(config->padding, OCS_COUNT_OF(config->padding));
    for (unsigned i = 0; i < count && is_sound; i++) {
        is_sound = is_consistent(setting_of(config, i));
    }
    return is_sound;
}

static const struct {
    uint32_t request, info; /* in version 1 */
    uint64_t flag;
} old_flags[] = {
    {0, GPIOLINE_FLAG_KERNEL, FLAG(USED)},
    {GPIOHANDLE_REQUEST_INPUT, 0, FLAG(INPUT)},
    {GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, FLAG(OUTPUT)},
    {GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, FLAG(ACTIVE_LOW)},
    {GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN, FLAG(OPEN_DRAIN)},
    {GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE, FLAG(OPEN_SOURCE)},
    {GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP, FLAG(BIAS_PULL_UP)},
    {GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN, FLAG(BIAS_PULL_DOWN)},
    {GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE, FLAG(BIAS_DISABLED)}};

static uint64_t pack(const uint8_t *values) {
    uint64_t bits = 0;
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++) {
        bits |= (uint64_t)(values[i] != 0) << i;
    }
    return bits;
}

static struct gpio_v2_line_config new_config(uint32_t old, uint64_t values) {
    struct gpio_v2_line_config config = {
        .num_attrs = 1,
        .attrs = {{{.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = values}, UINT64_MAX}}};
    for (size_t i = 0; i < OCS_COUNT_OF(old_flags); i++) {
        config.flags |= old & old_flags[i].request ? old_flags[i].flag : 0;
        old &= ~old_flags[i].request;
    }
    config.flags |= old ? UINT64_MAX : 0; /* what is unknown stays so */
    return config;
}

/* ---- Line requests ---- */

static ocs_gpio_place place_of(const ocs_file *file, unsigned index) {
    return (ocs_gpio_place){file->request.chip, file->request.lines[index]};
}

static void configure(ocs_kernel *kernel, const ocs_file *file,
                      const struct gpio_v2_line_config *config, bool is_new) {
    for (unsigned i = 0; i < file->request.count; i++) {
        line_setting setting = setting_of(config, i);
        if (is_new || (setting.flags & DIRECTIONS)) {
            ocs_gpio_configure(kernel, place_of(file, i), setting.flags, setting.value);
            ocs_gpio_line_at(kernel, place_of(file, i))->debounce = setting.debounce;
        }
    }
}

static int64_t reconfigure(ocs_kernel *kernel, const ocs_file *file,
                           const struct gpio_v2_line_config *config) {
    if (!is_valid(config, file->request.count)) {
        return -EINVAL;
    }
    configure(kernel, file, config, false);
    return 0;
}

static uint64_t get_values(ocs_kernel *kernel, const ocs_file *file) {
    uint64_t bits = 0;
    for (unsigned i = 0; i < file->request.count; i++) {
        bits |= (uint64_t)ocs_gpio_get(kernel, place_of(file, i)) << i;
    }
    return bits;
}

static int64_t set_values(ocs_kernel *kernel, const ocs_file *file, uint64_t mask, uint64_t bits) {
    for (unsigned i = 0; i < file->request.count; i++) {
        if ((mask >> i & 1) &&
            !(ocs_gpio_line_at(kernel, place_of(file, i))->flags & FLAG(OUTPUT))) {
            return -EPERM;
        }
    }
    for (unsigned i = 0; i < file->request.count; i++) {
        if (mask >> i & 1) {
            ocs_gpio_set(kernel, place_of(file, i), bits >> i & 1);
        }
    }
    return 0;
}

static int64_t request_ioctl(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    struct gpio_v2_line_config config;
    struct gpio_v2_line_values values;
    uint32_t code = caller->call.code;
    if (code == GPIO_V2_LINE_SET_CONFIG_IOCTL) {
        return ocs_caller_get(caller, &config, sizeof config) ? reconfigure(kernel, file, &config)
                                                              : -EFAULT;
    }
    if (code != GPIO_V2_LINE_GET_VALUES_IOCTL && code != GPIO_V2_LINE_SET_VALUES_IOCTL) {
        return -EINVAL;
    }
    if (!ocs_caller_get(caller, &values, sizeof values)) {
        return -EFAULT;
    }
    if (values.mask << (GPIO_V2_LINES_MAX - file->request.count) == 0) {
        return -EINVAL;
    }
    if (code == GPIO_V2_LINE_SET_VALUES_IOCTL) {
        return set_values(kernel, file, values.mask, values.bits);
    }
    values.bits = get_values(kernel, file) & values.mask;
    return ocs_caller_put(caller, &values, sizeof values);
}

static int64_t handle_ioctl(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    struct gpiohandle_data data = {{0}};
    struct gpiohandle_config old;
    switch (caller->call.code) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        for (uint64_t bits = get_values(kernel, file), i = 0; bits; bits >>= 1, i++) {
            data.values[i] = bits & 1;
        }
        return ocs_caller_put(caller, &data, sizeof data);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return ocs_caller_get(caller, &data, sizeof data)
                   ? set_values(kernel, file, UINT64_MAX, pack(data.values))
                   : -EFAULT;
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        if (!ocs_caller_get(caller, &old, sizeof old)) {
            return -EFAULT;
        }
        struct gpio_v2_line_config config = new_config(old.flags, pack(old.default_values));
        return config.flags & DIRECTIONS ? reconfigure(kernel, file, &config) : -EINVAL;
    default:
        return -EINVAL;
    }
}

static void release_lines(ocs_kernel *kernel, ocs_file *file) {
    for (unsigned i = 0; i < file->request.count; i++) {
        ocs_gpio_free(ocs_gpio_line_at(kernel, place_of(file, i)));
    }
}

static bool holds(const ocs_file *file, ocs_gpio_place place) {
    bool does = false;
    for (unsigned i = 0; i < file->request.count; i++) {
        does |= file->request.chip == place.chip && file->request.lines[i] == place.line;
    }
    return does;
}

static void queue_event(ocs_file *file, const ocs_gpio_edge *edge) {
    if (holds(file, edge->place)) {
        struct gpio_v2_line_event event = {.timestamp_ns = edge->timestamp,
                                           .id = edge->is_rising ? GPIO_V2_LINE_EVENT_RISING_EDGE
                                                                 : GPIO_V2_LINE_EVENT_FALLING_EDGE,
                                           .offset = edge->place.line,
                                           .seqno = ++file->request.events,
                                           .line_seqno = edge->number};
        ocs_file_queue(file, &event, sizeof event);
    }
}

static void queue_old_event(ocs_file *file, const ocs_gpio_edge *edge) {
    if (holds(file, edge->place)) {
        struct gpioevent_data event;
        memset(&event, 0, sizeof event); /* it ends in padding */
        event.timestamp = edge->timestamp;
        event.id = edge->is_rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
        ocs_file_queue(file, &event, sizeof event);
    }
}

static const ocs_driver request_driver = {
    .ioctl = request_ioctl, .release = release_lines, .edge = queue_event, .kind = OCS_FILE_LINES};
static const ocs_driver handle_driver = {.ioctl = handle_ioctl,
                                         .release = release_lines,
                                         .edge = queue_old_event,
                                         .kind = OCS_FILE_LINES};

/* ---- The chip ---- */

/* The new descriptor's number goes to `fd_offset` in the caller's argument. */
static int64_t grant(ocs_kernel *kernel, const ocs_file *chip, ocs_caller *caller,
                     const struct gpio_v2_line_request *request, size_t fd_offset) {
    if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX ||
        !is_zero(request->padding, OCS_COUNT_OF(request->padding)) ||
        !is_valid(&request->config, request->num_lines)) {
        return -EINVAL;
    }
    ocs_file model = {.driver = caller->call.code == GPIO_V2_GET_LINE_IOCTL ? &request_driver
                                                                            : &handle_driver,
                      .access = O_RDONLY,
                      .request = {.chip = chip->node.minor}};
    int64_t result = 0;
    for (unsigned i = 0; i < request->num_lines && result == 0; i++) {
        ocs_gpio_place place = {chip->node.minor, request->offsets[i]};
        if (place.line >= OCS_GPIO_LINES) {
            result = -EINVAL;
        } else if (!ocs_gpio_claim(ocs_gpio_line_at(kernel, place), request->consumer)) {
            result = -EBUSY;
        } else {
            model.request.lines[model.request.count++] = (uint16_t)place.line;
        }
    }
    if (result < 0 || !ocs_kernel_give_file(kernel, caller, &model)) {
        release_lines(kernel, &model);
        return result < 0 ? result : -EMFILE;
    }
    caller->gift_address = caller->call.address + fd_offset;
    configure(kernel, &model, &request->config, true);
    return 0;
}

static int64_t grant_handle(ocs_kernel *kernel, const ocs_file *chip, ocs_caller *caller,
                            const struct gpiohandle_request *old) {
    struct gpio_v2_line_request request = {
        .config = new_config(old->flags, pack(old->default_values)), .num_lines = old->lines};
    memcpy(request.offsets, old->lineoffsets, sizeof request.offsets);
    memcpy(request.consumer, old->consumer_label, sizeof request.consumer);
    return grant(kernel, chip, caller, &request, offsetof(struct gpiohandle_request, fd));
}

static int64_t grant_events(ocs_kernel *kernel, const ocs_file *chip, ocs_caller *caller,
                            const struct gpioevent_request *old) {
    struct gpio_v2_line_request request = {
        .offsets = {old->lineoffset},
        .config = new_config(old->handleflags | GPIOHANDLE_REQUEST_INPUT, 0),
        .num_lines = 1};
    request.config.flags |=
        (old->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? FLAG(EDGE_RISING) : 0) |
        (old->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? FLAG(EDGE_FALLING) : 0);
    memcpy(request.consumer, old->consumer_label, sizeof request.consumer);
    return old->eventflags & ~GPIOEVENT_REQUEST_BOTH_EDGES
               ? -EINVAL
               : grant(kernel, chip, caller, &request, offsetof(struct gpioevent_request, fd));
}

static struct gpio_v2_line_info describe(ocs_kernel *kernel, ocs_gpio_place place) {
    const ocs_gpio_line *line = ocs_gpio_line_at(kernel, place);
    struct gpio_v2_line_info info = {.offset = place.line, .flags = line->flags};
    snprintf(info.name, sizeof info.name, "GPIO%u", place.line);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    if (line->debounce > 0) {
        info.attrs[info.num_attrs].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info.attrs[info.num_attrs++].debounce_period_us = line->debounce;
    }
    return info;
}

static int64_t tell_of_line(ocs_kernel *kernel, const ocs_caller *caller, ocs_gpio_place place,
                            bool is_old) {
    if (place.line >= OCS_GPIO_LINES) {
        return -EINVAL;
    }
    struct gpio_v2_line_info info = describe(kernel, place);
    struct gpioline_info old = {.line_offset = place.line};
    memcpy(old.name, info.name, sizeof old.name);
    memcpy(old.consumer, info.consumer, sizeof old.consumer);
    for (size_t i = 0; i < OCS_COUNT_OF(old_flags); i++) {
        old.flags |= info.flags & old_flags[i].flag ? old_flags[i].info : 0;
    }
    return is_old ? ocs_caller_put(caller, &old, sizeof old)
                  : ocs_caller_put(caller, &info, sizeof info);
}

static int64_t chip_ioctl(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    union {
        struct gpio_v2_line_request request;
        struct gpio_v2_line_info info;
        struct gpiohandle_request handle;
        struct gpioevent_request events;
        struct gpioline_info old_info;
    } given = {.request = {.num_lines = 0}};
    struct gpiochip_info chip = {.lines = OCS_GPIO_LINES};
    uint32_t code = caller->call.code;
    unsigned number = file->node.minor;
    if (_IOC_TYPE(code) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) || _IOC_SIZE(code) > sizeof given) {
        return -EINVAL;
    }
    if (!ocs_caller_get(caller, &given, _IOC_SIZE(code))) {
        return -EFAULT;
    }
    switch (code) {
    case GPIO_GET_CHIPINFO_IOCTL:
        ocs_node_name(file->node, chip.name);
        snprintf(chip.label, sizeof chip.label, "%s", number == 0 ? OCS_HEADER_LABEL : chip.name);
        return ocs_caller_put(caller, &chip, sizeof chip);
    case GPIO_GET_LINEINFO_IOCTL:
    case GPIO_GET_LINEINFO_WATCH_IOCTL:
        return tell_of_line(kernel, caller, (ocs_gpio_place){number, given.old_info.line_offset},
                            true);
    case GPIO_V2_GET_LINEINFO_IOCTL:
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL:
        return tell_of_line(kernel, caller, (ocs_gpio_place){number, given.info.offset}, false);
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL:
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        return grant_handle(kernel, file, caller, &given.handle);
    case GPIO_GET_LINEEVENT_IOCTL:
        return grant_events(kernel, file, caller, &given.events);
    case GPIO_V2_GET_LINE_IOCTL:
        return grant(kernel, file, caller, &given.request,
                     offsetof(struct gpio_v2_line_request, fd));
    default:
        return -EINVAL;
    }
}

const ocs_driver ocs_gpiochip_driver = {.ioctl = chip_ioctl};
