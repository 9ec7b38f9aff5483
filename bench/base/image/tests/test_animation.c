/* Animations, as giflib's decoder reads them back. */
#include "check.h"
#include "image/animation.h"
#include "support/prng.h"

#include <gif_lib.h>
#include <unistd.h>

#define PATH "test_animation.gif"

static ocs_error error;
static ocs_image image;

static ocs_animation *begin(unsigned width, unsigned height, unsigned max_level) {
    image = (ocs_image){.width = width, .height = height, .max_level = max_level};
    ocs_animation *animation = ocs_animation_open(PATH, &error);
    REQUIRE(animation != NULL);
    return animation;
}

static GifFileType *decode(void) {
    GifFileType *gif = DGifOpenFileName(PATH, NULL);
    REQUIRE(gif != NULL && DGifSlurp(gif) == GIF_OK);
    return gif;
}

static GifFileType *finish(ocs_animation *animation, ocs_time end) {
    REQUIRE(ocs_animation_commit(animation, end, &error));
    return decode();
}

static int delay_of(GifFileType *gif, int frame) {
    GraphicsControlBlock control;
    REQUIRE(DGifSavedExtensionToGCB(gif, frame, &control) == GIF_OK);
    CHECK(control.DisposalMode == DISPOSE_DO_NOT && control.DelayTime >= 2);
    return control.DelayTime;
}

/* The gray that a viewer shows there after `frame`. */
static int gray_at(const GifFileType *gif, int frame, int x, int y) {
    for (; frame >= 0; frame--) {
        const GifImageDesc *part = &gif->SavedImages[frame].ImageDesc;
        int column = x - part->Left;
        int row = y - part->Top;
        if (column >= 0 && column < part->Width && row >= 0 && row < part->Height) {
            GifByteType index = gif->SavedImages[frame].RasterBits[row * part->Width + column];
            return gif->SColorMap->Colors[index].Green;
        }
    }
    return -1;
}

static void test_pictures(void) {
    enum {
        FRAMES = 6
    };
    static ocs_image sent[FRAMES];
    ocs_prng prng = {1};
    ocs_animation *animation = begin(128, 32, 15);
    for (int i = 0; i < FRAMES; i++) {
        for (int dots = 0; dots < (i % 2 ? 3 : 900); dots++) {
            image.levels[ocs_prng_below(&prng, 128 * 32)] ^= 1 + ocs_prng_below(&prng, 15);
        }
        sent[i] = image;
        ocs_animation_add(animation, &image, i * OCS_SECOND);
    }
    GifFileType *gif = finish(animation, 0);
    REQUIRE(gif->SWidth == 512 && gif->SHeight == 128 && gif->ImageCount == FRAMES);
    int wrong = 0;
    for (int i = 0; i < FRAMES; i++) {
        for (int at = 0; at < 512 * 128; at++) {
            int x = at % 512;
            int y = at / 512;
            wrong += gray_at(gif, i, x, y) != 17 * sent[i].levels[y / 4 * 128 + x / 4];
        }
    }
    CHECK(wrong == 0);
    const ExtensionBlock *loop = gif->SavedImages[0].ExtensionBlocks;
    CHECK(memcmp(loop[0].Bytes, "NETSCAPE2.0", 11) == 0 && memcmp(loop[1].Bytes, "\1\0\0", 3) == 0);
    DGifCloseFile(gif, NULL);
}

static void test_only_changes_are_written(void) {
    ocs_animation *animation = begin(256, 64, 1);
    ocs_animation_add(animation, &image, 5 * OCS_SECOND);
    image.levels[0] = 1;
    ocs_animation_add(animation, &image, 6000 * OCS_MS);
    image.levels[0] = 0;
    ocs_animation_add(animation, &image, 6010 * OCS_MS);
    image.levels[3 * 256 + 9] = image.levels[5 * 256 + 7] = 1;
    ocs_animation_add(animation, &image, 7 * OCS_SECOND);
    ocs_animation_add(animation, &image, 8 * OCS_SECOND);
    GifFileType *gif = finish(animation, 10 * OCS_SECOND);
    REQUIRE(gif->ImageCount == 2);
    const GifImageDesc *part = &gif->SavedImages[1].ImageDesc;
    CHECK(part->Left == 14 && part->Top == 6 && part->Width == 6 && part->Height == 6);
    CHECK(delay_of(gif, 0) == 200 && delay_of(gif, 1) == 300 && gray_at(gif, 1, 18, 6) == 255);
    DGifCloseFile(gif, NULL);
}

/* Each picture's gray is its number, so each frame tells when it was due. */
static void test_pace(ocs_time period) {
    ocs_animation *animation = begin(512, 1, 255);
    for (int i = 0; i < 256; i++) {
        image.levels[0] = (uint8_t)i;
        ocs_animation_add(animation, &image, i * period);
    }
    GifFileType *gif = finish(animation, 255 * period);
    ocs_time shown = 0;
    for (int frame = 0; frame < gif->ImageCount; frame++) {
        int number = gray_at(gif, frame, 0, 0);
        CHECK(number * period >= shown && number * period < shown + 20 * OCS_MS);
        CHECK(number == 255 || (number + 1) * period >= shown + 20 * OCS_MS);
        shown += 10 * OCS_MS * delay_of(gif, frame);
    }
    CHECK(gray_at(gif, gif->ImageCount - 1, 0, 0) == 255);
    CHECK(delay_of(gif, gif->ImageCount - 1) == 100);
    DGifCloseFile(gif, NULL);
}

static void test_long_delay(void) {
    ocs_animation *animation = begin(96, 16, 1);
    image.levels[0] = 1;
    ocs_animation_add(animation, &image, 0);
    GifFileType *gif = finish(animation, 1500 * OCS_SECOND);
    REQUIRE(gif->ImageCount == 3 && gif->SWidth == 480);
    CHECK(delay_of(gif, 0) + delay_of(gif, 1) + delay_of(gif, 2) == 150000);
    CHECK(gray_at(gif, 2, 0, 0) == 255);
    DGifCloseFile(gif, NULL);
}

static void test_failures_leave_the_old_file(void) {
    CHECK(!ocs_animation_commit(begin(8, 8, 1), 0, &error));
    CHECK_CONTAINS(error.text, PATH ": there is no picture");
    for (int discards = 0; discards < 2; discards++) {
        ocs_animation *animation = begin(8, 8, 1);
        ocs_animation_add(animation, &image, 0);
        image.width++;
        ocs_animation_add(animation, &image, OCS_SECOND);
        if (discards) {
            ocs_animation_discard(animation);
        } else {
            CHECK(!ocs_animation_commit(animation, 0, &error));
            CHECK_CONTAINS(error.text, "differ in size");
        }
    }
    GifFileType *gif = decode();
    CHECK(gif->SWidth == 480);
    DGifCloseFile(gif, NULL);

    CHECK(ocs_animation_open("no/such/folder.gif", &error) == NULL);
    ocs_animation *animation = ocs_animation_open("/dev/full", &error);
    REQUIRE(animation != NULL);
    ocs_animation_add(animation, &image, 0);
    CHECK(!ocs_animation_commit(animation, 0, &error));
    CHECK_CONTAINS(error.text, "No space");
}

int main(void) {
    test_pictures();
    test_only_changes_are_written();
    test_pace(9108 * OCS_US);
    test_pace(33333 * OCS_US);
    test_long_delay();
    test_failures_leave_the_old_file();
    unlink(PATH);
    return check_result();
}
