/* The manual's references, from the action and theme tables: man(7) source that the caller frees.
 */
#ifndef TUI_MANUAL_H
#define TUI_MANUAL_H

/* For popview(1): a .SS for each screen, with its default keys. */
char *manual_keys(void);

/* For popviewrc(5): how [keys] is written, then each action. No heading. */
char *manual_actions(void);

/* For popviewrc(5): how [colors] is written, then each element. No heading. */
char *manual_colors(void);

#endif
