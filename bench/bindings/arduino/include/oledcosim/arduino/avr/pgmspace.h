/* The host has one address space. */
#ifndef OLEDCOSIM_ARDUINO_PGMSPACE_H
#define OLEDCOSIM_ARDUINO_PGMSPACE_H

#include "../stdlib_noniso.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

#define OCS_PGM_READER(name, type)                                                                 \
    static inline type name(const void *address) {                                                 \
        type value;                                                                                \
        memcpy(&value, address, sizeof value);                                                     \
        return value;                                                                              \
    }

OCS_PGM_READER(ocs_pgm_word, uint16_t)
OCS_PGM_READER(ocs_pgm_dword, uint32_t)
OCS_PGM_READER(ocs_pgm_float, float)
OCS_PGM_READER(ocs_pgm_ptr, void *)

#ifdef __cplusplus
/* AVR code reads pointers as words, which on the host would cut them short. */
extern "C++" {
template <class T> uintptr_t ocs_pgm_word(T *const *address) {
    return reinterpret_cast<uintptr_t>(*address);
}

template <class T> uintptr_t ocs_pgm_dword(T *const *address) {
    return ocs_pgm_word(address);
}
}
#endif

/* Spelt as libraries spell their own fallback, so that the two do not clash. */
#define pgm_read_byte(addr) (*(const unsigned char *)(addr))
#define pgm_read_word(address) ocs_pgm_word(address)
#define pgm_read_dword(address) ocs_pgm_dword(address)
#define pgm_read_float(address) ocs_pgm_float(address)
#define pgm_read_ptr(address) ocs_pgm_ptr(address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr

#define memccpy_P memccpy
#define memchr_P memchr
#define memcmp_P memcmp
#define memcpy_P memcpy
#define memmem_P memmem
#define memrchr_P memrchr
#define strcasecmp_P strcasecmp
#define strcasestr_P strcasestr
#define strcat_P strcat
#define strchr_P strchr
#define strchrnul_P strchrnul
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strcspn_P strcspn
#define strlcat_P strlcat
#define strlcpy_P strlcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strpbrk_P strpbrk
#define strrchr_P strrchr
#define strsep_P strsep
#define strspn_P strspn
#define strstr_P strstr
#define strtok_P strtok
#define printf_P printf
#define puts_P puts
#define sscanf_P sscanf
#define strtok_rP strtok_r

#ifdef OLEDCOSIM_HOST_PRINTF
#define sprintf_P sprintf
#define snprintf_P snprintf
#define vsprintf_P vsprintf
#define vsnprintf_P vsnprintf
#else
#define sprintf_P ocs_arduino_sprintf
#define snprintf_P ocs_arduino_snprintf
#define vsprintf_P ocs_arduino_vsprintf
#define vsnprintf_P ocs_arduino_vsnprintf
#endif

/* A far address is a number, which on the host needs more than 32 bits. */
typedef uintptr_t uint_farptr_t;
#define pgm_get_far_address(object) ((uint_farptr_t)(&(object)))
#define OCS_FAR(address) ((const char *)(address))
#define pgm_read_byte_far(address) pgm_read_byte(OCS_FAR(address))
#define pgm_read_word_far(address) pgm_read_word(OCS_FAR(address))
#define pgm_read_dword_far(address) pgm_read_dword(OCS_FAR(address))
#define pgm_read_float_far(address) pgm_read_float(OCS_FAR(address))
#define pgm_read_ptr_far(address) pgm_read_ptr(OCS_FAR(address))
#define strcasecmp_PF(text, address) strcasecmp(text, OCS_FAR(address))
#define strcat_PF(text, address) strcat(text, OCS_FAR(address))
#define strcmp_PF(text, address) strcmp(text, OCS_FAR(address))
#define strcpy_PF(text, address) strcpy(text, OCS_FAR(address))
#define strstr_PF(text, address) strstr(text, OCS_FAR(address))
#define memcmp_PF(text, address, size) memcmp(text, OCS_FAR(address), size)
#define memcpy_PF(text, address, size) memcpy(text, OCS_FAR(address), size)
#define strlcat_PF(text, address, size) strlcat(text, OCS_FAR(address), size)
#define strlcpy_PF(text, address, size) strlcpy(text, OCS_FAR(address), size)
#define strncasecmp_PF(text, address, size) strncasecmp(text, OCS_FAR(address), size)
#define strncat_PF(text, address, size) strncat(text, OCS_FAR(address), size)
#define strncmp_PF(text, address, size) strncmp(text, OCS_FAR(address), size)
#define strncpy_PF(text, address, size) strncpy(text, OCS_FAR(address), size)
#define strlen_PF(address) strlen(OCS_FAR(address))
#define strnlen_PF(address, size) strnlen(OCS_FAR(address), size)

#endif
