/* Streams a text file, a pipe or memory as UTF-8, whatever editor saved it.
 *
 * A byte-order mark is dropped, and UTF-16 is recognised with or without one. Bytes of a legacy
 * code page pass through unchanged. Gzip data is unpacked. */
#ifndef OCS_SUPPORT_TEXT_READER_H
#define OCS_SUPPORT_TEXT_READER_H

#include "support/byte_source.h"

#define OCS_NO_BREAK_SPACE "\xC2\xA0" /* as pasted from a web page */

#define OCS_MAX_LINE_BYTES (16u << 20)

typedef struct ocs_text_reader ocs_text_reader;

/* "-" is standard input. */
ocs_text_reader *ocs_text_open(const char *path, ocs_error *error);
/* `bytes` must outlive the reader; `name` stands for the file in messages. */
ocs_text_reader *ocs_text_open_memory(const char *name, const void *bytes, size_t size,
                                      ocs_error *error);
void ocs_text_close(ocs_text_reader *reader);
/* Lets gzip data that is cut short end after its last whole line, where it would fail. */
void ocs_text_accept_cut(ocs_text_reader *reader);

/* Sets *line to the next line, without its LF, CRLF or CR, or to NULL at the end. The caller may
 * change it, and it lasts until the next call. A NUL byte or an over-long line fails, with file
 * and line in the message. */
bool ocs_text_line(ocs_text_reader *reader, char **line, ocs_error *error);

/* Reads in blocks instead: gives all the unread bytes at hand, followed by a NUL. They are fewer
 * than `wanted` only at the end, and last until the next read. Binary data is left as it is. */
bool ocs_text_peek(ocs_text_reader *reader, size_t wanted, const char **bytes, size_t *size,
                   ocs_error *error);
/* Drops `count` of the bytes that the last peek gave. Lines in them are not counted. */
void ocs_text_skip(ocs_text_reader *reader, size_t count);

/* False if the input stopped before the end of the line last returned. */
bool ocs_text_line_was_ended(const ocs_text_reader *reader);
/* Of the line last returned, from 1. */
uint64_t ocs_text_line_number(const ocs_text_reader *reader);
const char *ocs_text_name(const ocs_text_reader *reader);
/* 0 to 1, or negative where the size is unknown. */
double ocs_text_fraction_read(const ocs_text_reader *reader);
ocs_byte_source *ocs_text_source(const ocs_text_reader *reader);

#endif
