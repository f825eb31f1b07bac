/* Prints messages on standard output, one to a line. ids holds popview_id. */
#ifndef CLI_ROWS_H
#define CLI_ROWS_H

#include "inbox/inbox.h"

/* On a terminal the table has a heading and fits the width. Elsewhere nothing is cut. */
void rows_print_table(const struct inbox *inbox, const GArray *ids);

/* JSON Lines, in UTF-8 whatever the locale. */
void rows_print_json(const struct inbox *inbox, const GArray *ids);

#endif
