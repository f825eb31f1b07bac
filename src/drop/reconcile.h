/*
 * Works out, after each login, which message has which number.
 *
 * A number whose UID and size fit exactly one known message is bound to it, and the headers check
 * that whenever they come. Where they fit several, or there are no UIDs, the number is doubtful
 * until its headers decide. When every number is bound, the messages left over are gone.
 */
#ifndef DROP_RECONCILE_H
#define DROP_RECONCILE_H

#include "drop/digest.h"
#include "drop/state.h"

void reconcile_begin(struct popview_drop *drop, uint32_t count);
/* The number's size is in its slot, and this is its UID: empty if it has none. */
void reconcile_identity(struct popview_drop *drop, uint32_t number, struct slice uid);
/* The message that these headers belong to. POPVIEW_NO_ID only after a fault. */
popview_id reconcile_headers(struct popview_drop *drop, uint32_t number,
                             const struct header_digest *digest);
/* The same when the headers cannot be had. */
popview_id reconcile_without_headers(struct popview_drop *drop, uint32_t number);

/* The number that is worth asking about to find an unconfirmed message; 0 if there is none. */
uint32_t reconcile_guess(const struct popview_drop *drop, popview_id id);

#endif
