/* Usage: poller main|thread clock|count
 * Polls line 5 until it falls and for 50 ms more, which it tells by the clock or by counting.
 * Prints the number of polls, and the milliseconds of the edge and of the end. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static struct gpio_v2_line_request request = {.offsets = {5},
                                              .num_lines = 1,
                                              .config.flags = GPIO_V2_LINE_FLAG_INPUT |
                                                              GPIO_V2_LINE_FLAG_BIAS_PULL_UP |
                                                              GPIO_V2_LINE_FLAG_EDGE_FALLING};

/* With --date, the monotonic clock begins at a minute. */
static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - 60) * 1e3 + (double)now.tv_nsec / 1e6;
}

static void *watch(void *how) {
    const unsigned polls_in_50_ms = 91;
    bool counts = strcmp(how, "count") == 0;
    struct pollfd watched = {request.fd, POLLIN, 0};
    struct gpio_v2_line_event event;
    unsigned polls = 0, polls_at_edge = 0;
    double edge = 0;
    for (bool is_over = false; !is_over;) {
        polls++;
        if (ppoll(&watched, 1, &(struct timespec){0, 500000}, NULL) > 0 &&
            read(request.fd, &event, sizeof event) == sizeof event) {
            edge = milliseconds();
            polls_at_edge = polls;
        }
        bool has_waited =
            counts ? polls >= polls_at_edge + polls_in_50_ms : milliseconds() >= edge + 50;
        is_over = edge > 0 && has_waited;
    }
    printf("%u %f %f\n", polls, edge, milliseconds());
    return NULL;
}

int main(int count, char **words) {
    pthread_t thread;
    if (count != 3 || ioctl(open("/dev/gpiochip0", O_RDONLY), GPIO_V2_GET_LINE_IOCTL, &request)) {
        return 1;
    }
    if (strcmp(words[1], "main") == 0) {
        return watch(words[2]) != NULL;
    }
    return pthread_create(&thread, NULL, watch, words[2]) || pthread_join(thread, NULL);
}
