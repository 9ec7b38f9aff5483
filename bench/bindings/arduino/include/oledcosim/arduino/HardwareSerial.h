/* Serial writes to standard output whatever its rate, and receives nothing. */
#ifndef HardwareSerial_h
#define HardwareSerial_h

#include "Stream.h"

/* These have an AVR's values on either board, and change nothing. */
#define SERIAL_5N1 0x00
#define SERIAL_6N1 0x02
#define SERIAL_7N1 0x04
#define SERIAL_8N1 0x06
#define SERIAL_5N2 0x08
#define SERIAL_6N2 0x0A
#define SERIAL_7N2 0x0C
#define SERIAL_8N2 0x0E
#define SERIAL_5E1 0x20
#define SERIAL_6E1 0x22
#define SERIAL_7E1 0x24
#define SERIAL_8E1 0x26
#define SERIAL_5E2 0x28
#define SERIAL_6E2 0x2A
#define SERIAL_7E2 0x2C
#define SERIAL_8E2 0x2E
#define SERIAL_5O1 0x30
#define SERIAL_6O1 0x32
#define SERIAL_7O1 0x34
#define SERIAL_8O1 0x36
#define SERIAL_5O2 0x38
#define SERIAL_6O2 0x3A
#define SERIAL_7O2 0x3C
#define SERIAL_8O2 0x3E

#ifndef SERIAL_TX_BUFFER_SIZE
#define SERIAL_TX_BUFFER_SIZE 64
#endif
#ifndef SERIAL_RX_BUFFER_SIZE
#define SERIAL_RX_BUFFER_SIZE 64
#endif

class HardwareSerial : public Stream {
  public:
#ifdef OLEDCOSIM_ESP32
    explicit constexpr HardwareSerial(int port) : port_(port) {
    }
    void begin(unsigned long /*baud*/, uint32_t /*format*/ = SERIAL_8N1, int8_t /*rx*/ = -1,
               int8_t /*tx*/ = -1, bool /*is_inverted*/ = false) {
    }
    void setDebugOutput(bool /*is_on*/) {
    }
    size_t setRxBufferSize(size_t size) {
        return size;
    }
    size_t setTxBufferSize(size_t size) {
        return size;
    }
#else
    void begin(unsigned long /*baud*/, uint8_t /*format*/ = SERIAL_8N1) {
    }
#endif
    void end() {
    }
    operator bool() const {
        return true;
    }

    int available() override;
    int read() override;
    int peek() override;
    size_t write(uint8_t value) override;
    OCS_WRITE_INTEGERS
    int availableForWrite() override {
        return SERIAL_TX_BUFFER_SIZE - 1;
    }

  private:
    int port_ = 0; /* what the others send is dropped */
};

extern HardwareSerial Serial;

#endif
