#ifndef Print_h
#define Print_h

#include "WString.h"

#include <stdarg.h>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class Print;

class Printable {
  public:
    virtual size_t printTo(Print &output) const = 0;
};

class Print {
  public:
    virtual size_t write(uint8_t value) = 0;
    /* Stops at the first byte that is refused. */
    virtual size_t write(const uint8_t *bytes, size_t count);
    size_t write(const char *text, size_t count);
    size_t write(const char *text);
    virtual int availableForWrite();
    virtual void flush();

    int getWriteError() const {
        return write_error_;
    }
    void clearWriteError() {
        write_error_ = 0;
    }

    size_t print(const char *text);
    size_t print(const __FlashStringHelper *text);
    size_t print(const String &text);
    size_t print(const Printable &object);
    size_t print(char character);
    size_t print(unsigned char value, int base = DEC);
    size_t print(int value, int base = DEC);
    size_t print(unsigned value, int base = DEC);
    size_t print(long value, int base = DEC);
    size_t print(unsigned long value, int base = DEC);
    size_t print(long long value, int base = DEC);
    size_t print(unsigned long long value, int base = DEC);
    size_t print(double value, int decimals = 2);

    size_t println();
    template <class T> size_t println(const T &value) {
        size_t count = print(value);
        return count + println();
    }
    template <class T> size_t println(T value, int format) {
        size_t count = print(value, format);
        return count + println();
    }

    /* Not on AVR, but on most other cores. */
    size_t printf(const char *format, ...) __attribute__((format(printf, 2, 3)));
#ifdef OLEDCOSIM_ESP32
    size_t vprintf(const char *format, va_list arguments);
#endif

  protected:
    void setWriteError(int error = 1) {
        write_error_ = error;
    }

  private:
    int write_error_ = 0;
};

#endif
