/* The changing glass as a looping GIF: enlarged, at its real pace, and written as it comes. */
#ifndef OCS_IMAGE_ANIMATION_H
#define OCS_IMAGE_ANIMATION_H

#include "image/image.h"

typedef struct ocs_animation ocs_animation;

ocs_animation *ocs_animation_open(const char *path, ocs_error *error);

/* The animation begins with the first picture. Of those within one 20 ms step, only the latest is
 * kept. Time must not run backwards. A picture of another size, or a write error, fails the commit.
 */
void ocs_animation_add(ocs_animation *animation, const ocs_image *image, ocs_time shown_from);

/* Both free `animation`. The last picture stays until `end`, and for at least a second. NULL may be
 * discarded. */
bool ocs_animation_commit(ocs_animation *animation, ocs_time end, ocs_error *error);
void ocs_animation_discard(ocs_animation *animation);

#endif
