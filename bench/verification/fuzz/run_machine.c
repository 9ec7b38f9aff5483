#include "fuzz/run_machine.h"

#include "cortex_m/run/run_state.h"
#include "firmware/memories.h"

#define LIMIT (3 * OCS_MS)
#define CUT_OFF (6 * OCS_MS)

typedef struct bench {
    const char *mcu;
    ocs_bus bus;
    const char *pins[5];
} bench;

/* The first three are wired as the examples are, which firmware_seeds.py builds. */
static const bench benches[] = {
    {"stm32f103", OCS_BUS_SPI4, {"sclk=PB13", "sdin=PB15", "cs=PB12", "dc=PB11", "res=PB10"}},
    {"stm32f401", OCS_BUS_I2C, {"scl=PB8", "sda=PB9"}},
    {"rp2040", OCS_BUS_SPI4, {"sclk=GP18", "sdin=GP19", "cs=GP17", "dc=GP20", "res=GP21"}},
    {"stm32f103", OCS_BUS_I2C, {"scl=PB6", "sda=PB7"}},
    {"stm32f429", OCS_BUS_SPI4, {"sclk=PA5", "sdin=PA7", "cs=PA4", "dc=PA3"}},
    {"rp2040", OCS_BUS_I2C, {"scl=GP5", "sda=GP4"}},
};

/* A choice has the number of its bench below these bits. */
enum {
    IDENTIFY = 0x40,   /* the part is also sought from the image, as without --mcu */
    EVERY_CYCLE = 0x80 /* no loop is skipped */
};

static const bench *bench_of(uint8_t choice) {
    return &benches[choice % IDENTIFY % OCS_COUNT_OF(benches)];
}

uint32_t ocs_fuzz_vector_table(uint8_t choice) {
    return ocs_mcu_target_of(bench_of(choice)->mcu) == OCS_TARGET_STM32
               ? OCS_IMAGE_STM32_FLASH
               : OCS_IMAGE_RP2040_FLASH + OCS_IMAGE_RP2040_SECOND_STAGE_SIZE;
}

typedef struct machine_plan {
    ocs_segment segment;
    ocs_firmware firmware;
    ocs_mcu_config config;
} machine_plan;

/* False if the image is refused, as one that names another family's registers is. */
static bool plan_machine(machine_plan *plan, uint8_t choice, const uint8_t *image, size_t size) {
    const bench *chosen = bench_of(choice);
    uint32_t table = ocs_fuzz_vector_table(choice);
    *plan = (machine_plan){
        .segment = {.address = table, .size = (uint32_t)size, .bytes = (uint8_t *)image},
        .firmware = {.path = "fuzz.bin",
                     .format = OCS_FIRMWARE_BIN,
                     .target = ocs_mcu_target_of(chosen->mcu),
                     .segments = &plan->segment,
                     .segment_count = 1,
                     .vector_table = table},
        .config = {.firmware = &plan->firmware,
                   .bus = chosen->bus,
                   .runs_every_cycle = (choice & EVERY_CYCLE) != 0}};
    ocs_mcu_config *config = &plan->config;
    ocs_error error;
    if (!ocs_mcu_choose_part(chosen->mcu, &plan->firmware, &config->part, &error)) {
        return false;
    }
    ocs_pin_scheme scheme = ocs_mcu_pin_scheme(chosen->bus, &config->part);
    for (size_t i = 0; i < OCS_COUNT_OF(chosen->pins) && chosen->pins[i]; i++) {
        ocs_fuzz_require(ocs_pin_map_assign(&config->map, &scheme, chosen->pins[i], &error));
    }
    ocs_fuzz_require(ocs_i2c_devices_add(&config->devices, "48=5A", &error));
    return true;
}

uint32_t ocs_fuzz_unit_base(uint8_t choice, unsigned index) {
    static struct {
        size_t count;
        uint32_t bases[OCS_MCU_MAX_UNITS];
    } known[OCS_COUNT_OF(benches)];
    size_t at = (size_t)(bench_of(choice) - benches);
    if (known[at].count == 0) {
        static const uint8_t vectors[8];
        machine_plan plan;
        ocs_fuzz_require(plan_machine(&plan, choice, vectors, sizeof vectors));
        ocs_error error;
        ocs_mcu *mcu = ocs_mcu_open(&plan.config, &error);
        ocs_fuzz_require(mcu && mcu->unit_count > 0);
        for (size_t i = 0; i < mcu->unit_count; i++) {
            known[at].bases[i] = mcu->units[i].base;
        }
        known[at].count = mcu->unit_count;
        ocs_mcu_close(mcu);
    }
    return known[at].bases[index % known[at].count];
}

/* Traffic that never pauses would get a second of overtime, in which hundreds of inputs could run.
 */
static void cut_off(void *mcu, const ocs_session *session, ocs_edge edge) {
    (void)session;
    if (edge.time > CUT_OFF) {
        ocs_mcu_leave(mcu, "was cut off");
    }
}

void ocs_fuzz_run_machine(uint8_t choice, const uint8_t *image, size_t size) {
    machine_plan plan;
    if (!plan_machine(&plan, choice, image, size)) {
        return;
    }
    ocs_error error;
    if (choice & IDENTIFY) {
        ocs_mcu_part part;
        ocs_mcu_choose_part(NULL, &plan.firmware, &part, &error);
    }
    plan.config.debug_info = ocs_debug_info_open(&plan.firmware, NULL, &error);
    ocs_setup setup = {.model = {.chip = ocs_chip_get(OCS_SSD1306), .bus = plan.config.bus},
                       .engine = OCS_ENGINE_REF};
    ocs_mcu_run *run = ocs_mcu_run_open(&plan.config, &setup, &error);
    ocs_session *session = run ? ocs_session_open(&setup, &error) : NULL;
    FILE *nowhere = fopen("/dev/null", "w");
    ocs_fuzz_require(plan.config.debug_info && session && nowhere);
    ocs_session_observe(session, (ocs_observer){.context = run->mcu, .edge = cut_off});
    ocs_mcu_run_play(run, session, LIMIT);
    ocs_mcu_run_describe(run, nowhere);
    fclose(nowhere);
    ocs_mcu_run_close(run);
    ocs_session_close(session);
    ocs_debug_info_close(plan.config.debug_info);
}
