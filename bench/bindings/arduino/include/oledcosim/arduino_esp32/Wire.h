/* The ESP32 core's Wire, as a bus master: two units, on any pins. */
#ifndef TwoWire_h
#define TwoWire_h

#include "../arduino/Arduino.h"

#ifndef I2C_BUFFER_LENGTH
#define I2C_BUFFER_LENGTH 128
#endif
#define WIRE_HAS_END 1
#define WIRE_HAS_BUFFER_SIZE 1

class TwoWire : public Stream {
  public:
    constexpr TwoWire(uint8_t number) : number_(number & 1) {
    }

    /* Once the unit is on, these two change nothing. A pin of -1 stays as it was. */
    bool setPins(int sda, int scl);
    bool begin(int sda, int scl, uint32_t hertz = 0) {
        return begin_with(sda, scl, hertz, I2C_BUFFER_LENGTH);
    }
    bool begin() {
        return begin(-1, -1);
    }
    /* These make the unit a slave, which cannot call the display. Nothing ever calls it. */
    bool begin(uint8_t address, int sda, int scl, uint32_t hertz);
    bool begin(uint8_t address) {
        return begin(address, -1, -1, 0);
    }
    void onReceive(void (* /*handler*/)(int)) {
    }
    void onRequest(void (* /*handler*/)()) {
    }
    bool end();

    /* Up to 1 MHz, and only while the unit is on. */
    bool setClock(uint32_t hertz);
    uint32_t getClock();
    /* 0 for a size below 32. */
    size_t setBufferSize(size_t size);
    /* The display never holds the bus, so no wait times out. */
    void setTimeOut(uint16_t milliseconds) {
        bus_timeout_ = milliseconds;
    }
    uint16_t getTimeOut() const {
        return bus_timeout_;
    }

    void beginTransmission(int address);
    /* How many bytes have fitted. */
    size_t write(uint8_t value) override;
    size_t write(const uint8_t *bytes, size_t count) override;
    OCS_WRITE_INTEGERS
    /* 0; 2 if the address is not acknowledged; 4 if the unit is not on as a master. With no STOP,
     * the bytes wait for a requestFrom. */
    uint8_t endTransmission(bool stop = true);

    /* How many bytes there are to read. It always ends with a STOP. */
    size_t requestFrom(int address, size_t count, bool stop = true);
    int available() override;
    int read() override;
    int peek() override;
    void flush() override;

  private:
    /* This takes the macro as the caller's program defines it. */
    bool begin_with(int sda, int scl, uint32_t hertz, size_t default_capacity);

    uint8_t number_;
    uint16_t bus_timeout_ = 50;
};

extern TwoWire Wire, Wire1;

#endif
