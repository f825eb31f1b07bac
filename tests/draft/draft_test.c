#include "draft/suites.h"

#include <string.h>

#include "draft/envelope.h"

struct draft *draft_of(const char *text)
{
    GError *error = NULL;
    struct draft *draft = draft_parse(text, strlen(text), &error);
    assert_string_equal(error ? error->message : "", "");
    return draft;
}

void assert_recipients(const struct draft *draft, const char *addresses)
{
    g_autoptr(GError) error = NULL;
    struct envelope *envelope = envelope_new(draft, &error);
    g_autofree char *found =
        envelope ? g_strjoinv(" ", envelope->recipients) : g_strdup(error->message);
    envelope_free(envelope);
    assert_string_equal(found, addresses);
}

int main(void)
{
    int failures = run_text_tests();
    failures += run_start_tests();
    failures += run_encode_tests();
    failures += run_outbox_tests();
    return failures > 0;
}
