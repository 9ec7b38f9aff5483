#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ocs_fuzz_check_capture(bytes, size, "analog CSV");
    return 0;
}
