#include <Arduino.h>

#include <algorithm>

String::String(const char *text) : text_(text ? text : "") {
}

String::String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text)) {
}

String::String(char character) : text_(character ? 1 : 0, character) {
}

String::String(unsigned char value, unsigned char base) : String(static_cast<long>(value), base) {
}

String::String(int value, unsigned char base) {
    char digits[8 * sizeof value + 2];
    text_ = itoa(value, digits, base);
}

String::String(unsigned value, unsigned char base)
    : String(static_cast<unsigned long>(value), base) {
}

String::String(long value, unsigned char base) {
    char digits[8 * sizeof value + 2];
    text_ = ltoa(value, digits, base);
}

String::String(unsigned long value, unsigned char base) {
    char digits[8 * sizeof value + 1];
    text_ = ultoa(value, digits, base);
}

/* Room is left for a point even with no decimals, so String(5.0, 0) is " 5". */
String::String(double value, unsigned char decimals) {
    char digits[600];
    text_ = dtostrf(value, static_cast<signed char>(decimals + 2), decimals, digits);
}

bool String::reserve(unsigned size) {
    text_.reserve(size);
    return true;
}

char *String::begin() {
    return text_.data();
}

char *String::end() {
    return begin() + length();
}

const char *String::begin() const {
    return c_str();
}

const char *String::end() const {
    return begin() + length();
}

int String::compareTo(const String &other) const {
    return strcmp(c_str(), other.c_str());
}

bool String::equals(const String &other) const {
    return text_ == other.text_;
}

bool String::equalsIgnoreCase(const String &other) const {
    return strcasecmp(c_str(), other.c_str()) == 0;
}

bool String::startsWith(const String &start, unsigned from) const {
    return from <= length() && text_.compare(from, start.length(), start.text_) == 0;
}

bool String::endsWith(const String &ending) const {
    return ending.length() <= length() && startsWith(ending, length() - ending.length());
}

bool String::operator==(const String &other) const {
    return text_ == other.text_;
}

bool String::operator!=(const String &other) const {
    return text_ != other.text_;
}

bool String::operator<(const String &other) const {
    return text_ < other.text_;
}

bool String::operator>(const String &other) const {
    return text_ > other.text_;
}

bool String::operator<=(const String &other) const {
    return text_ <= other.text_;
}

bool String::operator>=(const String &other) const {
    return text_ >= other.text_;
}

char String::charAt(unsigned index) const {
    return index < length() ? text_[index] : '\0';
}

void String::setCharAt(unsigned index, char character) {
    (*this)[index] = character;
}

char String::operator[](unsigned index) const {
    return charAt(index);
}

char &String::operator[](unsigned index) {
    static char nowhere;
    return index < length() ? text_[index] : nowhere = '\0';
}

void String::toCharArray(char *text, unsigned size, unsigned from) const {
    if (text && size > 0) {
        text[text_.copy(text, size - 1, std::min(from, length()))] = '\0';
    }
}

void String::getBytes(unsigned char *bytes, unsigned size, unsigned from) const {
    toCharArray(reinterpret_cast<char *>(bytes), size, from);
}

int String::indexOf(char character, unsigned from) const {
    return static_cast<int>(text_.find(character, from));
}

int String::indexOf(const String &part, unsigned from) const {
    return from < length() ? static_cast<int>(text_.find(part.text_, from)) : -1;
}

int String::lastIndexOf(char character, unsigned from) const {
    return from < length() || from == ~0u ? static_cast<int>(text_.rfind(character, from)) : -1;
}

int String::lastIndexOf(const String &part, unsigned from) const {
    return part.length() > 0 ? static_cast<int>(text_.rfind(part.text_, from)) : -1;
}

String String::substring(unsigned from, unsigned to) const {
    String part;
    unsigned first = std::min({from, to, length()});
    part.text_ = text_.substr(first, std::max(from, to) - first);
    return part;
}

void String::replace(char old_character, char new_character) {
    std::replace(text_.begin(), text_.end(), old_character, new_character);
}

void String::replace(const String &old_part, const String &new_part) {
    const std::string from = old_part.text_, to = new_part.text_; /* either may be this one */
    for (size_t at = 0; !from.empty() && (at = text_.find(from, at)) != std::string::npos;
         at += to.size()) {
        text_.replace(at, from.size(), to);
    }
}

void String::remove(unsigned from, unsigned count) {
    text_.erase(std::min(from, length()), count);
}

void String::toLowerCase() {
    for (char &character : text_) {
        character = static_cast<char>(tolower(static_cast<unsigned char>(character)));
    }
}

void String::toUpperCase() {
    for (char &character : text_) {
        character = static_cast<char>(toupper(static_cast<unsigned char>(character)));
    }
}

void String::trim() {
    const char *spaces = " \t\n\v\f\r";
    text_.erase(text_.find_last_not_of(spaces) + 1);
    text_.erase(0, text_.find_first_not_of(spaces));
}

long String::toInt() const {
    return strtol(c_str(), nullptr, 10);
}

float String::toFloat() const {
    return static_cast<float>(toDouble());
}

double String::toDouble() const {
    return strtod(c_str(), nullptr);
}
