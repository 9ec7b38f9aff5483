/* An SSD1322 256x64 on a bit-banged 8080 bus: D[7:0] on port D, the controls on port B. It draws
 * gray ramps and reads them back, and its exit status says whether they were all there. */
#include <avr/io.h>
#include <stdint.h>
#include <util/delay.h>

#define CS _BV(PB0)
#define DC _BV(PB1)
#define RES _BV(PB2)
#define WR _BV(PB3)
#define RD _BV(PB4)

enum {
    ROWS = 64,
    BYTES_PER_ROW = 128,
    FIRST_COLUMN = 28, /* of four pixels */
    WRITE_RAM = 0x5C,
    READ_RAM = 0x5D
};

static void write_byte(uint8_t byte) {
    PORTD = byte;
    PORTB &= ~WR;
    PORTB |= WR;
}

static uint8_t read_byte(void) {
    PORTB &= ~RD;
#ifndef BUG_EARLY_READ
    _delay_us(0.2); /* tACC is 140 ns, and the port samples half a cycle early */
#endif
    uint8_t byte = PIND;
    PORTB |= RD;
    return byte;
}

/* It leaves D/C# high: on this chip, parameters are data. */
static void command(uint8_t opcode) {
    PORTB &= ~DC;
    write_byte(opcode);
    PORTB |= DC;
}

static void command2(uint8_t opcode, uint8_t first, uint8_t second) {
    command(opcode);
    write_byte(first);
    write_byte(second);
}

static void open_window(uint8_t access) {
    command2(0x15, FIRST_COLUMN, FIRST_COLUMN + BYTES_PER_ROW / 2 - 1);
    command2(0x75, 0, ROWS - 1);
    command(access);
}

/* Two pixels of a ramp that moves left by one pixel each row. */
static uint8_t pattern(uint8_t row, uint8_t index) {
    uint8_t x = (uint8_t)(2 * index + row);
    return (x & 0xF0) | (uint8_t)(x + 1) >> 4;
}

static void start(void) {
    PORTB = CS | WR | RD;
    DDRB = CS | DC | RES | WR | RD;
    DDRD = 0xFF;
    _delay_us(200);
    PORTB |= RES;
    _delay_ms(300);
    PORTB &= ~CS;
    command2(0xA0, 0x14, 0x11); /* nibble and COM re-map, dual COM */
    command(0xCA);
    write_byte(ROWS - 1);
}

int main(void) {
    start();
    open_window(WRITE_RAM);
    for (uint8_t row = 0; row < ROWS; row++) {
        for (uint8_t index = 0; index < BYTES_PER_ROW; index++) {
            write_byte(pattern(row, index));
        }
    }
    command(0xAF);
    _delay_ms(200);

    open_window(READ_RAM);
    DDRD = 0x00;
    read_byte(); /* the dummy read */
    uint8_t wrong = 0;
    for (uint8_t row = 0; row < ROWS; row++) {
        for (uint8_t index = 0; index < BYTES_PER_ROW; index++) {
            wrong |= read_byte() != pattern(row, index);
        }
    }
    PORTB |= CS;
    return wrong;
}
