/* The Netpbm reader: seeded round trips through every spelling, and its refusals. */
#include "check.h"
#include "image/image.h"
#include "support/prng.h"

#define ROUNDS 400

static ocs_image original, loaded;
static ocs_error error;

static void put_gap(FILE *out, ocs_prng *prng) {
    static const char *const gaps[] = {" ", "\n", "\r\n", "\t ", "# 12 P5\n", "\n#\r"};
    fputs(gaps[ocs_prng_below(prng, OCS_COUNT_OF(gaps))], out);
}

static void put_pixels(FILE *out, ocs_prng *prng, int kind, unsigned full) {
    unsigned samples = kind % 3 == 0 ? 3 : 1;
    for (unsigned i = 0; i < original.width * original.height * samples; i++) {
        unsigned level = original.levels[i / samples], top = original.max_level;
        unsigned value = (level * full + top / 2) / top;
        if (kind <= 3) {
            fprintf(out, "%u", value);
            put_gap(out, prng);
            continue;
        }
        if (full > 255) {
            fputc((int)(value >> 8), out);
        }
        fputc((int)(value & 255), out);
    }
}

static void round_trip(ocs_prng *prng) {
    static const int kinds[] = {2, 3, 5, 6};
    int kind = kinds[ocs_prng_below(prng, 4)];
    original.width = 1 + ocs_prng_below(prng, 40);
    original.height = 1 + ocs_prng_below(prng, 12);
    original.max_level = ocs_prng_one_in(prng, 2) ? 1 : 15;
    unsigned pixels = original.width * original.height;
    for (unsigned i = 0; i < pixels; i++) {
        original.levels[i] = (uint8_t)ocs_prng_below(prng, original.max_level + 1);
    }
    original.levels[0] = (uint8_t)original.max_level;
    unsigned full =
        original.max_level + ocs_prng_below(prng, ocs_prng_one_in(prng, 2) ? 300 : 65521);

    char *file = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&file, &size);
    REQUIRE(out != NULL);
    fprintf(out, "P%d", kind);
    const unsigned header[] = {original.width, original.height, full};
    for (size_t i = 0; i < OCS_COUNT_OF(header); i++) {
        put_gap(out, prng);
        fprintf(out, "%u", header[i]);
    }
    fputs(ocs_prng_one_in(prng, 4) ? "\r\n" : "\n", out);
    size_t header_size = (size_t)ftell(out);
    put_pixels(out, prng, kind, full);
    fclose(out);

    CHECK(ocs_image_decode(&loaded, (uint8_t *)file, size, original.max_level, &error));
    CHECK(loaded.width == original.width && loaded.height == original.height &&
          memcmp(loaded.levels, original.levels, pixels) == 0);
    size_t cut = ocs_prng_below(prng, (uint32_t)header_size);
    CHECK(!ocs_image_decode(&loaded, (uint8_t *)file, cut, original.max_level, &error));
    free(file);
}

#define DECODE(literal, max_level)                                                                 \
    ocs_image_decode(&loaded, (const uint8_t *)(literal), sizeof(literal) - 1, max_level, &error)
#define CHECK_LEVELS(literal, expected)                                                            \
    CHECK(DECODE(literal, 15) && loaded.width * loaded.height == sizeof(expected) - 1 &&           \
          memcmp(loaded.levels, expected, sizeof(expected) - 1) == 0)
#define CHECK_REFUSED(literal, cause) CHECK_CONTAINS(DECODE(literal, 15) ? "" : error.text, cause)

static void test_spellings(void) {
    CHECK_LEVELS("P1 3 2 01 1\n100", "\17\0\0\0\17\17");
    CHECK_LEVELS("P4 3 2\n\x7F\x9F", "\17\0\0\0\17\17");
    CHECK_LEVELS("\xEF\xBB\xBFP2 2 1 15 3 4", "\3\4");
    CHECK_LEVELS("P5 2 1 15\r\n\t", "\12\11");
    CHECK_LEVELS("P5 2 1 15\n\n\r\n", "\12\15");
    CHECK_LEVELS("P2 4 1 255 8 9 246 247", "\0\1\16\17");
}

static void test_refusals(void) {
    CHECK_REFUSED("", "empty");
    CHECK_REFUSED("P9 1 1 1 1", "neither a PNG nor a PGM");
    CHECK_REFUSED("P2 0 4 15", "0x4");
    CHECK_REFUSED("P5 65536 65536 15 ", "65536x65536");
    CHECK_REFUSED("P5 99999999999 1 15 ", "the width is too large");
    CHECK_REFUSED("P2 1 -1 15 1", "the height is not a decimal number");
    CHECK_REFUSED("P2 1 1 0 0", "maxval is 0");
    CHECK_REFUSED("P2 1 1 65536 0", "maxval is 65536");
    CHECK_REFUSED("P2 2 1 15 1 16", "above the maxval of 15 (x=1, y=0)");
    CHECK_REFUSED("P2 2 1 15 1", "the file ends where a pixel should be");
    CHECK_REFUSED("P5 2 2 15\n\1\2\3", "3 of its 4 bytes");
    CHECK_REFUSED("P5\r\n2 1\r\n15\r\n\r\n\1", "converted as text");
    CHECK_REFUSED("P2 2 1 255 0 15", "multiply gray levels by 17");
    CHECK_REFUSED("P2 2 1 255 16 240", "multiples of 16");
    CHECK_REFUSED("P3 1 1 255 255 0 0", "colour");
}

int main(void) {
    ocs_prng prng = {1};
    for (int round = 0; round < ROUNDS; round++) {
        round_trip(&prng);
    }
    test_spellings();
    test_refusals();
    return check_result();
}
