#include "tui/reading/launch.h"

#include <stdlib.h>
#include <string.h>

#include "base/i18n.h"
#include "tui/frame/frame.h"

/* A desktop program may read its file at any time, whichever view or account is open by then. */
static GSList *desktop_viewers;

static void remove_viewed_files(void)
{
    for (; desktop_viewers; desktop_viewers = g_slist_delete_link(desktop_viewers, desktop_viewers))
        mail_viewer_free(desktop_viewers->data);
}

void launch_in_terminal(struct frame *frame, const struct shell_command *command, bool pause)
{
    g_autoptr(GError) error = NULL;
    frame_suspend(frame);
    bool succeeded = shell_run(command, &error);
    frame_resume(frame, pause || !succeeded);
    if (!succeeded)
        frame_say(frame, MESSAGE_ERROR, "%s", error->message);
}

/* The shell ends at once, so there is no child left to wait for. */
static bool launch_detached(struct frame *frame, const char *line, const char *const *arguments)
{
    g_autofree char *wrapped = g_strdup_printf("(%s\n) </dev/null >/dev/null 2>&1 & :", line);
    g_autoptr(GError) error = NULL;
    if (shell_run(&(struct shell_command){wrapped, arguments, .detached = true}, &error))
        return true;
    frame_say(frame, MESSAGE_ERROR, "%s", error->message);
    return false;
}

/* The first entry of $BROWSER, less any %s: the URL comes last, as an argument. */
static char *browser_command(void)
{
    const char *list = g_getenv("BROWSER") ? g_getenv("BROWSER") : "";
    GString *line = g_string_new_len(list, (gssize)strcspn(list, ":"));
    g_string_replace(line, "'%s'", "", 0);
    g_string_replace(line, "\"%s\"", "", 0);
    g_string_replace(line, "%s", "", 0);
    return g_strstrip(g_string_free(line, false));
}

bool launch_browser(struct frame *frame, const char *url)
{
    const char *const arguments[] = {url, NULL};
    g_autofree char *browser = browser_command();
    if (*browser) {
        launch_in_terminal(frame, &(struct shell_command){browser, arguments, .detached = false},
                           false);
        return true;
    }
    g_autofree char *opener = g_find_program_in_path("xdg-open");
    if (!opener || !(g_getenv("DISPLAY") || g_getenv("WAYLAND_DISPLAY")))
        return false;
    if (launch_detached(frame, "xdg-open \"$1\"", arguments))
        frame_say(frame, MESSAGE_INFO, _("Handed the link to the desktop's browser."));
    return true;
}

void launch_viewer(struct frame *frame, struct mail_viewer *viewer)
{
    if (viewer->needs_terminal) {
        launch_in_terminal(frame, &(struct shell_command){.line = viewer->command}, false);
        mail_viewer_free(viewer);
        return;
    }
    if (launch_detached(frame, viewer->command, NULL))
        frame_say(frame, MESSAGE_INFO, _("Started %s."), viewer->command);
    if (!desktop_viewers)
        atexit(remove_viewed_files);
    desktop_viewers = g_slist_prepend(desktop_viewers, viewer);
}
