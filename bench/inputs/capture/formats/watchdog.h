/* Ends a process that is stuck inside a library, and leaves alone one that is merely slow. */
#ifndef OCS_CAPTURE_FORMATS_WATCHDOG_H
#define OCS_CAPTURE_FORMATS_WATCHDOG_H

/* Exits with status 0 after this much CPU time in which the process is not fed, gets no further
 * into any open file, and fills no fresh memory. Call it again before going over files anew. */
void ocs_watchdog_start(unsigned milliseconds);
void ocs_watchdog_feed(void);

#endif
