/* Work that takes many times the watchdog's patience ends only if it makes no progress. */
#include "capture/formats/watchdog.h"
#include "check.h"

#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    PATIENCE_MS = 80,
    STEPS = 400, /* of 1 ms */
    FINISHED = 7
};

static int file;

static void feed(void) {
    ocs_watchdog_feed();
}

static void read_on(void) {
    lseek(file, 100, SEEK_CUR);
}

static void fill_memory(void) {
    char *page = mmap(NULL, 1, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(page != MAP_FAILED);
    *page = 1;
}

static void read_in_circles(void) {
    lseek(file, (lseek(file, 0, SEEK_CUR) + 100) % 200, SEEK_SET);
}

static bool finishes(void (*step)(void)) {
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        FILE *scratch = tmpfile();
        REQUIRE(scratch != NULL);
        file = fileno(scratch);
        ocs_watchdog_start(PATIENCE_MS);
        for (clock_t i = 0, start = clock(); i < STEPS; i++) {
            step();
            while (clock() - start < i * (CLOCKS_PER_SEC / 1000)) {
            }
        }
        _exit(FINISHED);
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status) == FINISHED;
}

int main(void) {
    CHECK(finishes(feed));
    CHECK(finishes(read_on));
    CHECK(finishes(fill_memory));
    CHECK(!finishes(read_in_circles));
    return check_result();
}
