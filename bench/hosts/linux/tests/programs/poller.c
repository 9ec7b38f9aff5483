/* Polls line 5 every 500 us in a thread that reads the clock, as lgpio does, until the line falls
 * and for 50 ms more. Prints the number of polls, and the milliseconds of the edge and of the end.
 * The argument changes one thing:
 *
 *   idle      nothing
 *   main      the main thread polls
 *   count     the thread reads no clock, and counts the polls
 *   slow      each poll takes 2 ms
 *   busy      it reads the line after each poll
 *   turns     the main thread sees that the other gets its turn when that matters
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const char *way;
static atomic_uint polls;

static bool is(const char *name) {
    return strcmp(way, name) == 0;
}

static int request(unsigned line) {
    struct gpio_v2_line_request wanted = {.offsets = {line},
                                          .num_lines = 1,
                                          .config.flags = GPIO_V2_LINE_FLAG_INPUT |
                                                          GPIO_V2_LINE_FLAG_BIAS_PULL_UP |
                                                          GPIO_V2_LINE_FLAG_EDGE_FALLING};
    ioctl(open("/dev/gpiochip0", O_RDONLY), GPIO_V2_GET_LINE_IOCTL, &wanted);
    return wanted.fd;
}

/* With --date, the monotonic clock begins at a minute. */
static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - 60) * 1e3 + (double)now.tv_nsec / 1e6;
}

static void *watch(void *unused) {
    const unsigned polls_in_50_ms = 91;
    struct pollfd watched = {request(5), POLLIN, 0};
    struct gpio_v2_line_event event;
    unsigned last_poll = 0;
    double edge = 0;
    for (bool is_over = false; !is_over;) {
        polls++;
        if (ppoll(&watched, 1, &(struct timespec){0, is("slow") ? 2000000 : 500000}, NULL) > 0 &&
            read(watched.fd, &event, sizeof event) == sizeof event) {
            edge = milliseconds();
            last_poll = polls + polls_in_50_ms;
        }
        if (is("busy")) {
            ioctl(watched.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &(struct gpio_v2_line_values){0, 1});
        }
        bool has_waited = is("count") ? polls >= last_poll : milliseconds() >= edge + 50;
        is_over = edge > 0 && has_waited;
    }
    printf("%u %f %f\n", polls, edge, milliseconds());
    return unused;
}

static bool polls_within(unsigned before, unsigned microseconds) {
    usleep(microseconds);
    return polls != before;
}

/* lgpio relies on each of these, as it frees a line or watches a new one. */
static bool gives_turns(void) {
    sleep(100);
    bool after_short_sleep = polls_within(polls, 900);
    sleep(100);
    unsigned before = polls;
    int line = request(6);
    bool after_request = polls_within(before, 2000);
    sleep(100);
    before = polls;
    close(line);
    return after_short_sleep && after_request && polls_within(before, 2000);
}

int main(int count, char **words) {
    pthread_t thread;
    way = words[count - 1];
    if (is("main")) {
        return watch(NULL) != NULL;
    }
    return pthread_create(&thread, NULL, watch, NULL) || (is("turns") && !gives_turns()) ||
           pthread_join(thread, NULL);
}
