#include "submit/dialogues.h"

#define EHLO ">EHLO [127.0.0.1]\n"
#define OPENING "220 sample\n" EHLO
#define PLAIN_OPENING OPENING "250 sample\n"
#define OFFERING(extension) OPENING "250-sample\n250 " extension "\n"
#define MAIL ">MAIL FROM:<me@x>\n250 ok\n"
#define TO_A ">RCPT TO:<a@x>\n250 ok\n"
#define DATA ">DATA\n354 go\n"
#define TEXT ">Hi\n>.\n"
#define QUIT ">QUIT\n"
#define SENT "250 queued\n" QUIT
#define AUTH ">AUTH PLAIN AG1lAHNlY3JldA==\n"

const struct dialogue smtp_dialogues[] = {
    {"two recipients",
     "220-one\n220 two\n" EHLO "250 sample\n" MAIL TO_A ">RCPT TO:<b@x>\n251 on\n" DATA TEXT SENT,
     ACCEPTED, .fates = "dd"},
    {"starttls forgets the first offer",
     OPENING "250-sample\n250-AUTH CRAM-MD5\n250-SIZE 1\n250 starttls\n>STARTTLS\n220 go\n"
             ">[TLS]\n" EHLO "250-sample\n250 AUTH=LOGIN PLAIN\n" AUTH
             "235 in\n" MAIL TO_A DATA TEXT SENT,
     ACCEPTED, .fates = "d", .starttls = true},
    {"starttls missing", OFFERING("AUTH PLAIN") QUIT, ENDS(FAILED, TLS), .fates = "-",
     .starttls = true},
    {"starttls refused", OFFERING("STARTTLS") ">STARTTLS\n454 no\n" QUIT, ENDS(FAILED, TLS),
     .fates = "-", .starttls = true},
    {"helo does not excuse starttls", OPENING "502 what\n>HELO [127.0.0.1]\n250 hi\n" QUIT,
     ENDS(FAILED, TLS), .fates = "-", .starttls = true},
    {"helo", OPENING "500 what\n>HELO [127.0.0.1]\n250\n" MAIL TO_A DATA TEXT SENT, ACCEPTED,
     .fates = "d"},
    {"probe with login",
     OFFERING("AUTH LOGIN") ">AUTH LOGIN\n334 VQ==\n>bWU=\n334\n>c2VjcmV0\n235 in\n" QUIT, ACCEPTED,
     .fates = ""},
    {"wrong password", OFFERING("AUTH PLAIN") AUTH "535 no\n" QUIT, ENDS(FAILED, AUTH),
     .fates = "-"},
    {"login trouble is no wrong password", OFFERING("AUTH PLAIN") AUTH "454 later\n" QUIT,
     ENDS(FAILED, TEMPORARY), .fates = "-"},
    {"expired token",
     OFFERING("AUTH XOAUTH2") ">AUTH XOAUTH2\n334 \n>dXNlcj1tZQFhdXRoPUJlYXJlciBzZWNyZXQBAQ==\n"
                              "334 e30=\n>\n535 no\n" QUIT,
     ENDS(FAILED, AUTH), .fates = "-", .auth = POPVIEW_AUTH_XOAUTH2},
    {"only oauth", OFFERING("AUTH XOAUTH2") QUIT, ENDS(FAILED, UNSUPPORTED), .fates = "-"},
    {"chosen login missing", PLAIN_OPENING QUIT, ENDS(FAILED, UNSUPPORTED), .fates = "-",
     .auth = POPVIEW_AUTH_PLAIN},
    {"login required", OFFERING("AUTH PLAIN") ">MAIL FROM:<me@x>\n530 log in\n" QUIT,
     ENDS(FAILED, AUTH), .fates = "-", .auth = POPVIEW_AUTH_NONE},
    {"every refusal is named and nothing is sent",
     PLAIN_OPENING MAIL ">RCPT TO:<a@x>\n550 who\n>RCPT TO:<b@x>\n250 ok\n"
                        ">RCPT TO:<c@x>\n450 busy\n" QUIT,
     ENDS(FAILED, REFUSED), .fates = "r-r"},
    {"shutdown blames no recipient", PLAIN_OPENING MAIL ">RCPT TO:<a@x>\n421 bye\n" QUIT,
     ENDS(FAILED, TEMPORARY), .fates = "--"},
    {"text refused", PLAIN_OPENING MAIL TO_A DATA TEXT "554 spam\n" QUIT, ENDS(FAILED, REFUSED),
     .fates = "-"},
    {"no answer to the text", PLAIN_OPENING MAIL TO_A DATA TEXT, ENDS(UNKNOWN, CLOSED),
     .fates = "-"},
    {"half an answer to the text", PLAIN_OPENING MAIL TO_A DATA TEXT "250-queued\n",
     ENDS(UNKNOWN, CLOSED), .fates = "-"},
    {"nonsense after the text", PLAIN_OPENING MAIL TO_A DATA TEXT "what\n", ENDS(UNKNOWN, PROTOCOL),
     .fates = "-"},
    {"neither yes nor no after the text", PLAIN_OPENING MAIL TO_A DATA TEXT "354 more\n",
     ENDS(UNKNOWN, PROTOCOL), .fates = "-"},
    {"a yes in place of 354 is no delivery", PLAIN_OPENING MAIL TO_A ">DATA\n250 ok\n" QUIT,
     ENDS(FAILED, PROTOCOL), .fates = "-"},
    {"dots and line ends",
     OFFERING("SIZE 20") ">MAIL FROM:<me@x> SIZE=20\n250 ok\n" TO_A DATA
                         ">..a\n>\n>..\n>b\n>..\n>...c\n>.\n" SENT,
     ACCEPTED, .fates = "d", .message = ".a\r\n\n.\nb\r.\r\n..c"},
    {"too large", OFFERING("SIZE 3") QUIT, ENDS(FAILED, LIMIT), .fates = "-"},
    {"8-bit body",
     OFFERING("8BITMIME") ">MAIL FROM:<me@x> BODY=8BITMIME\n250 ok\n" TO_A DATA
                          ">A: b\n>\n>\xC3\xA4\n>.\n" SENT,
     ACCEPTED, .fates = "d", .message = "A: b\n\n\xC3\xA4\n"},
    {"8-bit body unsupported", PLAIN_OPENING QUIT, ENDS(FAILED, UNSUPPORTED), .fates = "-",
     .message = "A: b\n\n\xC3\xA4\n"},
    {"utf-8 address",
     OFFERING("SMTPUTF8") ">MAIL FROM:<\xC3\xA4@x> SMTPUTF8\n250 ok\n" TO_A DATA TEXT SENT,
     ACCEPTED, .fates = "d", .sender = "\xC3\xA4@x"},
    {"utf-8 header unsupported", OFFERING("8BITMIME") QUIT, ENDS(FAILED, UNSUPPORTED), .fates = "-",
     .message = "A: \xC3\xA4\n\nb\n"},
    {"quoted address", PLAIN_OPENING ">MAIL FROM:<\"m e\"@x>\n553 no\n" QUIT, ENDS(FAILED, REFUSED),
     .fates = "-", .sender = "\"m e\"@x"},
    {"an address cannot add a command", "", ENDS(FAILED, SETTINGS), .fates = "-",
     .sender = "me@x\r\nRCPT TO:z@x"},
    {"an address cannot add a parameter", "", ENDS(FAILED, SETTINGS), .fates = "-",
     .sender = "me@x> RET=FULL"},
    {"unwelcome", "554 go away\n" QUIT, ENDS(FAILED, REFUSED), .fates = "-"},
    {"another protocol", "+OK ready\n", ENDS(FAILED, PROTOCOL), .fates = "-"},
    {"the code changes in mid-reply", "220-one\n554 two\n", ENDS(FAILED, PROTOCOL), .fates = "-"},
    {0},
};
