#ifndef Stream_h
#define Stream_h

#include "Print.h"

/* What parseInt and parseFloat pass over before a number. */
enum LookaheadMode {
    SKIP_ALL,
    SKIP_NONE,
    SKIP_WHITESPACE
};

class Stream : public Print {
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    /* The calls below wait this long for a byte. */
    void setTimeout(unsigned long milliseconds) {
        _timeout = milliseconds;
    }
    unsigned long getTimeout() const {
        return _timeout;
    }
    size_t readBytes(uint8_t *bytes, size_t count);
    size_t readBytes(char *text, size_t count);
    size_t readBytesUntil(char end, uint8_t *bytes, size_t count);
    size_t readBytesUntil(char end, char *text, size_t count);
    String readString();
    String readStringUntil(char end);

    /* These read to the end of `target`, or of `end` if that comes first. */
    bool findUntil(const char *target, size_t length, const char *end, size_t end_length);
    bool findUntil(const uint8_t *target, size_t length, const char *end, size_t end_length);
    bool findUntil(const char *target, const char *end);
    bool findUntil(const uint8_t *target, const char *end);
    bool find(const char *target, size_t length);
    bool find(const uint8_t *target, size_t length);
    bool find(const char *target);
    bool find(const uint8_t *target);
    bool find(char target);

    /* 0 if no number comes. `ignored` may stand among the digits. */
    long parseInt(LookaheadMode mode = SKIP_ALL, char ignored = '\1');
    float parseFloat(LookaheadMode mode = SKIP_ALL, char ignored = '\1');

  protected:
    /* Libraries that derive from Stream use these names. */
    int timedRead();
    int timedPeek();
    int peekNextDigit(LookaheadMode mode, bool takes_point);

    unsigned long _timeout = 1000, _startMillis = 0;

  private:
    int wait_for(int (Stream::*call)());
    String read_until(int end, size_t most);
    long parse(LookaheadMode mode, char ignored, float *scale);
};

/* For a port's class. Without it, write(0) could as well mean a text. */
#define OCS_WRITE_INTEGERS                                                                         \
    using Print::write;                                                                            \
    template <class T, class = decltype(T() % 2)> size_t write(T value) {                          \
        return write(static_cast<uint8_t>(value));                                                 \
    }

#endif
