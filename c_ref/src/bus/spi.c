/* 4-wire and 3-wire SPI (SSD1322 sections 8.1.3 and 8.1.4). */
#include "ac/checker.h"
#include "bus/receivers.h"

static unsigned take_bit(ocs_model *model, ocs_pins before) {
    ocs_receiver *receiver = &model->receiver;
    bool is_3_wire = model->config.bus == OCS_BUS_SPI3;
    receiver->shift = (uint16_t)(receiver->shift << 1 | ((before & OCS_PIN_SDIN) != 0));
    if (++receiver->bits < (is_3_wire ? 9 : 8)) {
        return 0;
    }
    receiver->bits = 0;
    bool is_data = is_3_wire ? receiver->shift & 0x100 : before & OCS_PIN_DC;
    return ocs_deliver_write(model, is_data, (uint8_t)receiver->shift);
}

unsigned ocs_receive_spi(ocs_model *model, ocs_pins changed) {
    ocs_pins pins = model->pins, before = pins ^ changed;
    unsigned events = ocs_select_events(pins, changed);
    if ((changed & pins & OCS_PIN_SCLK) && !(pins & before & OCS_PIN_CS)) {
        events |= take_bit(model, before);
    }
    if ((events & OCS_EVENT_DESELECT) && model->receiver.bits > 0) {
        events |= ocs_cut_word(&model->receiver);
        model->receiver.bits = 0;
    }
    ocs_ac_spi(model, changed, events & OCS_EVENT_WORD);
    return events;
}
