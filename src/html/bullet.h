/* What stands before the items of a list, and the other signs in Word's symbol fonts. */
#ifndef HTML_BULLET_H
#define HTML_BULLET_H

/* For an ordered list. type is its attribute, or NULL. The caller frees the result. */
char *html_number_item(const char *type, unsigned number);

/* For an unordered list within that many others. */
const char *html_bullet(unsigned depth);

/* text, or a real bullet if it is one only in Word's symbol fonts; NULL if it starts no item. */
const char *html_as_bullet(const char *text);

/* The smiley or arrow that Outlook writes as one letter in the Wingdings font, or NULL. */
const char *html_wingding(const char *text);

#endif
