/* A draft laid out for review: its state, headers, attachments and text, as rows that scroll. */
#ifndef TUI_COMPOSE_SHEET_H
#define TUI_COMPOSE_SHEET_H

#include "draft/draft.h"
#include "tui/frame/draw.h"

struct sheet;

struct sheet *sheet_new(int width);
void sheet_free(struct sheet *sheet);

/* Text may be any bytes, and may have several lines. */
void sheet_add_notice(struct sheet *sheet, unsigned style, const char *text);
void sheet_add_draft(struct sheet *sheet, const struct draft *draft);
void sheet_add_text(struct sheet *sheet, const char *text);

int sheet_width(const struct sheet *sheet);
size_t sheet_height(const struct sheet *sheet);

/* Fills area with the rows from top on. */
void sheet_draw(const struct sheet *sheet, struct area area, size_t top);

#endif
