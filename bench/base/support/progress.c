#include "support/progress.h"

#include "support/stopwatch.h"

#include <stdio.h>
#include <unistd.h>

#define FIRST_DRAW_SECONDS 1.0
#define REDRAW_SECONDS 0.2

ocs_progress ocs_progress_begin(const char *label) {
    return (ocs_progress){label, ocs_seconds_now() + FIRST_DRAW_SECONDS, isatty(STDERR_FILENO),
                          false, -1};
}

void ocs_progress_update(ocs_progress *progress, double fraction) {
    progress->fraction = fraction;
    if (!progress->on_terminal || ocs_seconds_now() < progress->next_draw) {
        return;
    }
    progress->next_draw = ocs_seconds_now() + REDRAW_SECONDS;
    progress->drawn = true;
    if (fraction >= 0) {
        fprintf(stderr, "\r\033[K%s %3.0f%%", progress->label, 100 * fraction);
    } else {
        fprintf(stderr, "\r\033[K%s %c", progress->label,
                "|/-\\"[(long)(progress->next_draw / REDRAW_SECONDS) % 4]);
    }
}

void ocs_progress_clear(ocs_progress *progress) {
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
        progress->drawn = false;
    }
}
