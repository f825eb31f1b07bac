#include "config/settings.h"

#include <string.h>

#include "base/i18n.h"
#include "config/account.h"
#include "config/nearest.h"
#include "config/values.h"
#include "support/failure.h"

static const struct setting_choice tls_kinds[] = {{"implicit", POPVIEW_TLS_IMPLICIT},
                                                  {"starttls", POPVIEW_TLS_STARTTLS},
                                                  {"none", POPVIEW_TLS_NONE},
                                                  {0}};

/* clang-format off */
#define MECHANISMS \
    {"auto", POPVIEW_AUTH_AUTO}, {"user", POPVIEW_AUTH_USER}, {"apop", POPVIEW_AUTH_APOP}, \
    {"plain", POPVIEW_AUTH_PLAIN}, {"login", POPVIEW_AUTH_LOGIN}, \
    {"cram-md5", POPVIEW_AUTH_CRAM_MD5}, {"scram-sha-256", POPVIEW_AUTH_SCRAM_SHA_256}, \
    {"xoauth2", POPVIEW_AUTH_XOAUTH2}, {"oauthbearer", POPVIEW_AUTH_OAUTHBEARER}, \
    {"external", POPVIEW_AUTH_EXTERNAL}
/* clang-format on */

static const struct setting_choice mechanisms[] = {MECHANISMS, {0}};
static const struct setting_choice send_mechanisms[] = {
    MECHANISMS, {"none", POPVIEW_AUTH_NONE}, {0}};
static const struct setting_choice protocols[] = {
    {"pop3", POPVIEW_POP3}, {"pop2", POPVIEW_POP2}, {0}};
static const struct setting_choice send_protocols[] = {
    {"smtp", POPVIEW_SMTP}, {"mtp", POPVIEW_MTP}, {0}};
static const struct setting_choice read_commands[] = {
    {"auto", POPVIEW_READ_AUTO}, {"retr", POPVIEW_READ_RETR}, {"top", POPVIEW_READ_TOP}, {0}};
static const struct setting_choice alternatives[] = {
    {"plain", READER_PREFER_PLAIN}, {"html", READER_PREFER_HTML}, {0}};

#define FIELD(member, kind) .offset = offsetof(struct account, member), .type = (&value_##kind)
#define CHOICE(member, list) FIELD(member, choice), .choices = (list)

const struct setting settings[] = {
    {"host", SETTINGS_SERVER, .host_bound = true, FIELD(receive.host, host),
     .example = "pop.example.org", .help = N_("The name or address of the POP server.")},
    {"port", SETTINGS_SERVER, .host_bound = true, FIELD(receive.port, port), .example = "995",
     .help =
         N_("Its port. The default is 995 with implicit TLS, otherwise 110, and 109 for POP2.")},
    {"tls", SETTINGS_SERVER, .host_bound = true, CHOICE(receive.tls, tls_kinds),
     .example = "implicit",
     .help = N_("How the connection is encrypted. The default is implicit, or starttls on port "
                "110. With none, anyone on the way can read the password and the mail.")},
    {"user", SETTINGS_SERVER, .host_bound = true, FIELD(receive.user, text), .example = "alice",
     .help = N_("The name to log in with. The default is the host's login in ~/.netrc.")},
    {"password", SETTINGS_SERVER, .host_bound = true, FIELD(receive.password, secret),
     .example = "PASSWORD",
     .help = N_("The password, allowed only in a file that others cannot read. Without it and "
                "without password-command, popview looks in ~/.netrc and then asks.")},
    {"password-command", SETTINGS_SERVER, .host_bound = true,
     FIELD(receive.password_command, command), .example = "pass show mail/work",
     .help = N_("A command that prints the password or OAuth token as its first line. It may use "
                "the terminal.")},
    {"auth", SETTINGS_SERVER, .host_bound = true, CHOICE(receive.auth, mechanisms),
     .initial = "auto", .help = N_("How to log in. auto takes the best that the server offers.")},
    {"ca-file", SETTINGS_SERVER, FIELD(receive.ca_file, file), .example = "~/certs/mail-ca.pem",
     .help = N_("Certificates in PEM form to trust in place of the system's authorities.")},
    {"fingerprint", SETTINGS_SERVER, .host_bound = true, FIELD(receive.fingerprint, fingerprint),
     .example = "SHA256",
     .help = N_("Accept only the certificate with this SHA-256 fingerprint, whoever signed it.")},
    {"client-cert", SETTINGS_SERVER, .host_bound = true, FIELD(client_cert, file),
     .example = "~/certs/alice.pem",
     .help = N_("A certificate in PEM form to show to the server.")},
    {"client-key", SETTINGS_SERVER, .host_bound = true, FIELD(client_key, file),
     .example = "~/certs/alice.key",
     .help = N_("Its private key, if that is not in the same file.")},
    {"tunnel-command", SETTINGS_SERVER, .host_bound = true, FIELD(tunnel_command, command),
     .example = "ssh -W pop.example.org:995 gateway.example.org",
     .help = N_("A command whose input and output replace the connection to the POP server. The "
                "tls setting still applies inside it.")},
    {"timeout", SETTINGS_SERVER, FIELD(timeout, timeout), .initial = "30",
     .help = N_("Seconds of silence after which a server counts as lost.")},
    {"protocol", SETTINGS_SERVER, .host_bound = true, CHOICE(receive.protocol, protocols),
     .initial = "pop3",
     .help = N_("The protocol for reading. POP2 needs tls = none or a tunnel-command.")},
    {"folder", SETTINGS_SERVER, .host_bound = true, FIELD(folder, text), .example = "INBOX",
     .help = N_("For POP2: the folder to open first.")},

    {"read-with", SETTINGS_MAILDROP, CHOICE(read_with, read_commands), .initial = "auto",
     .help = N_("The command that opens a message. auto takes RETR, but TOP on a server that may "
                "delete what was retrieved.")},
    {"defer-deletes", SETTINGS_MAILDROP, FIELD(defer_deletes, flag), .initial = "no",
     .help = N_("Hold every DELE until the commit, for a server that deletes without QUIT.")},
    {"pipelining", SETTINGS_MAILDROP, FIELD(pipelining, flag), .initial = "yes",
     .help = N_("Send commands without waiting for each reply, where the server allows it.")},
    {"refresh", SETTINGS_MAILDROP, FIELD(refresh, seconds), .initial = "300",
     .help = N_("Seconds between checks for new mail. 0 turns them off.")},
    {"release", SETTINGS_MAILDROP, FIELD(release, seconds), .initial = "60",
     .help = N_("Idle seconds after which the mailbox is unlocked for other devices. 0 keeps it "
                "locked.")},
    {"cache", SETTINGS_MAILDROP, FIELD(cache, flag), .initial = "yes",
     .help = N_("Keep the list's rows on disk, so that the next start shows them at once.")},
    {"cache-size", SETTINGS_MAILDROP, FIELD(cache_size, size), .example = "100M",
     .help = N_("Disk space for opened messages, which stay readable offline. 0 keeps none. The "
                "default is 100M, or 0 with cache = no.")},
    {"trash", SETTINGS_MAILDROP, FIELD(trash, folder), .example = "~/Mail/trash",
     .help = N_("A Maildir. A commit deletes only messages whose copy is safely there.")},
    {"charset", SETTINGS_MAILDROP, FIELD(charset, charset), .example = "windows-1251",
     .help = N_("The character set of 8-bit text that names none. The default is to guess.")},

    {"from", SETTINGS_SENDING, FIELD(from, address), .example = "Alice <alice@example.org>",
     .help = N_("The sender of your messages. The default is user, if that is an address.")},
    {"signature", SETTINGS_SENDING, FIELD(signature, file), .example = "~/.signature",
     .help = N_("A file whose text ends each new message.")},
    {"sent", SETTINGS_SENDING, FIELD(sent, folder), .example = "~/Mail/sent",
     .help = N_("The Maildir for copies of sent messages. The default is popview/sent under "
                "$XDG_DATA_HOME or ~/.local/share.")},
    {"send-host", SETTINGS_SENDING, .host_bound = true, FIELD(send.host, host),
     .example = "smtp.example.org",
     .help = N_("The name or address of the server that takes your messages.")},
    {"send-port", SETTINGS_SENDING, .host_bound = true, FIELD(send.port, port), .example = "465",
     .help = N_("Its port. The default is 465 with implicit TLS, 587 with starttls, 25 with none, "
                "and 57 for MTP.")},
    {"send-tls", SETTINGS_SENDING, .host_bound = true, CHOICE(send.tls, tls_kinds),
     .example = "implicit",
     .help = N_("Like tls. The default is implicit, or starttls on ports 587 and 25.")},
    {"send-user", SETTINGS_SENDING, .host_bound = true, FIELD(send.user, text), .example = "alice",
     .help = N_("The name to log in with for sending. The default is user.")},
    {"send-password", SETTINGS_SENDING, .host_bound = true, FIELD(send.password, secret),
     .example = "PASSWORD",
     .help = N_("Like password. The default is the one in ~/.netrc or, for the same user name, "
                "the one for reading.")},
    {"send-password-command", SETTINGS_SENDING, .host_bound = true,
     FIELD(send.password_command, command), .example = "pass show mail/work-smtp",
     .help = N_("Like password-command.")},
    {"send-auth", SETTINGS_SENDING, .host_bound = true, CHOICE(send.auth, send_mechanisms),
     .example = "auto",
     .help = N_("Like auth; none sends without logging in. The default is auto, or auth if that "
                "is a kind of OAuth.")},
    {"send-ca-file", SETTINGS_SENDING, FIELD(send.ca_file, file), .example = "~/certs/mail-ca.pem",
     .help = N_("Like ca-file, which is its default.")},
    {"send-fingerprint", SETTINGS_SENDING, .host_bound = true, FIELD(send.fingerprint, fingerprint),
     .example = "SHA256",
     .help = N_("Like fingerprint, which is its default if both hosts are the same and "
                "send-ca-file is not set.")},
    {"send-protocol", SETTINGS_SENDING, .host_bound = true, CHOICE(send.protocol, send_protocols),
     .initial = "smtp", .help = N_("The protocol for sending. MTP needs send-tls = none.")},
    {"send-command", SETTINGS_SENDING, FIELD(send_command, command), .example = "msmtp",
     .help = N_("A command that sends in place of send-host. It gets the recipients as arguments "
                "and the message as input.")},

    {"preview", SETTINGS_SCREEN, FIELD(reader.preview, flag), .initial = "yes",
     .help = N_("Show the preview pane at the start.")},
    {"prefer", SETTINGS_SCREEN, CHOICE(reader.prefer, alternatives), .initial = "plain",
     .help = N_("Which form to show of a message that has both.")},
    {"html-filter", SETTINGS_SCREEN, FIELD(reader.html_filter, command),
     .example = "w3m -dump -T text/html -I UTF-8 -O UTF-8",
     .help = N_("A command that turns HTML into text, both in UTF-8, in place of the built-in "
                "renderer.")},
    {"sort", SETTINGS_SCREEN, FIELD(reader.sort, sort), .initial = "arrival",
     .help = N_("The order of the list: arrival, date, size, sender or subject. The newest, the "
                "largest or A comes first, unless reverse- is put in front.")},
    {"threads", SETTINGS_SCREEN, FIELD(reader.threads, flag), .initial = "no",
     .help = N_("Group the list into threads at the start.")},
    {"columns", SETTINGS_SCREEN, FIELD(reader.columns, columns),
     .initial = "mark from subject date size",
     .help = N_("The list's columns from left to right, out of mark, number, from, to, subject, "
                "date and size. A width may follow a name, as in from:30.")},
    {"date-format", SETTINGS_SCREEN, FIELD(reader.date_format, date_format),
     .example = "%Y-%m-%d %H:%M",
     .help = N_("A strftime pattern for the list's dates. The default is shorter for recent "
                "mail.")},
    {"mouse", SETTINGS_SCREEN, FIELD(reader.mouse, flag), .initial = "no",
     .help = N_("Take clicks and the wheel. Most terminals then need Shift to select text.")},
    {"save-dir", SETTINGS_SCREEN, FIELD(reader.save_dir, folder), .example = "~/Downloads",
     .help = N_("The folder proposed for saving. The default is the current one.")},
    {"editor", SETTINGS_SCREEN, FIELD(reader.editor, command), .example = "nano",
     .help = N_("The command that edits a message. The default is $VISUAL, $EDITOR or vi.")},
};

const size_t settings_count = G_N_ELEMENTS(settings);

/* What other mail programs call our settings, where spelling alone would not lead there. */
static const struct {
    const char *theirs;
    const char *ours;
} other_names[] = {
    {"server", "host"},
    {"login", "user"},
    {"pass", "password"},
    {"passwordeval", "password-command"},
    {"passcmd", "password-command"},
    {"ssl", "tls"},
    {"encryption", "tls"},
    {"email", "from"},
    {"address", "from"},
    {"tls-trust-file", "ca-file"},
    {"smtp-host", "send-host"},
    {"smtp-server", "send-host"},
    {"smtp-port", "send-port"},
    {"smtp-user", "send-user"},
    {"sendmail", "send-command"},
};

char *settings_fold_name(const char *name)
{
    return g_strdelimit(g_ascii_strdown(name, -1), "_", '-');
}

const struct setting *settings_find(const char *name)
{
    g_autofree char *folded = settings_fold_name(name);
    for (size_t i = 0; i < settings_count; i++)
        if (strcmp(settings[i].name, folded) == 0)
            return &settings[i];
    return NULL;
}

const char *settings_suggest(const char *name)
{
    g_autofree char *folded = settings_fold_name(name);
    for (size_t i = 0; i < G_N_ELEMENTS(other_names); i++)
        if (strcmp(other_names[i].theirs, folded) == 0)
            return other_names[i].ours;
    struct nearest nearest = {.word = folded};
    for (size_t i = 0; i < settings_count; i++)
        nearest_offer(&nearest, settings[i].name);
    return nearest.best;
}

bool settings_fail_unknown(const char *name, GError **error)
{
    const char *meant = settings_suggest(name);
    if (meant)
        return failure_set(error, EX_CONFIG, _("Unknown setting '%s'. Did you mean '%s'?"), name,
                           meant);
    return failure_set(error, EX_CONFIG, _("Unknown setting '%s'. 'man popviewrc' lists them all."),
                       name);
}

const char *settings_group_title(enum setting_group group)
{
    static const char *const titles[SETTINGS_GROUPS] = {
        [SETTINGS_SERVER] = N_("Server and login"),
        [SETTINGS_MAILDROP] = N_("Reading and deleting"),
        [SETTINGS_SENDING] = N_("Sending"),
        [SETTINGS_SCREEN] = N_("Screen"),
    };
    return _(titles[group]);
}
