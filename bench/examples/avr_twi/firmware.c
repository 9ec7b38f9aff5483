/* The SSD1306 128x32 module on the TWI unit at 400 kHz, with RES# on PB0. It draws a border and a
 * line, and goes to sleep. If the chip does not acknowledge, it exits with the TWI status. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdint.h>
#include <stdlib.h>
#include <util/delay.h>
#include <util/twi.h>

enum {
    WIDTH = 128,
    HEIGHT = 32,
    ADDRESS = 0x3C,
    COMMANDS = 0x00, /* control bytes */
    DATA = 0x40
};

static void act(uint8_t action, uint8_t expected) {
    TWCR = _BV(TWINT) | _BV(TWEN) | action;
    loop_until_bit_is_set(TWCR, TWINT);
    if (TW_STATUS != expected) {
        exit(TW_STATUS);
    }
}

static void send(uint8_t byte) {
    TWDR = byte;
    act(0, TW_MT_DATA_ACK);
}

static void begin(uint8_t control) {
    act(_BV(TWSTA), TW_START);
    TWDR = ADDRESS << 1 | TW_WRITE;
    act(0, TW_MT_SLA_ACK);
    send(control);
}

static void end(void) {
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}

static void set_up(void) {
    static const uint8_t commands[] = {
        0xA8, HEIGHT - 1, /* MUX ratio */
#ifndef BUG_COM_PINS
        0xDA, 0x02, /* sequential COM pins */
#else
        0xDA, 0x12, /* right for 128x64 modules */
#endif
        0xA1, 0xC8,             /* the glass is mounted upside down */
        0x20, 0x00,             /* horizontal addressing */
        0x22, 0x00,       0x03, /* four pages */
        0x8D, 0x14,             /* charge pump on */
    };
    begin(COMMANDS);
    for (uint8_t i = 0; i < sizeof commands; i++) {
        send(commands[i]);
    }
    end();
}

static uint32_t column(uint8_t x) {
    return x == 0 || x == WIDTH - 1 ? UINT32_MAX : 0x80000001 | UINT32_C(1) << x / 5;
}

int main(void) {
    DDRB = _BV(PB0);
    _delay_ms(1);
    PORTB = _BV(PB0);
    TWBR = (F_CPU / 400000 - 16) / 2;
    set_up();

    begin(DATA);
    for (uint8_t y = 0; y < HEIGHT; y += 8) {
        for (uint8_t x = 0; x < WIDTH; x++) {
            send((uint8_t)(column(x) >> y));
        }
    }
    end();
    begin(COMMANDS);
    send(0xAF);
    end();
    _delay_ms(100);

    cli();
    sleep_mode();
}
