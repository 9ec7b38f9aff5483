/* /dev/i2c-N: an adapter of plain I2C, with 7-bit addresses. */
#include "linux/kernel/drivers.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>

#define LONGEST_MESSAGE 8192

/* An adapter that the display is not on has only the other devices. */
static int64_t send_message(ocs_kernel *kernel, bool is_connected, const struct i2c_msg *message,
                            bool is_last) {
    uint8_t address_byte = (uint8_t)(message->addr << 1 | ((message->flags & I2C_M_RD) != 0));
    return ocs_wires_i2c(&kernel->wires, !is_connected, address_byte, message->buf, message->len,
                         is_last)
               ? 0
               : -kernel->board->computer->nack_error;
}

int64_t ocs_i2c_transfer(ocs_kernel *kernel, const ocs_file *file, const struct i2c_msg *messages,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (messages[i].flags & I2C_M_TEN) {
            return -EAFNOSUPPORT;
        }
        if (messages[i].flags & I2C_M_RECV_LEN) {
            return -EOPNOTSUPP;
        }
    }
    bool is_connected = ocs_kernel_connects(kernel, file);
    int64_t result = 0;
    for (size_t i = 0; i < count && result == 0; i++) {
        struct i2c_msg message = messages[i];
        message.addr &= 0x7F; /* nothing checks the addresses of I2C_RDWR: the top bits are lost */
        result = send_message(kernel, is_connected, &message, i + 1 == count);
    }
    return result;
}

static int64_t read_or_write(ocs_kernel *kernel, const ocs_file *file, uint16_t flags,
                             uint8_t *bytes, size_t count) {
    struct i2c_msg message = {.addr = file->i2c.address,
                              .flags = flags | (file->i2c.is_ten_bit ? I2C_M_TEN : 0),
                              .len = (uint16_t)(count < LONGEST_MESSAGE ? count : LONGEST_MESSAGE),
                              .buf = bytes};
    int64_t result = ocs_i2c_transfer(kernel, file, &message, 1);
    return result < 0 ? result : message.len;
}

static int64_t i2c_read(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    return read_or_write(kernel, file, I2C_M_RD, bytes, count);
}

static int64_t i2c_write(ocs_kernel *kernel, ocs_file *file, uint8_t *bytes, size_t count) {
    return read_or_write(kernel, file, 0, bytes, count);
}

/* `theirs` point into the program's memory, and `room` holds the longest of each. */
static int64_t exchange(ocs_kernel *kernel, const ocs_file *file, const ocs_caller *caller,
                        const struct i2c_msg *theirs, size_t count, uint8_t *room) {
    struct i2c_msg ours[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    for (size_t i = 0; i < count; i++) {
        ours[i] = theirs[i];
        ours[i].buf = room + i * LONGEST_MESSAGE;
        if (ours[i].len > LONGEST_MESSAGE) {
            return -EINVAL;
        }
        if (!ocs_caller_fetch(caller, (uintptr_t)theirs[i].buf, ours[i].buf, ours[i].len)) {
            return -EFAULT;
        }
    }
    int64_t result = ocs_i2c_transfer(kernel, file, ours, count);
    for (size_t i = 0; i < count && result == 0; i++) {
        if (ours[i].flags & I2C_M_RD) {
            ocs_caller_store(caller, (uintptr_t)theirs[i].buf, ours[i].buf, ours[i].len);
        }
    }
    return result < 0 ? result : (int64_t)count;
}

static int64_t combined_transfer(ocs_kernel *kernel, const ocs_file *file,
                                 const ocs_caller *caller) {
    struct i2c_rdwr_ioctl_data request;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!ocs_caller_get(caller, &request, sizeof request)) {
        return -EFAULT;
    }
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
        return -EINVAL;
    }
    if (!ocs_caller_fetch(caller, (uintptr_t)request.msgs, messages,
                          request.nmsgs * sizeof *messages)) {
        return -EFAULT;
    }
    uint8_t *room = malloc((size_t)request.nmsgs * LONGEST_MESSAGE);
    int64_t result = room ? exchange(kernel, file, caller, messages, request.nmsgs, room) : -ENOMEM;
    free(room);
    return result;
}

static int64_t i2c_ioctl(ocs_kernel *kernel, ocs_file *file, ocs_caller *caller) {
    const unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
    /* Callers pass an int, which leaves the top of the register to chance. */
    uint32_t value = (uint32_t)caller->call.address;
    switch (caller->call.code) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (file->i2c.is_ten_bit ? 0x3FFu : 0x7Fu)) {
            return -EINVAL;
        }
        file->i2c.address = (uint16_t)value;
        return 0;
    case I2C_TENBIT:
        file->i2c.is_ten_bit = value != 0;
        return 0;
    case I2C_PEC:
        file->i2c.has_pec = value != 0;
        return 0;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return value > INT32_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        return ocs_caller_put(caller, &functions, sizeof functions);
    case I2C_RDWR:
        return combined_transfer(kernel, file, caller);
    case I2C_SMBUS:
        return ocs_smbus_ioctl(kernel, file, caller);
    default:
        return -ENOTTY;
    }
}

const ocs_driver ocs_i2c_driver = {.read = i2c_read, .write = i2c_write, .ioctl = i2c_ioctl};
