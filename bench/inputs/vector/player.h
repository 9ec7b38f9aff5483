/* Carries out statements on a session: traffic through a bus master, expectations as findings. */
#ifndef OCS_VECTOR_PLAYER_H
#define OCS_VECTOR_PLAYER_H

#include "lockstep/session.h"
#include "vector/statement.h"

typedef struct ocs_player ocs_player;

/* `vector_path` locates expected pictures. It and `session` must outlive the player. NULL if out
 * of memory. */
ocs_player *ocs_player_open(ocs_session *session, const char *vector_path);
void ocs_player_close(ocs_player *player);

/* Fails, with the bare cause, on a statement that this chip or bus cannot express. A mismatch is
 * no failure here: watch ocs_session_verdict. */
bool ocs_player_play(ocs_player *player, const ocs_statement *statement, ocs_error *error);

/* Finishes the session, and then judges `expect finding` and `expect no`. */
void ocs_player_finish(ocs_player *player);

#endif
