#include "random/traffic/traffic.h"

#include "random/crosscheck.h"

#define BURST_BYTES 512

uint32_t ocs_draw(ocs_traffic *t, uint32_t bound) {
    return ocs_prng_below(&t->prng, bound);
}

uint32_t ocs_draw_between(ocs_traffic *t, uint32_t low, uint32_t high) {
    return low + ocs_draw(t, high - low + 1);
}

uint32_t ocs_draw_edgy(ocs_traffic *t, uint32_t low, uint32_t high) {
    switch (ocs_draw(t, 6)) {
    case 0:
        return low;
    case 1:
        return high;
    default:
        return ocs_draw_between(t, low, high);
    }
}

uint32_t ocs_draw_scaled(ocs_traffic *t, unsigned bits) {
    unsigned magnitude = ocs_draw(t, bits + 1);
    return 1 + ocs_draw(t, 1u << magnitude);
}

bool ocs_one_in(ocs_traffic *t, uint32_t odds) {
    return ocs_prng_one_in(&t->prng, odds);
}

uint64_t ocs_words_left(const ocs_traffic *t) {
    uint64_t sent = ocs_session_words(t->session);
    return t->stopped || sent >= t->words ? 0 : t->words - sent;
}

static size_t at_most_left(const ocs_traffic *t, size_t count) {
    uint64_t left = ocs_words_left(t);
    return count < left ? count : (size_t)left;
}

void ocs_emit(ocs_traffic *t, ocs_statement statement) {
    if (t->stopped) {
        return;
    }
    const ocs_statement *kept = ocs_episode_add(t->episode, &statement);
    t->failed = kept != NULL && !ocs_player_play(t->player, kept, t->error);
    t->stopped = kept == NULL || t->failed || ocs_found_mismatch(t->session);
}

void ocs_emit_bare(ocs_traffic *t, ocs_statement_kind kind) {
    ocs_emit(t, (ocs_statement){.kind = kind});
}

void ocs_emit_write(ocs_traffic *t, bool is_data, const uint8_t *bytes, size_t count) {
    ocs_statement write = {.kind = OCS_DO_WRITE, .is_data = is_data, .bytes = bytes};
    write.count = at_most_left(t, count);
    if (write.count > 0) {
        ocs_emit(t, write);
    }
}

void ocs_emit_noise(ocs_traffic *t, bool is_data, size_t count) {
    uint8_t bytes[BURST_BYTES];
    for (size_t left = at_most_left(t, count), size; left > 0; left -= size) {
        size = left < BURST_BYTES ? left : BURST_BYTES;
        for (size_t i = 0; i < size; i++) {
            bytes[i] = (uint8_t)ocs_draw(t, 256);
        }
        ocs_emit_write(t, is_data, bytes, size);
    }
}

void ocs_emit_read(ocs_traffic *t, bool is_data, size_t count) {
    static const uint8_t any[BURST_BYTES];
    ocs_statement read = {.kind = OCS_DO_READ, .is_data = is_data, .bytes = any, .care = any};
    read.count = at_most_left(t, count < BURST_BYTES ? count : BURST_BYTES);
    if (read.count > 0) {
        ocs_emit(t, read);
    }
}

void ocs_emit_pins(ocs_traffic *t, ocs_pins mask, ocs_pins levels) {
    if (mask != 0 && ocs_words_left(t) > 0) {
        ocs_emit(t, (ocs_statement){.kind = OCS_DO_PIN, .mask = mask, .levels = levels & mask});
    }
}

void ocs_emit_supply(ocs_traffic *t, ocs_pins rail, bool on) {
    ocs_emit(t, (ocs_statement){.kind = OCS_DO_SUPPLY, .mask = rail, .levels = on ? rail : 0});
}

void ocs_emit_wait(ocs_traffic *t, ocs_time time) {
    if (time > 0) {
        ocs_emit(t, (ocs_statement){.kind = OCS_DO_WAIT, .time = time});
    }
}
