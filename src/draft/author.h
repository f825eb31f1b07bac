/* Who writes a draft. */
#ifndef DRAFT_AUTHOR_H
#define DRAFT_AUTHOR_H

/* Each may be NULL. */
struct draft_author {
    const char *from;      /* as the From header has it */
    const char *login;     /* another name that may be the author's address */
    const char *signature; /* a file */
};

#endif
