/* Stands in for the kernel's i2c-dev, spidev and GPIO drivers. */
#ifndef OCS_LINUX_KERNEL_KERNEL_H
#define OCS_LINUX_KERNEL_KERNEL_H

#include "linux/kernel/caller.h"
#include "linux/kernel/wires.h"

#include <poll.h>

#define OCS_MAX_FILES 1024
#define OCS_REMARKS_SIZE 1024

typedef struct ocs_kernel ocs_kernel;

/* Lays out the tree in `folder`. The session is fresh. The board and the clock outlive the kernel.
 */
ocs_kernel *ocs_kernel_open(ocs_session *session, const ocs_linux_board *board, const char *folder,
                            ocs_linux_clock *clock, ocs_error *error);
void ocs_kernel_close(ocs_kernel *kernel);
ocs_wires *ocs_kernel_wires(ocs_kernel *kernel);

/* Any call but a wait. Gives the result to answer with. */
int64_t ocs_kernel_serve(ocs_kernel *kernel, ocs_caller *caller);

/* Fills up to OCS_MAX_FILES entries, which show when there is something to catch up on. */
size_t ocs_kernel_watch(const ocs_kernel *kernel, struct pollfd *watched);
/* Takes one thing that the program did without a call: closing a device, or the earliest write from
 * within stdio. False if there is none. */
bool ocs_kernel_catch_up(ocs_kernel *kernel);

/* When a GPIO line next changes by itself, as --input has it; OCS_TIME_MAX if none does. */
ocs_time ocs_kernel_next_input(const ocs_kernel *kernel);
/* Makes the changes that are due by the wires' time, and queues their edge events. */
void ocs_kernel_take_inputs(ocs_kernel *kernel);

/* Whether the program has tried to send anything, on a bus or by moving the clock's line. */
bool ocs_kernel_has_sent(const ocs_kernel *kernel);
/* Lines on what the program tried that led nowhere. */
void ocs_kernel_remarks(const ocs_kernel *kernel, char *remarks);

#endif
