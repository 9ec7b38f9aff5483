#ifndef String_class_h
#define String_class_h

#include "avr/pgmspace.h"

#include <string>
#include <type_traits>

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String {
    using Truth = const char *(String::*)() const;

  public:
    String(const char *text = "");
    String(const __FlashStringHelper *text);
    explicit String(char character);
    explicit String(unsigned char value, unsigned char base = 10);
    explicit String(int value, unsigned char base = 10);
    explicit String(unsigned value, unsigned char base = 10);
    explicit String(long value, unsigned char base = 10);
    explicit String(unsigned long value, unsigned char base = 10);
    explicit String(double value, unsigned char decimals = 2);
#ifdef OLEDCOSIM_ESP32
    explicit String(long long value, unsigned char base = 10)
        : String(static_cast<long>(value), base) {
    }
    explicit String(unsigned long long value, unsigned char base = 10)
        : String(static_cast<unsigned long>(value), base) {
    }
    String(const char *text, unsigned length) : text_(text, length) {
    }
    bool isEmpty() const {
        return text_.empty();
    }
    void clear() {
        text_.clear();
    }
#endif
    template <class T, class = typename std::enable_if<std::is_arithmetic<T>::value>::type>
    String &operator=(T value) {
        *this = String(value);
        return *this;
    }

    /* `if (text)` asks whether memory was found for it. */
    operator Truth() const {
        return &String::c_str;
    }
    const char *c_str() const {
        return text_.c_str();
    }
    unsigned length() const {
        return static_cast<unsigned>(text_.size());
    }
    bool reserve(unsigned size);
    char *begin();
    char *end();
    const char *begin() const;
    const char *end() const;

    template <class T> bool concat(T value) {
        text_ += String(value).text_;
        return true;
    }
    bool concat(const char *text, unsigned length) {
        text_.append(text, length);
        return true;
    }
    template <class T> String &operator+=(T value) {
        concat(value);
        return *this;
    }
    template <class T> friend String operator+(String left, T right) {
        return left += right;
    }
    template <class T, class = decltype(T() * 2)>
    friend String operator+(T left, const String &right) {
        return String(left) += right;
    }
    friend String operator+(const char *left, const String &right) {
        return String(left) += right;
    }

    friend String operator+(const __FlashStringHelper *left, const String &right) {
        return String(left) += right;
    }

    int compareTo(const String &other) const;
    bool equals(const String &other) const;
    bool equalsIgnoreCase(const String &other) const;
    bool startsWith(const String &start, unsigned from = 0) const;
    bool endsWith(const String &ending) const;
    bool operator==(const String &other) const;
    bool operator!=(const String &other) const;
    bool operator<(const String &other) const;
    bool operator>(const String &other) const;
    bool operator<=(const String &other) const;
    bool operator>=(const String &other) const;

    /* Past the end, a character is 0 and cannot be set. */
    char charAt(unsigned index) const;
    void setCharAt(unsigned index, char character);
    char operator[](unsigned index) const;
    char &operator[](unsigned index);
    void toCharArray(char *text, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *bytes, unsigned size, unsigned from = 0) const;

    /* -1 if it is not there. */
    int indexOf(char character, unsigned from = 0) const;
    int indexOf(const String &part, unsigned from = 0) const;
    int lastIndexOf(char character, unsigned from = ~0u) const;
    int lastIndexOf(const String &part, unsigned from = ~0u) const;
    String substring(unsigned from, unsigned to = ~0u) const;

    void replace(char old_character, char new_character);
    void replace(const String &old_part, const String &new_part);
    void remove(unsigned from, unsigned count = ~0u);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const;
    float toFloat() const;
    double toDouble() const;

  private:
    std::string text_;
};

/* The type of a sum, which some libraries name. */
class StringSumHelper : public String {
  public:
    using String::String;
};

#endif
