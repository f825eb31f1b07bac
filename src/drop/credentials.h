/* Proves who the user is, by USER and PASS, APOP, SASL or POP2's HELO, and explains a refusal. */
#ifndef DROP_CREDENTIALS_H
#define DROP_CREDENTIALS_H

#include "drop/state.h"

/* Picks lore.mechanism. False while the password is missing, and after a fault. */
bool credentials_choose(struct popview_drop *drop);
/* Sends the mechanism's first line, and for USER, its second. */
void credentials_send(struct popview_drop *drop);
void credentials_send_password(struct popview_drop *drop);
/* Answers a SASL challenge. With NULL, goes on with the work that set login.computing. */
void credentials_answer(struct popview_drop *drop, const struct slice *challenge);
/* Takes the server's verdict on them. */
void credentials_reply(struct popview_drop *drop, const struct reply *reply);

/* Fails the connection for a refusal during login, of the kind otherwise if it names none. */
void credentials_explain(struct popview_drop *drop, struct slice words,
                         enum popview_error_kind otherwise);

#endif
