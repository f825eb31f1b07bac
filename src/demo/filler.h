/* Bulk for the samples that clog the mailbox: real files, made when the demo starts. */
#ifndef DEMO_FILLER_H
#define DEMO_FILLER_H

#include <glib.h>

/* A BMP image of a sunset, about 1.5 * width * width bytes. */
GByteArray *demo_filler_picture(unsigned width);

/* Appends a backup's log, about 70 bytes a line, without a final line end. */
void demo_filler_log(GString *out, unsigned lines);

#endif
