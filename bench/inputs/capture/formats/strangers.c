/* The marks of archives, firmware, scripts and source, and the advice for each. */
#include "capture/formats/strangers.h"

#include "capture/formats/lines.h"
#include "support/error.h"

#include <elf.h>
#include <fnmatch.h>

#define PASTE_BYTES "paste its start-up bytes alone, as in {0xAE, 0xD5, 0x80}"
#define CAPTURE_PINS "capture the display's pins with a logic analyser, and check that"
#define RUN_FIRMWARE                                                                               \
    "if it is for an STM32, an RP2040 or an AVR, give it to \"oledcosim mcu\"; "                   \
    "otherwise " CAPTURE_PINS
#define EXEC(command) "\"oledcosim exec --chip CHIP --bus BUS -- " command "\""

/* After the mark and a version. Type 1 is analog. */
#define SALEAE_TYPE_OFFSET 12

/* Count, address, type and checksum. */
#define MIN_HEX_RECORD_DIGITS 10

#define PYTHON                                                                                     \
    "this is Python, which check does not read: run a program for Linux with " EXEC(               \
        "python3 FILE") ", give one for MicroPython to \"oledcosim mcu FIRMWARE.uf2 --file "       \
                        "main.py\", or " PASTE_BYTES
#define SCRIPT "this is a script: run it with " EXEC("sh FILE") ", or with its own interpreter"

#define ANALOG(name)                                                                               \
    "this is " name                                                                                \
    " file of analog samples: save the waveform as CSV instead, with all its channels"

static const struct {
    const char *magic, *advice;
} magics[] = {
    {"\x28\xB5\x2F\xFD", "this is zstd data: unpack it, and pipe that to \"check -\""},
    {"\xFD\x37zXZ", "this is xz data: unpack it with xzcat, and pipe that to \"check -\""},
    {"BZh9", "this is bzip2 data: unpack it with bzcat, and pipe that to \"check -\""},
    {"<SALEAE>", "this is Saleae's binary export: export the raw data as CSV instead"},
    {":WFMP", ANALOG("Tektronix's ISF")},
    {":WFMOUTP", ANALOG("Tektronix's ISF")},
    {"\x0F\x0F:WFM#", ANALOG("Tektronix's WFM")},
    {"\xF0\xF0:WFM#", ANALOG("Tektronix's WFM")},
    {"\x01\xFF\xFF\xFF", ANALOG("Rigol's WFM")},
    {"\xA5\xA5", ANALOG("Rigol's WFM")},
    {"\xA1\xA5", ANALOG("Rigol's WFM")},
    {"GHDLwave", "this is a GHW file: run GHDL with --vcd or --fst instead"},
    {"oledvec", "this is a vector: give it to \"oledcosim run\""},
    {"\x17\x08\x44tracing",
     "this is trace-cmd's recording: pipe \"trace-cmd report\" to \"check -\""},
    {"PERFILE2", "this is perf's recording: pipe \"perf script\" to \"check -\""},
    {"UF2\n", "this is UF2 firmware: " RUN_FIRMWARE},
};

static const char *name_elf(const char *head, size_t size) {
    static const char loader[] = "/ld-";
    size_t machine = offsetof(Elf32_Ehdr, e_machine);
    if (size > machine + 1 && head[machine] == EM_AVR && head[machine + 1] == 0) {
        return "this is AVR firmware, in an ELF file: give it to \"oledcosim avr\"";
    }
    if (memmem(head, size, loader, strlen(loader)) != NULL) {
        return "this is a Linux program, in an ELF file: if it is for this computer, run it "
               "with " EXEC("PROGRAM");
    }
    return "this is an ELF file: " RUN_FIRMWARE;
}

static bool has_at(const char *head, size_t size, size_t offset, const char *mark) {
    return size >= offset + strlen(mark) && memcmp(head + offset, mark, strlen(mark)) == 0;
}

/* These marks are not at the start, or could begin a text. */
static const char *name_analog_binary(const char *head, size_t size) {
    if (memchr(head, '\0', size) == NULL) {
        return NULL;
    }
    if (has_at(head, size, 0, "<SALEAE>") && has_at(head, size, SALEAE_TYPE_OFFSET, "\1")) {
        return "this is Saleae's binary export of an analog channel: export the raw data as CSV "
               "instead";
    }
    if (has_at(head, size, 0, "RG0")) {
        return ANALOG("Rigol's BIN");
    }
    if (has_at(head, size, 0, "AG0") || has_at(head, size, 0, "AG1")) {
        return ANALOG("Keysight's BIN");
    }
    if (has_at(head, size, 0, "WAVEDESC") ||
        has_at(head, size, strlen("#9000000000"), "WAVEDESC")) {
        return ANALOG("LeCroy's TRC");
    }
    return has_at(head, size, 0, "RIFF") && has_at(head, size, 8, "WAVE") ? ANALOG("a WAV") : NULL;
}

const char *ocs_name_by_magic(const char *head, size_t size) {
    const char *analog = name_analog_binary(head, size);
    if (analog != NULL) {
        return analog;
    }
    for (size_t i = 0; i < OCS_COUNT_OF(magics); i++) {
        if (strncmp(head, magics[i].magic, strlen(magics[i].magic)) == 0) {
            return magics[i].advice;
        }
    }
    if (strncmp(head, ELFMAG, SELFMAG) == 0) {
        return name_elf(head, size);
    }
    if (head[0] == ':' && strspn(head + 1, OCS_HEX_DIGITS) >= MIN_HEX_RECORD_DIGITS) {
        return "this is firmware in Intel HEX: " RUN_FIRMWARE;
    }
    if (strncmp(head, "#!/", 3) == 0 || strncmp(head, "#! /", 4) == 0) {
        static const char python[] = "python";
        return memmem(head, strcspn(head, "\r\n"), python, strlen(python)) != NULL ? PYTHON
                                                                                   : SCRIPT;
    }
    return NULL;
}

/* A tidied line has lost its closing semicolon. The patterns end with NULL. */
static bool matches(const char *line, const char *const *patterns) {
    while (*patterns != NULL && fnmatch(*patterns, line, 0) != 0) {
        patterns++;
    }
    return *patterns != NULL;
}

static bool is_sketch(const char *line) {
    return matches(line, (const char *[]){"void setup()*", "void setup ()*", "void setup(void)*",
                                          "void loop()*", "void loop ()*", NULL});
}

static bool is_rust(const char *line) {
    return matches(line, (const char *[]){"fn *(*", "pub fn *(*", "async fn *(*", "use [a-z]*::*",
                                          "let mut *=*", "#!\\[*", "const [A-Z]*: *\\[u8*",
                                          "pub const [A-Z]*: *", "static [A-Z]*: *\\[u8*", NULL});
}

static bool is_python(const char *line) {
    return matches(line,
                   (const char *[]){"def *(*", "async def *(*", "import [a-zA-Z]*",
                                    "from [a-zA-Z.]* import *", "[A-Z_]* = const(*)*",
                                    "for * in *:", "self.[a-z_]*(*)", "*= bytearray(*",
                                    "*= bytes(*", "[a-zA-Z_]*= \\[", "[a-zA-Z_]*= \\[0x*", NULL});
}

static bool is_verilog(const char *line) {
    return matches(line,
                   (const char *[]){"module [a-zA-Z_]*(*", "endmodule*", "always @*", "always@*",
                                    "always_ff *", "`timescale *", "*= 8'h[0-9a-fA-F]*",
                                    "import *::*", "package *_pkg", NULL});
}

static bool is_vhdl(const char *line) {
    return strcasestr(line, "std_logic") != NULL || strcasecmp(line, "library ieee") == 0;
}

static bool is_script(const char *line) {
    ocs_take(&line, "$ ");
    ocs_take(&line, "# ");
    ocs_take(&line, "sudo ");
    return matches(line, (const char *[]){"i2cset *", "i2ctransfer *", NULL});
}

const char *ocs_name_source(const char *text, size_t size) {
    static const struct {
        bool (*owns)(const char *line);
        const char *advice;
    } languages[] = {
        {is_sketch,
         "this is an Arduino sketch: build it for an AVR board, and give the ELF file to "
         "\"oledcosim avr\" (sketches.md in the manual), or " PASTE_BYTES},
        {is_rust, "this is Rust, which check does not read: build it, and run a program for Linux "
                  "with " EXEC("PROGRAM") ", or " PASTE_BYTES},
        {is_verilog, "this is Verilog: simulate it beside the module ocs_display (fpga.md in the "
                     "manual), or check a VCD or FST of its simulation"},
        {is_vhdl,
         "this is VHDL: simulate it beside the entity ocs_display (vhdl.md in the manual), "
         "or check a VCD or FST of its simulation"},
        {is_python, PYTHON}, /* after Verilog, which has imports too */
        {is_script, SCRIPT},
    };
    for (size_t i = 0; i < OCS_COUNT_OF(languages); i++) {
        if (ocs_count_lines(text, size, languages[i].owns) > 0) {
            return languages[i].advice;
        }
    }
    return NULL;
}
