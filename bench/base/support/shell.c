#include "support/shell.h"

#include <ctype.h>
#include <string.h>

void ocs_print_for_shell(FILE *out, const char *word) {
    const char *plain = word;
    while (isalnum((unsigned char)*plain) || (*plain && strchr("-_./=:,+%@", *plain))) {
        plain++;
    }
    if (*word && !*plain) {
        fputs(word, out);
        return;
    }
    fputc('\'', out);
    for (; *word; word++) {
        if (*word == '\'') {
            fputs("'\\'", out);
        }
        fputc(*word, out);
    }
    fputc('\'', out);
}
