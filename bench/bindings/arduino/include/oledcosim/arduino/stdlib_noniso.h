/* What the boards' C libraries have, and the host's lacks or does in another way. */
#ifndef OLEDCOSIM_ARDUINO_STDLIB_NONISO_H
#define OLEDCOSIM_ARDUINO_STDLIB_NONISO_H

#include <stdarg.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

char *itoa(int value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

char *strlwr(char *text);
char *strupr(char *text);

/* glibc has these from 2.38 on, and declares them unless it is held to ISO C. */
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 38
#define OCS_HOST_LACKS_STRLCPY
#endif
#if defined(OCS_HOST_LACKS_STRLCPY) || !defined(__cplusplus)
size_t strlcpy(char *text, const char *source, size_t size);
size_t strlcat(char *text, const char *source, size_t size);
#endif

/* These take `int` and `long` to be the board's. An Uno's give "?" for a float. */
int ocs_arduino_sprintf(char *text, const char *format, ...);
int ocs_arduino_snprintf(char *text, size_t size, const char *format, ...);
int ocs_arduino_vsprintf(char *text, const char *format, va_list arguments);
int ocs_arduino_vsnprintf(char *text, size_t size, const char *format, va_list arguments);

#ifdef __cplusplus
}
#endif

#endif
