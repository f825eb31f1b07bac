#include "mail/armor.h"

static const char begin_signed[] = "-----BEGIN PGP SIGNED MESSAGE-----";
static const char begin_signature[] = "-----BEGIN PGP SIGNATURE-----";
static const char end_signature[] = "-----END PGP SIGNATURE-----";
static const char begin_encrypted[] = "-----BEGIN PGP MESSAGE-----";
static const char end_encrypted[] = "-----END PGP MESSAGE-----";

/* Takes off *rest, and returns, the lines before the first that is one of two marks. */
static struct span take_until(struct span *rest, const char *mark, const char *other)
{
    struct span start = *rest;
    struct span line;
    for (struct span after = *rest; span_next_line(&after, &line); *rest = after)
        if (span_is(span_trim_end(line), mark) || span_is(span_trim_end(line), other))
            break;
    return span_head(start, start.length - rest->length);
}

static void skip_line(struct span *rest)
{
    *rest = span_from(*rest, span_find(*rest, '\n') + 1);
}

bool armor_next(struct span *rest, struct armor_section *section)
{
    if (!rest->length)
        return false;
    struct span start = *rest;
    *section = (struct armor_section){ARMOR_NONE, take_until(rest, begin_signed, begin_encrypted)};
    if (section->text.length)
        return true;
    if (span_starts(*rest, begin_encrypted)) {
        take_until(rest, end_encrypted, end_encrypted);
        skip_line(rest);
        *section =
            (struct armor_section){ARMOR_ENCRYPTED, span_head(start, start.length - rest->length)};
        return true;
    }
    do
        skip_line(rest);
    while (span_starts(*rest, "Hash:") || span_starts(*rest, "Charset:"));
    *section =
        (struct armor_section){ARMOR_SIGNED, take_until(rest, begin_signature, begin_signature)};
    take_until(rest, end_signature, end_signature);
    skip_line(rest);
    return true;
}

struct span armor_unescape(struct span line)
{
    return span_from(line, span_starts(line, "- ") ? 2 : 0);
}
