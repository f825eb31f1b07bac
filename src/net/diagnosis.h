/* Works out, from how far a connection got, why it ended or fell silent and what to do about it. */
#ifndef NET_DIAGNOSIS_H
#define NET_DIAGNOSIS_H

#include "base/error.h"
#include "net/wire.h"

void diagnose_end(const struct popview_server *server, const struct wire *wire, bool in_handshake,
                  struct error *error);
void diagnose_silence(const struct popview_server *server, const struct wire *wire,
                      struct error *error);

#endif
