/* The AVR core's Wire, as a bus master. */
#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

/* For another core's, define it for the whole program. */
#ifndef BUFFER_LENGTH
#define BUFFER_LENGTH 32
#endif
#define WIRE_HAS_END 1

class TwoWire : public Stream {
  public:
    void begin() {
        begin(-1, -1);
    }
    /* An AVR with an address of its own is still a master. Nothing ever calls it. */
    void begin(int /*address*/) {
        begin();
    }
    void onReceive(void (* /*handler*/)(int)) {
    }
    void onRequest(void (* /*handler*/)()) {
    }
    /* As on the cores that can move the pins. */
    void begin(int sda, int scl) {
        begin_on(sda, scl);
        setClock(100000);
    }
    void end();
    void setClock(uint32_t hertz) {
        set_clock(hertz, F_CPU);
    }
    /* The display never holds the bus, so no wait times out. */
    void setWireTimeout(uint32_t /*microseconds*/ = 0, bool /*resets*/ = false) {
    }
    bool getWireTimeoutFlag() {
        return false;
    }
    void clearWireTimeoutFlag() {
    }

    void beginTransmission(int address) {
        begin_transmission(static_cast<uint8_t>(address), BUFFER_LENGTH);
    }
    /* 0 for a byte that does not fit. */
    size_t write(uint8_t value) override;
    /* `count`, whether or not they fit. */
    size_t write(const uint8_t *bytes, size_t count) override;
    OCS_WRITE_INTEGERS
    /* 0, or 2 if the address is not acknowledged. */
    uint8_t endTransmission(uint8_t stop = true);

    /* How many bytes there are to read. */
    uint8_t requestFrom(int address, int count, int stop = true) {
        return request(static_cast<uint8_t>(address),
                       static_cast<uint8_t>(min(count, BUFFER_LENGTH)), stop);
    }
    /* First writes up to three bytes of `location`, with no STOP after them. */
    uint8_t requestFrom(uint8_t address, uint8_t count, uint32_t location, uint8_t location_size,
                        uint8_t stop) {
        if (location_size > 0) {
            beginTransmission(address);
            for (int i = min(location_size, 3) - 1; i >= 0; i--) {
                write(location >> 8 * i);
            }
            endTransmission(false);
        }
        return requestFrom(address, count, stop);
    }
    int available() override;
    int read() override;
    int peek() override;

  private:
    void begin_on(int sda, int scl);
    /* These take the macros as the caller's program defines them. */
    void set_clock(uint32_t hertz, uint32_t cpu_hertz);
    void begin_transmission(uint8_t address, size_t capacity);
    uint8_t request(uint8_t address, uint8_t count, bool stop);
};

extern TwoWire Wire;

#endif
