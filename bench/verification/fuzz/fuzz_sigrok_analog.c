/* The input is metadata, a NUL and samples, which every channel shares in chunks of its own. */
#include "capture/formats/analog/readers.h"
#include "capture/tests/memory_zip.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    size_t text = strnlen((const char *)bytes, size);
    const uint8_t *samples = bytes + text + (text < size);
    size_t length = (size_t)(bytes + size - samples);
    const ocs_zip_member members[] = {
        {"analog-1-12-1", samples, length / 3},
        {"analog-1-12-2", samples + length / 3, length - length / 3},
        {"analog-1-13-1", samples + length / 2, length - length / 2},
        {"logic-1", samples, length},
        {"metadata", bytes, text},
        {"version", "2", 1},
    };
    size_t zip_size;
    char *zip = ocs_memory_zip(members, OCS_COUNT_OF(members), false, &zip_size);
    ocs_fuzz_check_analog(zip, zip_size, &ocs_sigrok_analog_source, "sigrok");
    free(zip);
    return 0;
}
