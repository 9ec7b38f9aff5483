// The C side of ocs_display_core_dpi.sv. It is compiled with the user's Verilator runtime, and
// reaches the models only through the public API.
#include <oledcosim/oledcosim.h>

#include <svdpi.h>
#include <verilated.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace {

// The worst verdict of the process's displays. Verilator's main returns 0 whatever happens.
int exit_status = OCS_RUN_PASS;

void exit_with_status() {
    if (exit_status != OCS_RUN_PASS) {
        std::fflush(nullptr);
        std::_Exit(exit_status);
    }
}

// Turns "--strict --allow x" into "strict" and "allow=x".
void append_flags(const std::string &flags, std::vector<std::string> &options) {
    std::istringstream words(flags);
    bool may_be_value = false;
    for (std::string word; words >> word;) {
        const bool is_flag = word.rfind("--", 0) == 0;
        if (may_be_value && !is_flag) {
            options.back() += "=" + word;
        } else {
            options.push_back(word.substr(is_flag ? 2 : 0));
        }
        may_be_value = is_flag && word.find('=') == std::string::npos;
    }
}

// One "name=value" to a line. The value of "options" is flags.
std::vector<std::string> split_options(const char *lines) {
    const std::string flags = "options=";
    std::vector<std::string> options;
    std::istringstream stream(lines);
    for (std::string line; std::getline(stream, line);) {
        if (line.rfind(flags, 0) == 0) {
            append_flags(line.substr(flags.size()), options);
        } else {
            options.push_back(line);
        }
    }
    return options;
}

// For the reports to quote. Empty where there is no /proc.
std::string own_command() {
    std::ifstream arguments("/proc/self/cmdline");
    std::string command;
    for (std::string argument; std::getline(arguments, argument, '\0');) {
        const bool is_plain = argument.find_first_of(" \t\n\"'\\$`&|;<>()*?[]#~") == argument.npos;
        command += command.empty() ? "" : " ";
        command += is_plain ? "" : "'";
        for (const char letter : argument) {
            command += letter == '\'' ? "'\\''" : std::string(1, letter);
        }
        command += is_plain ? "" : "'";
    }
    return command;
}

class Run {
  public:
    Run(const char *name, const char *chip, const char *bus, const char *options) : name_(name) {
        std::vector<std::string> texts = split_options(options);
        texts.insert(texts.begin(), {"name=" + name_, "command=" + own_command()});
        std::vector<const char *> list(texts.size() + 1, nullptr);
        std::transform(texts.begin(), texts.end(), list.begin(),
                       [](const std::string &text) { return text.c_str(); });
        check(ocs_display_open(&display_, chip, bus, list.data()));
    }

    // Brings the display up to the present, less the 1 ps by which an edge may yet arrive late.
    ocs_display *caught_up(int64_t lag = 1) {
        const VerilatedContext *context = Verilated::threadContextp();
        const auto ticks_per_ps = std::llround(std::pow(10, -12 - context->timeprecision()));
        ocs_display_advance_to(display_,
                               static_cast<int64_t>(context->time() / ticks_per_ps) - lag);
        return display_;
    }

    void edge(int64_t time, uint32_t levels) {
        check(ocs_display_set_pins_at(display_, time, levels));
    }

    // Valid data is 1 ps wider at each end, so that a host which samples at a limit wins the race.
    ocs_display_outputs outputs(int64_t now) {
        ocs_display_outputs outputs = {OCS_NO_CHANGE, OCS_DATA_RELEASED, 0, 0, 0, 0, 0};
        ocs_display_outputs_at(display_, now - 1, &outputs);
        if (outputs.data_state != OCS_DATA_VALID && outputs.next_change_ps != OCS_NO_CHANGE) {
            ocs_display_outputs_at(display_, now + 1, &outputs);
        }
        if (outputs.next_change_ps != OCS_NO_CHANGE) {
            outputs.next_change_ps += outputs.data_state == OCS_DATA_VALID ? 1 : -1;
        }
        return outputs;
    }

    // Prints what is new, and ends the simulation if the display can go no further.
    void check(ocs_status status) {
        const char *news = ocs_display_report(display_) + printed_;
        if (*news != '\0') {
            std::fputs(news, stdout);
            printed_ += std::strlen(news);
        }
        if (status == OCS_E_MISMATCH) {
            Verilated::threadContextp()->gotFinish(true);
        } else if (status != OCS_OK && status != OCS_E_DIFFERENT) {
            give_up();
        }
    }

    void finish() {
        const int verdict = ocs_display_finish(caught_up(0));
        check(OCS_OK);
        if (verdict == OCS_RUN_UNUSABLE) {
            give_up();
        }
        exit_status = std::max(exit_status, verdict);
        ocs_display_close(display_);
        std::fflush(stdout);
    }

  private:
    void give_up() {
        if (!has_given_up_) {
            std::fflush(stdout);
            std::fprintf(stderr, "%s: %s\n", name_.c_str(), ocs_display_message(display_));
        }
        has_given_up_ = true;
        exit_status = std::max<int>(exit_status, OCS_RUN_UNUSABLE);
        Verilated::threadContextp()->gotFinish(true);
    }

    std::string name_;
    ocs_display *display_ = nullptr;
    size_t printed_ = 0;
    bool has_given_up_ = false;
};

// Also Verilator's exit callback: $fatal and $stop skip the final blocks, yet need the reports.
void finish(void *handle) {
    Run *run = static_cast<Run *>(handle);
    run->finish();
    delete run;
}

} // namespace

extern "C" {

void *ocs_dpi_open(const char *name, const char *chip, const char *bus, const char *options) {
    const size_t root = std::strncmp(name, "TOP.", 4) == 0 ? 4 : 0; // Verilator's, not the user's
    Run *run = new Run(name + root, chip, bus, options);
    Verilated::addExitCb(finish, run);
    std::atexit(exit_with_status);
    return run;
}

void ocs_dpi_edge(void *handle, long long at, int levels) {
    static_cast<Run *>(handle)->edge(at, levels);
}

// Returns when the outputs change next. Verilator has no x, so undefined data is inverted data.
long long ocs_dpi_outputs(void *handle, long long now, svBit *is_driving, unsigned char *data,
                          svBit *is_acknowledging) {
    const ocs_display_outputs outputs = static_cast<Run *>(handle)->outputs(now);
    *is_driving = outputs.data_state != OCS_DATA_RELEASED;
    *data = outputs.data_state == OCS_DATA_VALID ? outputs.data : ~outputs.data;
    *is_acknowledging = outputs.ack;
    return outputs.next_change_ps;
}

void ocs_dpi_save_picture(void *handle, const char *path) {
    Run *run = static_cast<Run *>(handle);
    run->check(ocs_display_save_picture(run->caught_up(), path));
}

void ocs_dpi_expect_picture(void *handle, const char *path) {
    Run *run = static_cast<Run *>(handle);
    run->check(ocs_display_expect_file(run->caught_up(), path));
}

int ocs_dpi_pixel(void *handle, int x, int y) {
    Run *run = static_cast<Run *>(handle);
    ocs_display_image image = {};
    run->check(ocs_display_picture(run->caught_up(), &image));
    const auto column = static_cast<uint32_t>(x), row = static_cast<uint32_t>(y);
    return column < image.width && row < image.height ? image.levels[row * image.width + column]
                                                      : -1;
}

void ocs_dpi_finish(void *handle) {
    Verilated::removeExitCb(finish, handle);
    finish(handle);
}
}
