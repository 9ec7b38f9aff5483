#include "redecode/fit.h"

#include "redecode/bare_frames.h"
#include "redecode/lookalikes.h"

#define SUBJECTS 256
/* Of a run of pixels; more than any command's parameters. */
#define PLAYED_DATA 32
#define FIT_EFFORT 4000 /* about as long as so many latches take */

#define ACTION(name) (1u << OCS_ACTION_##name)
#define WINDOW_ACTIONS (ACTION(COLUMN_WINDOW) | ACTION(ROW_WINDOW))
#define ROW_ACTIONS (ACTION(ROW_WINDOW) | ACTION(PAGE))
#define ADDRESS_ACTIONS (WINDOW_ACTIONS | ACTION(PAGE) | ACTION(COLUMN_LOW) | ACTION(COLUMN_HIGH))

typedef struct fitter {
    const ocs_chip *chip;
    ocs_fit fit;
    bool is_tainted; /* the present command */
    bool was_reported[OCS_RULE_COUNT][SUBJECTS];
    bool was_sound[UINT8_MAX + 1];
    unsigned stretch, excused_parameters;
    int last_opcode;

    unsigned addresses; /* a bit for each action, since the last pixel */
    bool follows_command;
    size_t room, pixels; /* of the run that was placed last; no room if it was not placed */
} fitter;

/* What the command table decides, and not the bus or the supplies. */
static bool is_of_table(ocs_rule rule) {
    return ocs_rule_is_in(rule, OCS_CATEGORY_COMMAND);
}

static void count_excused(fitter *f, uint8_t opcode) {
    const ocs_stray_opcode *stray = ocs_chip_stray_opcode(f->chip, opcode);
    if (stray != NULL && stray->only_in_setup) {
        f->fit.excused++;
        f->excused_parameters += stray->parameters;
        f->stretch = 0;
    }
}

static void count_finding(void *context, const ocs_finding *finding) {
    fitter *f = context;
    if (!is_of_table(finding->rule) || finding->severity == OCS_NOTE) {
        return;
    }
    bool is_error = finding->severity == OCS_ERROR;
    bool *was_reported = &f->was_reported[finding->rule][finding->subject % SUBJECTS];
    f->is_tainted = true;
    f->fit.breaches += is_error;
    f->stretch = is_error ? 0 : f->stretch;
    *(is_error ? &f->fit.errors : &f->fit.warnings) += !*was_reported;
    if (finding->rule == OCS_RULE_UNDEFINED && !is_error && !*was_reported) {
        count_excused(f, (uint8_t)finding->subject);
    }
    *was_reported = true;
}

void ocs_begin_playing(ocs_rereader *rereader, const ocs_chip *chip, ocs_reporter reporter) {
    ocs_model_config config = {.chip = chip,
                               .bus = OCS_BUS_SPI4,
                               .awaits_consequences = true,
                               .source.hides = OCS_HIDES_START | OCS_HIDES_TIMES};
    ocs_model_init(&rereader->model, &config, reporter,
                   (ocs_edge){0, ocs_bus_idle_pins(config.bus)});
}

void ocs_play_word(ocs_rereader *rereader, uint16_t word) {
    ocs_model *model = &rereader->model;
    const uint8_t *reg = model->controller.reg;
    if (word & OCS_WORD_FOLLOWS_RESET) {
        ocs_model_edge(model, 0, model->pins & ~(ocs_pins)OCS_PIN_RES);
        ocs_model_edge(model, 0, model->pins | OCS_PIN_RES);
    }
    bool is_data = word & OCS_WORD_IS_DATA;
    if (rereader->words.lack_dc && model->config.chip->parameters_are_data) {
        is_data = reg[OCS_REG_PARAMETERS_LEFT] > 0 || reg[OCS_REG_RAM_GATE] == OCS_GATE_WRITE;
    }
    ocs_model_write(model, is_data, (uint8_t)word);
}

static bool is_own(const ocs_controller *controller) {
    const ocs_chip *usual = controller->chip->sold_as;
    const ocs_command *there = usual != NULL ? ocs_chip_command(usual, controller->bytes[0]) : NULL;
    return usual != NULL && (there == NULL || there->borrowed_from != NULL);
}

static void count_kind(fitter *f, const ocs_controller *controller) {
    const ocs_command *command = controller->command;
    if (f->is_tainted || f->was_sound[command->first]) {
        return;
    }
    f->was_sound[command->first] = true;
    f->fit.sound++;
    f->fit.own += f->fit.errors == 0 && is_own(controller);
    f->fit.opening += f->fit.errors == 0;
    f->stretch += command->last - command->first < OCS_TELLING_OPCODES;
    f->fit.stretch = f->stretch > f->fit.stretch ? f->stretch : f->fit.stretch;
}

static void add_frame_points(fitter *f, unsigned points) {
    points += f->fit.frame_points;
    f->fit.frame_points = points < OCS_MOST_FRAME_POINTS ? points : OCS_MOST_FRAME_POINTS;
}

static void end_run(fitter *f) {
    if (f->room >= OCS_SMALLEST_TELLING_WINDOW && f->pixels % f->room == 0) {
        add_frame_points(f, OCS_FILL_POINTS);
        f->fit.fills++;
    }
    f->room = f->pixels = 0;
}

static void count_command(fitter *f, const ocs_controller *controller) {
    if (controller->effect == OCS_EFFECT_UNDEFINED || controller->effect == OCS_EFFECT_LOCKED) {
        f->fit.ignored_words++;
        f->is_tainted = false;
    }
    if (!controller->executed) {
        return;
    }
    unsigned address = (1u << controller->command->action) & ADDRESS_ACTIONS;
    if (address != 0) {
        end_run(f);
        f->fit.overrides += (f->addresses & address & ROW_ACTIONS) != 0;
        f->addresses |= address;
    }
    count_kind(f, controller);
    f->follows_command = true;
    f->is_tainted = false;
    f->fit.scrolls |= controller->reg[OCS_REG_SCROLL_ON];
    f->fit.sets_pump |= controller->chip->has_charge_pump &&
                        ocs_command_field(controller->command, OCS_REG_CONVERTER) != NULL;
    f->fit.commands += controller->bytes[0] != f->last_opcode;
    f->last_opcode = controller->bytes[0];
}

/* A page is as wide as the usual glass, wherever that lies in a wider RAM. */
static size_t room_of(const ocs_controller *controller, unsigned addresses) {
    const ocs_chip *chip = controller->chip;
    if (addresses & ACTION(PAGE)) {
        return ocs_usual_of(chip)->columns;
    }
    int columns = controller->reg[OCS_REG_COLUMN_END] - controller->reg[OCS_REG_COLUMN_START] + 1;
    int rows = controller->reg[OCS_REG_ROW_END] - controller->reg[OCS_REG_ROW_START] + 1;
    return columns > 0 && rows > 0 ? (size_t)columns * (size_t)rows * chip->column_bytes : 0;
}

/* Small bytes set the column by chance, so it takes a row to place pixels. */
static void count_pixels(fitter *f, const ocs_controller *controller, size_t count) {
    if (f->addresses & ROW_ACTIONS) {
        unsigned windows = (unsigned)__builtin_popcount(f->addresses & WINDOW_ACTIONS);
        unsigned others = (unsigned)__builtin_popcount(f->addresses & ~WINDOW_ACTIONS);
        add_frame_points(f, OCS_WINDOW_POINTS * windows + others);
        f->fit.placements++;
        f->room = room_of(controller, f->addresses);
    }
    f->fit.strays += f->follows_command && !(f->addresses & ROW_ACTIONS);
    f->follows_command = false;
    f->addresses = 0;
    f->pixels += count;
    f->fit.pixel_bytes += count;
}

static bool has_purpose(const ocs_model *model) {
    const uint8_t *reg = model->controller.reg, *reset = model->config.chip->reset;
    return model->monitor.row_is_set || model->monitor.saw_display_switch ||
           reg[OCS_REG_MUX] != reset[OCS_REG_MUX] ||
           reg[OCS_REG_CONVERTER] != reset[OCS_REG_CONVERTER];
}

/* Most readings are garbage, and need not be played to their end. */
static bool is_hopeless(ocs_fit fit) {
    return fit.errors >= OCS_HOPELESS_ERRORS ||
           (fit.sound < OCS_FEWEST_KINDS && fit.breaches >= OCS_HOPELESS_BREACHES);
}

/* The index of the next word worth playing. Pairs are skipped, as an SSD1322 column has two. */
static size_t skip_pixels(const ocs_words *words, size_t index) {
    size_t end = index;
    while (end < words->count &&
           (words->list[end] & (OCS_WORD_IS_DATA | OCS_WORD_FOLLOWS_RESET)) == OCS_WORD_IS_DATA) {
        end++;
    }
    return end - (end - index) % 2;
}

ocs_fit ocs_fit_words(ocs_rereader *rereader, const ocs_chip *chip) {
    const ocs_words *words = &rereader->words;
    const ocs_model *model = &rereader->model;
    fitter f = {.chip = chip, .last_opcode = -1};
    size_t run = 0;
    rereader->latches.effort += FIT_EFFORT;
    ocs_begin_playing(rereader, chip, (ocs_reporter){count_finding, &f});
    size_t count =
        words->lack_dc && words->count > OCS_FITTED_COMMANDS ? OCS_FITTED_COMMANDS : words->count;
    for (size_t i = 0, next; i < count && !is_hopeless(f.fit); i = next) {
        bool is_data = words->list[i] & OCS_WORD_IS_DATA;
        ocs_play_word(rereader, words->list[i]);
        count_command(&f, &model->controller);
        f.fit.data_words += is_data;
        run = is_data ? run + 1 : 0;
        next = run == PLAYED_DATA ? skip_pixels(words, i + 1) : i + 1;
        if (is_data && model->controller.effect == OCS_EFFECT_RAM_WRITE) {
            count_pixels(&f, &model->controller, next - i);
        }
    }
    end_run(&f);
    /* Among errors, a stray opcode and its parameters are a sign of garbage or of another chip. */
    if (f.fit.breaches > 0) {
        f.fit.errors += f.fit.excused + f.excused_parameters;
        f.fit.warnings -= f.fit.excused;
        f.fit.excused = 0;
    }
    f.fit.has_purpose = has_purpose(model);
    f.fit.switches_display = model->monitor.saw_display_switch;
    f.fit.lacks_pump = model->monitor.display_on.is_set && !model->monitor.was_lit;
    size_t cuts = words->cut_transfers;
    f.fit.cuts = cuts < OCS_MOST_COUNTED_CUTS ? (unsigned)cuts : OCS_MOST_COUNTED_CUTS;
    f.fit.errors += f.fit.cuts;
    f.fit.frame_points = f.fit.pixel_bytes >= OCS_FEWEST_PIXELS ? f.fit.frame_points : 0;
    f.fit.breaches += (unsigned)cuts;
    return f.fit;
}

ocs_fit ocs_fit_reading(ocs_rereader *rereader, const ocs_reading *reading, const ocs_chip *chip) {
    ocs_reread_words(rereader, reading, OCS_FITTED_COMMANDS);
    return ocs_fit_words(rereader, chip);
}

/* Garbage after a fault would favour the most forgiving chip, so a stretch sets a floor. */
int ocs_fit_score(ocs_fit fit) {
    int whole =
        (int)(fit.sound + fit.frame_points) - OCS_ERROR_COST * (int)fit.errors - (int)fit.warnings;
    int floor = (int)fit.stretch - OCS_STRETCH_COST;
    return fit.stretch >= OCS_TELLING_STRETCH && floor > whole ? floor : whole;
}

/* Sparse garbage is mostly small bytes, which are sound commands on a chip with pages. */
static bool has_frames(ocs_fit fit) {
    /* Any device's recurring bytes may pass for a page's command and a pixel. */
    bool is_varied =
        fit.fills > 0 ||
        (fit.sound > 1 && fit.pixel_bytes >= OCS_FEWEST_PIXELS * (size_t)fit.placements);
    return is_varied && fit.errors == fit.cuts && fit.frame_points >= OCS_CLEAN_FRAME_POINTS &&
           fit.strays + fit.warnings <= fit.placements + 1 &&
           fit.overrides <= OCS_OVERRIDES_PER_PLACEMENT * (fit.placements + 1);
}

static bool has_clean_commands(ocs_fit fit) {
    return fit.errors == 0 && fit.sound >= OCS_FEWEST_KINDS && fit.stretch >= OCS_FEWEST_STRETCH &&
           fit.warnings < fit.stretch;
}

bool ocs_fit_convinces(ocs_fit fit) {
    if (has_frames(fit) && fit.cuts == 0) {
        return true;
    }
    if (!fit.has_purpose && fit.sound < OCS_AIMLESS_KINDS) {
        return false;
    }
    if (has_clean_commands(fit)) {
        return fit.sound >= OCS_CLEAN_KINDS || fit.commands >= OCS_CLEAN_COMMANDS;
    }
    return fit.sound >= OCS_FLAWED_KINDS &&
           fit.sound >= OCS_KINDS_PER_ERROR * fit.errors + fit.warnings;
}

bool ocs_fit_is_sound(ocs_fit fit) {
    return fit.errors == 0 && ocs_fit_convinces(fit);
}

bool ocs_fit_shows_display(ocs_fit fit) {
    return ocs_fit_convinces(fit) || (fit.has_purpose && fit.stretch >= OCS_TELLING_STRETCH) ||
           (has_frames(fit) && fit.cuts <= OCS_MOST_TOLERATED_CUTS);
}

bool ocs_fit_is_plausible(ocs_fit fit) {
    bool is_clean = has_clean_commands(fit) && fit.warnings == 0;
    return ocs_fit_shows_display(fit) || (fit.has_purpose && is_clean);
}

bool ocs_commands_hold_data(const ocs_words *words, const ocs_chip *chip, ocs_fit fit) {
    size_t run = 0;
    for (size_t i = 1; i < words->count && run < OCS_PIXEL_RUN; i++) {
        bool repeats = (uint8_t)words->list[i] == (uint8_t)words->list[i - 1];
        run = repeats && !(words->list[i] & OCS_WORD_IS_DATA) ? run + 1 : 0;
    }
    bool loses_parameters = chip->parameters_are_data && fit.errors >= OCS_GARBAGE_ERRORS;
    size_t ignorable = fit.errors + fit.warnings > 1 ? OCS_PIXEL_RUN : OCS_FITTED_COMMANDS / 2;
    bool is_garbage = fit.errors >= OCS_GARBAGE_ERRORS || fit.ignored_words >= ignorable;
    bool fills_frames =
        fit.data_words == 0 && fit.errors > 0 && has_frames(ocs_fit_bare_frames(words, chip));
    return run == OCS_PIXEL_RUN || fills_frames || loses_parameters ||
           (is_garbage && words->count >= (size_t)2 * OCS_PIXEL_RUN);
}
