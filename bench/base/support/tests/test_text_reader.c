#include "check.h"
#include "support/prng.h"
#include "support/text_reader.h"

/* The lines of a file joined by '|', or the error that reading them gives. */
static const char *lines_of(const void *bytes, size_t size) {
    static char joined[1 << 16];
    static ocs_error error;
    ocs_text_reader *reader = ocs_text_open_memory("f", bytes, size, &error);
    REQUIRE(reader != NULL);
    size_t used = 0;
    char *line;
    bool ok;
    joined[0] = '\0';
    while ((ok = ocs_text_line(reader, &line, &error)) && line != NULL) {
        used += (size_t)snprintf(joined + used, sizeof joined - used, "%s|", line);
    }
    ocs_text_close(reader);
    return ok ? joined : error.text;
}

#define CHECK_LINES(literal, expected)                                                             \
    CHECK(strcmp(lines_of(literal, sizeof(literal) - 1), expected) == 0)

static void test_line_ends_and_marks(void) {
    CHECK_LINES("", "");
    CHECK_LINES("a\nb\r\nc\rd", "a|b|c|d|");
    CHECK_LINES("a\r\n\r\n", "a||");
    CHECK_LINES("\xEF\xBB\xBFx\n", "x|");
    CHECK_LINES("caf\xE9\n", "caf\xE9|");
    CHECK_LINES("\xFF\xFEx\0\xB5\0\n\0", "x\xC2\xB5|");
    CHECK_LINES("\0x\0y\0\n\xD8\x3D\xDE\x00", "xy|\xF0\x9F\x98\x80|");
    CHECK_LINES("\xFF\xFE\x3D\xD8x\0", "\xEF\xBF\xBDx|");
    CHECK_LINES("one\ntw\0o\n", "f:2: a NUL byte: this is not a text file");
}

static void test_long_line(void) {
    char *bytes = malloc(OCS_MAX_LINE_BYTES + 1);
    REQUIRE(bytes != NULL);
    memset(bytes, 'x', OCS_MAX_LINE_BYTES + 1);
    CHECK_CONTAINS(lines_of(bytes, OCS_MAX_LINE_BYTES + 1), "f:1: the line is longer");
    free(bytes);
}

static void test_blocks_leave_binary_alone(void) {
    static const char bytes[] = "\0\0\0\0\0\0\0\1I\r\n";
    ocs_error error;
    ocs_text_reader *reader = ocs_text_open_memory("f", bytes, sizeof bytes, &error);
    REQUIRE(reader != NULL);
    const char *block;
    size_t size;
    CHECK(ocs_text_peek(reader, 100, &block, &size, &error));
    CHECK(size == sizeof bytes && memcmp(block, bytes, size) == 0);
    ocs_text_skip(reader, size);
    CHECK(ocs_text_peek(reader, 1, &block, &size, &error) && size == 0);
    ocs_text_close(reader);
}

/* Random text in UTF-16 of either order reads back as its UTF-8. */
static void test_round_trip(uint64_t seed) {
    static const struct {
        const char *read;
        uint16_t units[2];
    } pieces[] = {{"a", {'a'}},
                  {"|", {'\n'}},
                  {"|", {'\r', '\n'}},
                  {"\xC2\xB5", {0xB5}},
                  {"\xE2\x82\xAC", {0x20AC}},
                  {"\xF0\x9F\x98\x80", {0xD83D, 0xDE00}}};
    ocs_prng prng = {seed};
    size_t high = seed & 1;
    uint8_t file[4096];
    char expected[4096];
    char *end = expected;
    file[high] = 0xFE;
    file[1 - high] = 0xFF;
    size_t size = 2;
    for (int left = 1000; left >= 0; left--) {
        size_t pick = left == 0 ? 1 : ocs_prng_below(&prng, OCS_COUNT_OF(pieces));
        end = stpcpy(end, pieces[pick].read);
        for (size_t i = 0; i < 2 && pieces[pick].units[i] != 0; i++, size += 2) {
            file[size + high] = (uint8_t)(pieces[pick].units[i] >> 8);
            file[size + 1 - high] = (uint8_t)pieces[pick].units[i];
        }
    }
    CHECK(strcmp(lines_of(file, size), expected) == 0);
}

int main(void) {
    test_line_ends_and_marks();
    test_long_line();
    test_blocks_leave_binary_alone();
    for (uint64_t seed = 0; seed < 100; seed++) {
        test_round_trip(seed);
    }
    return check_result();
}
