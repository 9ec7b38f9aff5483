/* Assertions for C tests. A failure is printed and the test goes on; main returns check_result().
 */
#ifndef OCS_TESTS_CHECK_H
#define OCS_TESTS_CHECK_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned check_count, check_failures;

static inline bool check_that(bool holds, const char *what, const char *file, int line) {
    check_count++;
    if (!holds) {
        check_failures++;
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    }
    return holds;
}

static inline bool check_equal(long long actual, long long expected, const char *what,
                               const char *file, int line) {
    if (!check_that(actual == expected, what, file, line)) {
        fprintf(stderr, "    got %lld, expected %lld\n", actual, expected);
    }
    return actual == expected;
}

static inline bool check_contains(const char *text, const char *part, const char *file, int line) {
    bool found = check_that(text != NULL && strstr(text, part) != NULL, part, file, line);
    if (!found) {
        fprintf(stderr, "    not in: %s\n", text ? text : "(null)");
    }
    return found;
}

/* A test that checked nothing has failed. */
static inline int check_result(void) {
    printf("%u checks, %u failed\n", check_count, check_failures);
    return check_count == 0 || check_failures != 0;
}

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected)                                                              \
    check_equal((long long)(actual), (long long)(expected), #actual, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) check_contains((text), (part), __FILE__, __LINE__)
/* For what the rest of the test cannot do without. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        bool required = (condition);                                                               \
        check_that(required, #condition, __FILE__, __LINE__);                                      \
        if (!required) {                                                                           \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

#endif
