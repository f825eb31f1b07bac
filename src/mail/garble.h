/* Tells text that was converted from the wrong charset, by what no language writes. */
#ifndef MAIL_GARBLE_H
#define MAIL_GARBLE_H

#include "mail/span.h"

struct garble {
    size_t characters; /* outside ASCII, in a sample of the text */
    size_t odd;        /* those of them that are out of place */
};

/* text is valid UTF-8. */
struct garble garble_measure(struct span text);

#endif
