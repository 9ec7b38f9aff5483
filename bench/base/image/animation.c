#include "image/animation.h"

#include "support/outfile.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

/* A delay is in centiseconds, and viewers stretch those under 2. Steps count from the start, so
 * their rounding does not add up. */
#define STEP (20 * OCS_MS)
enum {
    DELAY_PER_STEP = 2,
    MAX_STEPS = UINT16_MAX / DELAY_PER_STEP, /* of one frame */
    LAST_STEPS = OCS_SECOND / STEP,
    WANTED_WIDTH = 512,
    MAX_HEIGHT = 2048,
    GRAYS = 256
};

typedef struct picture {
    int64_t step; /* where it begins */
    uint8_t grays[OCS_MAX_PIXELS];
} picture;

typedef struct rectangle {
    unsigned left, top, right, bottom; /* the last two lie outside it */
} rectangle;

struct ocs_animation {
    char *path;
    ocs_outfile *file;
    GifFileType *gif;
    const char *failure;

    unsigned width, height, scale; /* 0 before the first picture */
    ocs_time start;
    bool has_held;
    picture latest; /* which another in its step may replace */
    picture held;   /* which waits for its delay to be known */
    rectangle held_change;
};

/* The file keeps a write error for its commit, and names the cause. */
static int write_bytes(GifFileType *gif, const GifByteType *bytes, int size) {
    fwrite(bytes, 1, (size_t)size, gif->UserData);
    return size;
}

static void require(ocs_animation *animation, bool holds, const char *failure) {
    if (!holds && animation->failure == NULL) {
        animation->failure = failure;
    }
}

static void check(ocs_animation *animation, int status) {
    require(animation, status == GIF_OK, "giflib cannot encode the animation");
}

ocs_animation *ocs_animation_open(const char *path, ocs_error *error) {
    ocs_animation *animation = calloc(1, sizeof *animation);
    if (animation == NULL) {
        ocs_fail_memory(error);
        return NULL;
    }
    animation->file = ocs_outfile_open(path, error);
    if (animation->file != NULL) {
        animation->path = strdup(path);
        animation->gif = EGifOpen(ocs_outfile_stream(animation->file), write_bytes, NULL);
        if (animation->path != NULL && animation->gif != NULL) {
            return animation;
        }
        ocs_fail_memory(error);
    }
    ocs_animation_discard(animation);
    return NULL;
}

static void begin(ocs_animation *animation, const ocs_image *image) {
    unsigned scale = (WANTED_WIDTH + image->width / 2) / image->width;
    scale = scale * image->height > MAX_HEIGHT ? MAX_HEIGHT / image->height : scale;
    animation->scale = scale > 0 ? scale : 1;
    animation->width = image->width;
    animation->height = image->height;

    GifColorType grays[GRAYS];
    for (unsigned i = 0; i < GRAYS; i++) {
        grays[i].Red = grays[i].Green = grays[i].Blue = (GifByteType)i;
    }
    ColorMapObject palette = {.ColorCount = GRAYS, .BitsPerPixel = 8, .Colors = grays};
    static const char looping[] = "NETSCAPE2.0";
    static const uint8_t for_ever[] = {1, 0, 0};
    GifFileType *gif = animation->gif;
    EGifSetGifVersion(gif, true);
    check(animation, EGifPutScreenDesc(gif, (int)(image->width * animation->scale),
                                       (int)(image->height * animation->scale), 8, 0, &palette));
    check(animation, EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE));
    check(animation, EGifPutExtensionBlock(gif, sizeof looping - 1, looping));
    check(animation, EGifPutExtensionBlock(gif, sizeof for_ever, for_ever));
    check(animation, EGifPutExtensionTrailer(gif));
}

static void write_frame(ocs_animation *animation, rectangle part, int steps) {
    GifFileType *gif = animation->gif;
    GraphicsControlBlock control = {.DisposalMode = DISPOSE_DO_NOT,
                                    .DelayTime = steps * DELAY_PER_STEP,
                                    .TransparentColor = NO_TRANSPARENT_COLOR};
    GifByteType extension[4];
    int size = (int)EGifGCBToExtension(&control, extension);
    unsigned scale = animation->scale;
    unsigned width = (part.right - part.left) * scale;
    check(animation, EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, size, extension));
    check(animation,
          EGifPutImageDesc(gif, (int)(part.left * scale), (int)(part.top * scale), (int)width,
                           (int)((part.bottom - part.top) * scale), false, NULL));
    for (unsigned y = part.top; y < part.bottom && animation->failure == NULL; y++) {
        GifPixelType line[OCS_MAX_PIXELS];
        for (unsigned x = part.left; x < part.right; x++) {
            memset(line + (size_t)(x - part.left) * scale,
                   animation->held.grays[y * animation->width + x], scale);
        }
        for (unsigned copy = 0; copy < scale; copy++) {
            check(animation, EGifPutLine(gif, line, (int)width));
        }
    }
}

/* What one delay cannot hold goes to frames that repeat a pixel. */
static void write_held(ocs_animation *animation, int64_t steps) {
    for (rectangle part = animation->held_change; steps > 0; steps -= MAX_STEPS) {
        write_frame(animation, part, steps < MAX_STEPS ? (int)steps : MAX_STEPS);
        part = (rectangle){0, 0, 1, 1};
    }
}

/* Its bottom is 0 if nothing differs. */
static rectangle find_change(const ocs_animation *animation) {
    rectangle change = {animation->width, animation->height, 0, 0};
    for (unsigned y = 0, i = 0; y < animation->height; y++) {
        for (unsigned x = 0; x < animation->width; x++, i++) {
            if (!animation->has_held || animation->latest.grays[i] != animation->held.grays[i]) {
                change.left = x < change.left ? x : change.left;
                change.top = y < change.top ? y : change.top;
                change.right = x >= change.right ? x + 1 : change.right;
                change.bottom = y + 1;
            }
        }
    }
    return change;
}

static void hold_latest(ocs_animation *animation) {
    rectangle change = find_change(animation);
    if (change.bottom == 0) {
        return;
    }
    if (animation->has_held) {
        write_held(animation, animation->latest.step - animation->held.step);
    }
    animation->held = animation->latest;
    animation->held_change = change;
    animation->has_held = true;
}

void ocs_animation_add(ocs_animation *animation, const ocs_image *image, ocs_time shown_from) {
    require(animation, image->width > 0 && image->height > 0, "a picture is empty");
    if (animation->scale == 0 && animation->failure == NULL) {
        begin(animation, image);
        animation->start = shown_from;
    }
    require(animation, image->width == animation->width && image->height == animation->height,
            "the pictures differ in size");
    if (animation->failure != NULL) {
        return;
    }
    int64_t step = (shown_from - animation->start) / STEP;
    if (step > animation->latest.step) {
        hold_latest(animation);
        animation->latest.step = step;
    }
    for (unsigned i = 0; i < image->width * image->height; i++) {
        animation->latest.grays[i] = (uint8_t)(image->levels[i] * UINT8_MAX / image->max_level);
    }
}

bool ocs_animation_commit(ocs_animation *animation, ocs_time end, ocs_error *error) {
    require(animation, animation->scale != 0, "there is no picture to show");
    if (animation->failure == NULL) {
        hold_latest(animation);
        int64_t steps = (end - animation->start) / STEP - animation->held.step;
        write_held(animation, steps > LAST_STEPS ? steps : LAST_STEPS);
    }
    check(animation, EGifCloseFile(animation->gif, NULL));
    animation->gif = NULL;
    bool ok = false;
    if (animation->failure != NULL) {
        ocs_fail(error, "%s: %s", animation->path, animation->failure);
    } else {
        ok = ocs_outfile_commit(animation->file, error);
        animation->file = NULL;
    }
    ocs_animation_discard(animation);
    return ok;
}

void ocs_animation_discard(ocs_animation *animation) {
    if (animation == NULL) {
        return;
    }
    if (animation->gif != NULL) {
        EGifCloseFile(animation->gif, NULL);
    }
    ocs_outfile_discard(animation->file);
    free(animation->path);
    free(animation);
}
