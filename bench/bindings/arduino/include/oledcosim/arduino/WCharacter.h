/* The cores' names for <ctype.h>. They are templates, so that a program's own may replace them. */
#ifndef Character_h
#define Character_h

#include <ctype.h>

#define OCS_CHARACTER_CALL(type, name, call)                                                       \
    template <class = void> type name(int character) {                                             \
        return call(character);                                                                    \
    }

OCS_CHARACTER_CALL(bool, isAlpha, isalpha)
OCS_CHARACTER_CALL(bool, isAlphaNumeric, isalnum)
OCS_CHARACTER_CALL(bool, isAscii, isascii)
OCS_CHARACTER_CALL(bool, isControl, iscntrl)
OCS_CHARACTER_CALL(bool, isDigit, isdigit)
OCS_CHARACTER_CALL(bool, isGraph, isgraph)
OCS_CHARACTER_CALL(bool, isHexadecimalDigit, isxdigit)
OCS_CHARACTER_CALL(bool, isLowerCase, islower)
OCS_CHARACTER_CALL(bool, isPrintable, isprint)
OCS_CHARACTER_CALL(bool, isPunct, ispunct)
OCS_CHARACTER_CALL(bool, isSpace, isspace)
OCS_CHARACTER_CALL(bool, isUpperCase, isupper)
OCS_CHARACTER_CALL(bool, isWhitespace, isblank)
OCS_CHARACTER_CALL(int, toAscii, toascii)
OCS_CHARACTER_CALL(int, toLowerCase, tolower)
OCS_CHARACTER_CALL(int, toUpperCase, toupper)

#endif
