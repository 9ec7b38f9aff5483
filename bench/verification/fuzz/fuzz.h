/* What the libFuzzer targets share. */
#ifndef OCS_FUZZ_FUZZ_H
#define OCS_FUZZ_FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline void ocs_fuzz_require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* Does what `check --save` does with a file, unless it is in a format other than `format`. */
void ocs_fuzz_check_capture(const void *bytes, size_t size, const char *format);

/* Reads the file's samples with `source`. Some files are then checked as above, which is slow. */
struct ocs_analog_source;
void ocs_fuzz_check_analog(const void *bytes, size_t size, const struct ocs_analog_source *source,
                           const char *format);

#endif
