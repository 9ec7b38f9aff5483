#include "capture/formats/analog/readers.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ocs_fuzz_check_analog(bytes, size, &ocs_spice_source, "SPICE");
    return 0;
}
