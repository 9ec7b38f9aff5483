#include "Bars.h"

#include <SPI.h>
#include <Wire.h>

#ifdef ESP32
#define BUFFER_LENGTH I2C_BUFFER_LENGTH
#endif

static void send_i2c(bool is_data, const uint8_t *bytes, size_t count) {
#ifndef BUG_FULL_BUFFER
    const size_t most = BUFFER_LENGTH - 1;
#else
    const size_t most = BUFFER_LENGTH; /* the control byte needs room too */
#endif
    for (size_t sent = 0; sent < count; sent += most) {
        Wire.beginTransmission(0x3C);
        Wire.write(is_data ? 0x40 : 0x00);
        Wire.write(bytes + sent, min(most, count - sent));
        Wire.endTransmission();
    }
}

void Bars::send_spi(bool is_data, const uint8_t *bytes, size_t count) {
    SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
    digitalWrite(dc_, is_data);
    digitalWrite(cs_, LOW);
    for (size_t i = 0; i < count; i++) {
        SPI.transfer(bytes[i]);
    }
    digitalWrite(cs_, HIGH);
    SPI.endTransaction();
}

void Bars::send(bool is_data, const uint8_t *bytes, size_t count) {
    if (cs_ < 0) {
        send_i2c(is_data, bytes, count);
    } else {
        send_spi(is_data, bytes, count);
    }
}

void Bars::begin() {
    if (cs_ < 0) {
        Wire.begin();
        Wire.setClock(400000);
    } else {
        digitalWrite(cs_, HIGH);
        pinMode(cs_, OUTPUT);
        pinMode(dc_, OUTPUT);
        SPI.begin();
    }
    pinMode(res_, OUTPUT);
    delay(1);
    digitalWrite(res_, HIGH);

    const uint8_t setup[] = {0xA8, height - 1, 0xDA, 0x02, 0xA1, 0xC8, 0x20, 0x00, 0x8D, 0x14};
    const uint8_t display_on = 0xAF;
    send(false, setup, sizeof setup);
    show();
    send(false, &display_on, 1);
    delay(100);
}

void Bars::set(int x, int bar_height) {
    for (int y = 0; y < height; y++) {
        bitWrite(pages_[y / 8][x], y % 8, y >= height - bar_height);
    }
}

void Bars::show() {
    const uint8_t window[] = {0x21, 0, width - 1, 0x22, 0, height / 8 - 1};
    send(false, window, sizeof window);
    send(true, reinterpret_cast<const uint8_t *>(pages_), sizeof pages_);
}
