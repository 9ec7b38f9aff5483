/* The private folder that `exec` shares with the program. */
#ifndef OCS_LINUX_FOLDER_H
#define OCS_LINUX_FOLDER_H

#include "linux/board.h"
#include "linux/protocol.h"

typedef struct ocs_linux_folder {
    char path[OCS_LINUX_FOLDER_SIZE];
    ocs_linux_clock *clock;
    int listener;
} ocs_linux_folder;

/* Remove it even if this fails. */
bool ocs_linux_folder_make(ocs_linux_folder *folder, const ocs_linux_board *board,
                           ocs_error *error);
void ocs_linux_folder_remove(ocs_linux_folder *folder);

#endif
