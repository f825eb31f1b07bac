/* What stands before the items of a list. */
#ifndef HTML_BULLET_H
#define HTML_BULLET_H

/* For an ordered list. type is its attribute, or NULL. The caller frees the result. */
char *html_number_item(const char *type, unsigned number);

/* For an unordered list within that many others. */
const char *html_bullet(unsigned depth);

/* text, or a real bullet if it is one only in Word's symbol fonts; NULL if it starts no item. */
const char *html_as_bullet(const char *text);

#endif
