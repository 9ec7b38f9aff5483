/* Every number on which inference and diagnosis decide. They are judgements, and no datasheet's:
 * bench/verification/benches measures what a change to one of them does. */
#ifndef OCS_REDECODE_THRESHOLDS_H
#define OCS_REDECODE_THRESHOLDS_H

/* How much of an input is looked at. */
enum {
    /* Changes. A set-up and a frame of an SSD1306 take about 25,000. */
    OCS_FIRST_LOOK = 1 << 16,
    /* Each further look is so many times longer, up to the look-ahead of the capture. */
    OCS_LOOK_GROWTH = 4,
    /* Command bytes: more than a set-up and its first frames take. */
    OCS_FITTED_COMMANDS = 600,
    /* So many times as many until the first data, as a driver may clear RAM by commands. */
    OCS_BEFORE_DATA_RATIO = 4,
    /* Where nothing tells pixels from commands, so many times as many bytes are read. */
    OCS_BARE_BYTES_RATIO = 32,
    /* The busiest lines that are tried as a clock or a strobe. */
    OCS_MOST_CLOCKS = 8,
    /* Latches and edges that the readings of one clock may go through. A counter or a video bus
     * offers thousands of readings, and a display needs a few dozen. */
    OCS_EFFORT_PER_CLOCK = 12000000,
    OCS_EFFORT_PER_ORDERING = 400000, /* what trying every order of eight data lines counts as */
    OCS_EFFORT_PER_EDGE = 50          /* in a longer look, where that comes to more */
};

/* The clock's own edges. */
enum {
    /* An interval is a pause if it is this percentage of the periods around it, and a sample. */
    OCS_PAUSE_PERCENT = 150,
    /* A pulse is a glitch if the pulses around it are so many times longer. */
    OCS_GLITCH_RATIO = 3,
    /* Two of them are a bounce only if the clock's usual period is so many times longer, too. */
    OCS_BOUNCE_RATIO = 6,
    /* A capture began on an idle bus if so many clock periods pass before its first clock. */
    OCS_IDLE_PERIODS = 8
};

/* Evidence that a line is bound to a clock, in bits: chance gives n bits once in 2^n tries. */
enum {
    OCS_SELECT_BITS = 10,  /* it is a chip select, and may hide clocks from the display */
    OCS_CERTAIN_BITS = 20, /* no line among many has so much by chance */
    OCS_DC_BITS = 4,       /* it moves as D/C# does */
    OCS_MISS_BITS = 4      /* what each edge costs that a bound line would not have */
};

enum {
    /* A line keeps to one place in the word if this percentage of its changes is there. */
    OCS_IN_PLACE_PERCENT = 90,
    /* Otherwise it may be D/C# only if it changes at most once in so many words. */
    OCS_WORDS_PER_DC_CHANGE = 2,
    /* Serial data changes at so many places in the word, or more. */
    OCS_DATA_PLACES = 3,
    /* Of a parallel bus's eight lines, so many move. */
    OCS_MOVING_DATA_LINES = 5,
    /* Fewer words than these are no traffic. */
    OCS_FEWEST_WORDS = 2,
    /* Traffic that fits no chip is still called a bus if it has so many words. */
    OCS_FEWEST_UNKNOWN_WORDS = 8
};

/* The order of a parallel bus's data, where it is not that of the channels. */
enum {
    /* It is looked for if no more lines than these follow the strobe, */
    OCS_MOST_ORDERED_LINES = 12,
    /* in so many of the first command bytes. */
    OCS_ORDERED_VALUES = 64,
    /* An order must make so many of them different opcodes that have parameters or switch the
     * display, and no more orders than these may tie for the lead. */
    OCS_FEWEST_ORDERING_OPCODES = 8,
    OCS_MOST_ORDERS = 8
};

/* RES# and RD#. */
enum {
    OCS_MOST_RESETS = 3,
    /* RD# is low for at most so many times as long as WR#. */
    OCS_READ_PULSE_RATIO = 8
};

/* I2C. */
enum {
    /* This percentage of the transfers ends after a whole byte. */
    OCS_WHOLE_TRANSFERS_PERCENT = 70,
    /* This percentage of the clocks lies in such transfers; or the second, if their words fit. */
    OCS_FRAMED_CLOCKS_PERCENT = 90,
    OCS_CLOCKS_WITH_WORDS_PERCENT = 25,
    /* A host that calls so many addresses is scanning, and a bare call then means nothing. */
    OCS_SCANNED_ADDRESSES = 8,
    /* An address, a control byte and a word. */
    OCS_FEWEST_I2C_BYTES = 3
};

/* The score of a fit. Each kind of sound command is worth 1, and each kind of warning -1. */
enum {
    OCS_ERROR_COST = 3,
    OCS_MOST_COUNTED_CUTS = 4,
    OCS_MISREADING_COST = 3,
    /* A stretch of sound commands among errors scores its length, less this. */
    OCS_STRETCH_COST = 2 * OCS_ERROR_COST,
    /* Pixels that follow their address. A window's command, and a run that fills it, are worth
     * more than a page's or a column's command, since chance gives them less often. */
    OCS_WINDOW_POINTS = 2,
    OCS_FILL_POINTS = 2,
    OCS_MOST_FRAME_POINTS = 8,
    OCS_FEWEST_PIXELS = 4,            /* bytes in all, for any of those points */
    OCS_SMALLEST_TELLING_WINDOW = 16, /* bytes */
    /* Where nothing marks the commands: what may lie between a window's pixels and the next, */
    OCS_MOST_BYTES_BETWEEN_FRAMES = 3,
    /* and how long transfers must be on average, for their ends to be evidence. */
    OCS_WORDS_PER_TELLING_TRANSFER = 3,
    /* By this the best chip must lead every chip with another RAM. */
    OCS_CHIP_LEAD = OCS_ERROR_COST,
    /* By this another reading must lead the chip's own, for a diagnosis. */
    OCS_CLEAR_LEAD = 2 * OCS_ERROR_COST,
    /* Another chip's traffic has so many kinds of error here, and of command there alone. */
    OCS_OTHER_CHIP_KINDS = 2,
    /* A fit is given up at so many kinds of error, or at so many errors before it has begun. */
    OCS_HOPELESS_ERRORS = 16,
    OCS_HOPELESS_BREACHES = 7
};

/* What rules out chance, in kinds of sound command. */
enum {
    OCS_FEWEST_KINDS = 3,
    OCS_FEWEST_STRETCH = 2,  /* of them, in a row, that random bytes seldom hit */
    OCS_CLEAN_KINDS = 6,     /* with no error */
    OCS_CLEAN_COMMANDS = 12, /* or the fewest kinds, in so many commands */
    OCS_CLEAN_FRAME_POINTS = 4,
    OCS_OVERRIDES_PER_PLACEMENT = 2, /* at most, among such frames */
    OCS_MOST_TOLERATED_CUTS = 2,     /* with which they still show a display */
    OCS_FLAWED_KINDS = 8,            /* with errors, */
    OCS_KINDS_PER_ERROR = 4,
    OCS_AIMLESS_KINDS = 10, /* where nothing sets the display up, or picks a row */
    /* In a row, whatever follows. One random byte in eight goes on with such a stretch. */
    OCS_TELLING_STRETCH = 7,
    /* A command with more opcodes than these is no part of a stretch: random bytes hit it. */
    OCS_TELLING_OPCODES = 2
};

/* What the wires add to a reading's score, to make its merit. */
enum {
    OCS_I2C_MERIT = 40, /* framing and an address are evidence enough, whatever the bytes are */
    OCS_PARALLEL_MERIT = 20, /* of a strobe and eight lines, whose words fit nothing */
    OCS_SELECT_MERIT = 2,
    OCS_IDLE_SELECT_MERIT = 3, /* it also rises with no clock in between, as D/C# seldom does */
    OCS_DC_MERIT = 3,
    /* Without its D/C#, a short capture's pixels may pass for as many sound commands. */
    OCS_SHORT_DC_MERIT = 6,
    OCS_SHORT_CAPTURE_WORDS = 128,
    OCS_PIXELS_MERIT = 3,
    /* Each run of pixels that fills its window adds 1, and each but the first that has no
     * address takes 1. */
    OCS_MOST_COUNTED_FILLS = 4,
    OCS_MOST_COUNTED_STRAYS = 3,
    OCS_FREE_CLOCK_COST = 3,
    OCS_UNUSED_COST = 2 * OCS_DC_MERIT, /* of a D/C# that leaves most addresses without pixels */
    OCS_UNEXPLAINED_SELECT_COST = 14,
    /* By this the best reading must lead each one that gives the same device other words. */
    OCS_READING_LEAD = 3
};

/* Pixels. */
enum {
    /* No set-up repeats one byte so often, or goes on so long after it has gone wrong. */
    OCS_PIXEL_RUN = 48,
    /* Kinds of error that show bytes to be no commands at all. */
    OCS_GARBAGE_ERRORS = 4,
    /* So many bytes, and pages, show how the pages are laid out. */
    OCS_TELLING_BYTES = 512,
    OCS_FEWEST_PAGES = 3
};

/* Faults of the wires. */
enum {
    /* Pauses in one wrong place show a slip. */
    OCS_FEWEST_SLIPPED_PAUSES = 3,
    /* Marks in that place outnumber those elsewhere so many times. */
    OCS_STEADY_SLIP_RATIO = 4,
    /* CS# cuts one transfer in so many, at most. More are no slips, but a fault of CS#. */
    OCS_TRANSFERS_PER_SLIP = 4,
    /* So many bounces are ringing, even where the words do not show the clocks that they add. */
    OCS_FEWEST_BOUNCES = 4,
    /* A glitch or a change of the idle level adds at most so many clocks. */
    OCS_MOST_STRAY_CLOCKS = 2,
    OCS_FEWEST_DATA_CHANGES = 12,
    /* SDIN is late for its clock in this percentage of its changes. */
    OCS_LATE_DATA_PERCENT = 75,
    /* D/C# moves in a burst's last words in one of so many changes, or more. */
    OCS_CHANGES_PER_EARLY_DC = 3,
    OCS_MOST_EARLY_WORDS = 2
};

/* Signatures of the chips that are not modelled. */
enum {
    /* A burst is the commands between two runs of pixels. It is a set-up if it has so many kinds of
     * setting, with a row that marks one. Clues no longer count in it after more errors than these.
     */
    OCS_FEWEST_SETTINGS = 4,
    OCS_MOST_SETUP_ERRORS = 1,
    /* A longer burst may hold pixels too. Its set-up is taken to end at the first address or
     * display-on that comes after so many kinds of setting. */
    OCS_LONGEST_PLAIN_SETUP = 64,
    OCS_SETTINGS_BEFORE_PIXELS = 5,
    OCS_FEWEST_SIGNED_KINDS = 3,
    OCS_SIGNED_KINDS_PER_ERROR = 4,
    OCS_COMMANDS_PER_BREACH = 8,
    OCS_HOPELESS_SIGNED_ERRORS = 6
};

/* Late captures. */
enum {
    OCS_ENOUGH_WORD_MARKS = 64,
    /* The paged chips run on so few settings that these may be all the set-up that a host has. */
    OCS_SHORT_SETUP = 2,
    OCS_ORPHANS_JUDGED_WORDS = 48
};

/* The signals of a large dump. */
enum {
    /* A signal that is not seen to move is worth a line only near the top of a design. */
    OCS_DEEPEST_IDLE_SCOPE = 3,
    OCS_DEEPEST_SCOPE = 16,
    OCS_WIDEST_PORT = 16
};

/* Faults of I2C. */
enum {
    /* A host that calls so many addresses in vain is scanning the bus. */
    OCS_SCANNED_IN_VAIN = 5,
    /* The bytes of a window's two commands. Pixels do not form so many by chance. */
    OCS_TELLING_ADDRESS_BYTES = 6,
    /* More commands 00h in a row than any driver sends: they are black pixels. */
    OCS_MANY_ZEROS = 8,
    /* One piece in so many must show that it lacks its control byte. Noise spoils fewer. */
    OCS_PIECES_PER_SIGN = 4,
    /* No driver follows its pixels with so many transfers of commands, each of a tile or more. */
    OCS_MANY_PIECES = 3,
    OCS_SMALLEST_BUFFER = 32,
    OCS_LARGEST_BUFFER = 256,
    /* So many of just that size are no chance, even if they are of several frames. */
    OCS_MANY_CUT_TRANSFERS = 16,
    /* Transfers' worth of silence, after which a capture has not merely stopped. */
    OCS_SILENT_TRANSFERS = 16,
    /* After a frame's only transfer less will do: so many times the gap that the host left before
     * it.
     */
    OCS_SILENT_LEADS = 3,
    /* But at least so many words. */
    OCS_SILENT_WORDS = 8
};

/* The shape of a frame. */
enum {
    /* A gap is a pause if it is so many times the longest among the pixels before it. */
    OCS_FRAME_BREAK_RATIO = 4,
    /* More addresses than a sound driver sets before its first pixel. */
    OCS_MANY_ADDRESSES = 6,
    /* A host that is busy with a frame sends its next word sooner than so many words would take. */
    OCS_IDLE_WORDS = 8,
    /* An address is no part of the set-up if a pause of so many words lies between. */
    OCS_PAUSE_WORDS = 4,
    /* A host that dawdles within the address may dawdle so many times as long after it. */
    OCS_SLOWEST_GAPS = 2,
    /* A set-up may end by setting an address so often. */
    OCS_FEW_ADDRESSES = 2,
    /* With more kinds of error than this, the chip's state is a mere result of them. */
    OCS_FEW_ERRORS = 2,
    /* In bytes. Too little can be told from the laps of a smaller window. */
    OCS_SMALLEST_LAP = 32
};
/* How much more than a picture's neighbouring rows any other pairing of its bytes must differ.
 * Two laps need the wider margin, since a dithered picture repeats every other row. */
#define OCS_ROW_MARGIN 1.33
#define OCS_ROW_MARGIN_OF_TWO_LAPS 2.0
/* Frames that follow each other differ far less than the rows of one do. */
#define OCS_LEAST_CHANGE_OF_LAPS 0.5

/* Two writers. */
enum {
    /* The other tasks that may be waiting with an address set. */
    OCS_MOST_WAITING = 2,
    /* The entries that one task may write while another waits. */
    OCS_LONGEST_CLASH = 256,
    /* The entries before and after a clash in which a task's sweep is looked for. */
    OCS_SWEEP_REACH = 8,
    /* Since habits are found by comparing each entry with all others, only so many are judged. */
    OCS_MOST_AUDITED_ENTRIES = 1024,
    /* The clashes that it takes for each run of entries that does not balance. */
    OCS_CLASHES_PER_MISFIT = 3,
    OCS_FEWEST_CLASHES = 2,
    /* Of the four steps that come before and after the two addresses of a clash. */
    OCS_FEWEST_SWEEP_STEPS = 2
};

#endif
