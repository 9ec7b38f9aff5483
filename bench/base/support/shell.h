#ifndef OCS_SUPPORT_SHELL_H
#define OCS_SUPPORT_SHELL_H

#include <stdio.h>

/* As one word of a shell command, in quotes where it needs them. */
void ocs_print_for_shell(FILE *out, const char *word);

#endif
