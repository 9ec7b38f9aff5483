/* The input is metadata, a NUL and samples. It is zipped here, or checksums would stop it. */
#include "capture/tests/memory_zip.h"
#include "fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    size_t text = strnlen((const char *)bytes, size);
    size_t start = text + (text < size);
    size_t third = (size - start) / 3;
    const ocs_zip_member members[] = {
        {"version", "2", 1},
        {"metadata", bytes, text},
        {"logic-1-2", bytes + start + third, size - start - third},
        {"logic-1-1", bytes + start, third},
        {"whole", bytes + start, size - start},
    };
    size_t zip_size;
    char *zip = ocs_memory_zip(members, sizeof members / sizeof members[0], false, &zip_size);
    ocs_fuzz_check_capture(zip, zip_size, "sigrok");
    free(zip);
    return 0;
}
