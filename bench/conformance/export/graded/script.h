/* What a graded case is written with. A script sends traffic to the chip in lockstep, on SPI and
 * I2C at once, and keeps it as the case's steps. The case states the picture that the datasheet
 * promises, and the script checks the chip against it. A failure shows in ocs_script_finish. */
#ifndef OCS_EXPORT_GRADED_SCRIPT_H
#define OCS_EXPORT_GRADED_SCRIPT_H

#include "master/master.h"

#include <jansson.h>

#define OCS_GRADED_ADDRESS 0x3C /* with SA0 low */
#define OCS_CONTROL_CO 0x80
#define OCS_CONTROL_DATA 0x40

typedef struct ocs_bytes {
    size_t count;
    uint8_t at[OCS_MAX_RAM_BYTES + 1]; /* all of RAM, after a control byte */
} ocs_bytes;

void ocs_bytes_add(ocs_bytes *bytes, uint8_t byte);

typedef struct ocs_script_setup {
    const ocs_chip *chip;
    ocs_panel pins;  /* all of them, in the order of `stated` */
    ocs_panel glass; /* of the exported pictures */
    bool is_i2c_only, sa0;
} ocs_script_setup;

typedef struct ocs_script {
    const ocs_script_setup *setup;
    const ocs_chip *chip;
    /* What the chip must show, from SEG0 and from the row that it scans first after reset. */
    ocs_image stated;

    struct {
        ocs_session *session;
        ocs_master *master;
    } benches[2];
    size_t bench_count;
    json_t *steps;
    ocs_image frame, picture; /* as last checked */
    ocs_verdict verdict;
    ocs_error *error;
} ocs_script;

/* The chip has just been reset, and the stated picture is dark. `setup` and `error` must outlive
 * the script. */
ocs_script *ocs_script_open(const ocs_script_setup *setup, ocs_error *error);
void ocs_script_close(ocs_script *script);

/* One step, with D/C# at that level. */
void ocs_script_write(ocs_script *script, bool is_data, const uint8_t *bytes, size_t count);
/* One step that only I2C can carry: a write of `bytes`, control bytes included, to a 7-bit address.
 */
void ocs_script_transfer(ocs_script *script, uint8_t address, const ocs_bytes *bytes, bool stop);
/* A step at which the stated picture must show, for a case that goes on after it. */
void ocs_script_check(ocs_script *script);

/* Checks the stated picture and that the traffic raised no finding, not even a note. Then adds
 * "steps", "picture" and "frame" to `object`. */
ocs_verdict ocs_script_finish(ocs_script *script, json_t *object);

#endif
