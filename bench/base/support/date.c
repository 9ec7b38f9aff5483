#include "support/date.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

/* Steps over one of the characters in `marks`, if the text goes on with one. */
static bool take_mark(const char **text, const char *marks) {
    bool is_there = **text && strchr(marks, **text);
    *text += is_there;
    return is_there;
}

static bool take_digits(const char **text, int count, int *number) {
    for (*number = 0; count > 0 && isdigit((unsigned char)**text); count--) {
        *number = *number * 10 + *(*text)++ - '0';
    }
    return count == 0;
}

static bool take_day(const char **text, struct tm *date) {
    bool is_whole = take_digits(text, 4, &date->tm_year) && take_mark(text, "-") &&
                    take_digits(text, 2, &date->tm_mon) && take_mark(text, "-") &&
                    take_digits(text, 2, &date->tm_mday);
    date->tm_year -= 1900;
    date->tm_mon -= 1;
    return is_whole;
}

static bool take_time(const char **text, struct tm *date) {
    return take_digits(text, 2, &date->tm_hour) && take_mark(text, ":") &&
           take_digits(text, 2, &date->tm_min) &&
           (!take_mark(text, ":") || take_digits(text, 2, &date->tm_sec));
}

/* The whole text is Z, or an offset such as +01, -0330 or +05:45. */
static bool parse_zone(const char *text, int *seconds_ahead) {
    int sign = *text == '-' ? -1 : 1, hours = 0, minutes = 0;
    bool is_read = take_mark(&text, "Zz");
    if (!is_read && take_mark(&text, "+-") && take_digits(&text, 2, &hours)) {
        is_read = (!take_mark(&text, ":") && !*text) || take_digits(&text, 2, &minutes);
    }
    *seconds_ahead = sign * (hours * 60 + minutes) * 60;
    return is_read && !*text && hours < 24 && minutes < 60;
}

bool ocs_parse_date(const char *text, int64_t *seconds, ocs_error *error) {
    struct tm given = {.tm_isdst = -1};
    int ahead = 0;
    if (!take_day(&text, &given) || (take_mark(&text, "Tt ") && !take_time(&text, &given)) ||
        (*text && !parse_zone(text, &ahead))) {
        return ocs_fail(error, "expected a date such as 2030-01-02T03:04:05Z");
    }
    /* Both calls turn a date such as 30 February into one that exists. */
    struct tm real = given;
    *seconds = *text ? timegm(&real) - ahead : mktime(&real);
    return (real.tm_mon == given.tm_mon && real.tm_mday == given.tm_mday &&
            real.tm_hour == given.tm_hour && real.tm_min == given.tm_min) ||
           ocs_fail(error, "there is no such date or time");
}
