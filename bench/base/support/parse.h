/* Numbers and names as users write them, in any letter case. Each takes the whole string. */
#ifndef OCS_SUPPORT_PARSE_H
#define OCS_SUPPORT_PARSE_H

#include "oledcosim/ref.h"
#include "support/error.h"

/* AE, 0xAE or AEh. */
bool ocs_parse_byte(const char *text, uint8_t *byte, ocs_error *error);
/* Decimal, 0 to `max`. */
bool ocs_parse_count(const char *text, uint64_t max, uint64_t *count, ocs_error *error);
/* "100ms", "1.5 µs", "-1ns". */
bool ocs_parse_interval(const char *text, ocs_time *time, ocs_error *error);
/* The same, but not negative. */
bool ocs_parse_time(const char *text, ocs_time *time, ocs_error *error);
/* "400kHz", "8 MHz", "109.8Hz"; above 0. */
bool ocs_parse_frequency(const char *text, uint64_t *millihertz, ocs_error *error);
/* A rate for CL, to the nearest Hz. */
bool ocs_parse_display_clock(const char *text, uint32_t *hz, ocs_error *error);

/* These three are above 0. "3.3V", "3300mV" or "3V3". */
bool ocs_parse_voltage(const char *text, uint32_t *millivolts, ocs_error *error);
/* "4.7k", "4k7", "4700" or "4.7 kOhm". */
bool ocs_parse_resistance(const char *text, uint32_t *ohms, ocs_error *error);
/* "100pF", "100p" or "0.1nF". */
bool ocs_parse_capacitance(const char *text, uint32_t *femtofarads, ocs_error *error);

/* "10%" or "10" sets the one, and "5ns" the other. */
bool ocs_parse_margin(const char *text, unsigned *percent, ocs_time *time, ocs_error *error);
bool ocs_parse_rule(const char *text, ocs_rule *rule, ocs_error *error);

/* On failure these name the choices. */
bool ocs_parse_chip(const char *text, const ocs_chip **chip, ocs_error *error);
bool ocs_parse_bus(const char *text, ocs_bus *bus, ocs_error *error);
bool ocs_parse_revision(const char *text, ocs_revision *revision, ocs_error *error);
bool ocs_parse_corner(const char *text, ocs_corner *corner, ocs_error *error);
bool ocs_parse_role(const char *text, const ocs_role **role, ocs_error *error);
bool ocs_parse_severity(const char *text, ocs_severity *severity, ocs_error *error);
bool ocs_parse_symbol(const char *text, ocs_symbol *symbol, ocs_error *error);
bool ocs_parse_register(const char *text, ocs_register *reg, ocs_error *error);
/* 3C or 3D; gives the level of SA0. */
bool ocs_parse_address(const char *text, bool *sa0, ocs_error *error);

/* The index of `text` among `count` names. `what` is the kind of thing, for the message. */
bool ocs_parse_choice(const char *text, const char *what, const char *const *names, size_t count,
                      size_t *index, ocs_error *error);

#endif
