#include "submit/dialogues.h"

#define READY "220 SAMPLE ready\n"
#define MAIL_TO(name) ">MAIL FROM:<me@x> TO:<" name "@x>\n"
#define MAIL ">MAIL FROM:<me@x>\n"
#define MRCP(name) ">MRCP TO:<" name "@x>\n"
#define TEXT "354 go\n>Hi\n>.\n"
#define SENT TEXT "250 sent\n"
#define STORED "200 stored\n"
#define SCHEME(letter) READY ">MRSQ ?\n215 " letter " please\n>MRSQ " letter "\n200 ok\n"
#define MINIMAL READY ">MRSQ ?\n500 what\n"
#define QUIT ">QUIT\n"

const struct dialogue mtp_dialogues[] = {
    {"one recipient, with transparency", READY MAIL_TO("a") "354 go\n>..\n>.\n250 sent\n" QUIT,
     ACCEPTED, .fates = "d", .message = ".\n"},
    {"probe, with a reply of several lines",
     READY ">NOOP\n200 ok\n>HELP\n214-Commands\n  MAIL\n 250 is no end\n214 done\n" QUIT, ACCEPTED,
     .fates = ""},
    {"probe without help", READY ">NOOP\n200 ok\n>HELP\n502 no\n" QUIT, ACCEPTED, .fates = ""},
    {"a short delay is waited for",
     "120 HOST9 ready in 2 minutes\n>CONT\n" READY MAIL_TO("a") SENT QUIT, ACCEPTED, .fates = "d"},
    {"a long delay is not", "120 HOST ready in 90 minutes\n>ABRT\n201 aborted\n" QUIT,
     ENDS(FAILED, TEMPORARY), .fates = "-"},
    {"forwarding is accepted", READY MAIL_TO("a") "151 on to a@y\n>CONT\n" SENT QUIT, ACCEPTED,
     .fates = "d"},
    {"the operator gets no mail", READY MAIL_TO("a") "152 unknown\n>ABRT\n201 aborted\n" QUIT,
     ENDS(FAILED, REFUSED), .fates = "r"},
    {"minimal receiver", MINIMAL MAIL_TO("a") SENT MAIL_TO("b") SENT QUIT, ACCEPTED, .fates = "dd"},
    {"minimal receiver refuses the first", MINIMAL MAIL_TO("a") "550 who\n" QUIT,
     ENDS(FAILED, REFUSED), .fates = "r-"},
    {"minimal receiver refuses later ones",
     MINIMAL MAIL_TO("a") SENT MAIL_TO("b") "550 who\n" MAIL_TO("c") TEXT "552 full\n" MAIL_TO("d")
         SENT QUIT,
     ENDS(PARTIAL, REFUSED), .fates = "drrd"},
    {"cut between copies", MINIMAL MAIL_TO("a") SENT MAIL_TO("b"), ENDS(PARTIAL, CLOSED),
     .fates = "d-"},
    {"cut after a second copy", MINIMAL MAIL_TO("a") SENT MAIL_TO("b") TEXT, ENDS(UNKNOWN, CLOSED),
     .fates = "d-"},
    {"recipients first",
     SCHEME("R") MRCP("a") STORED MRCP("b") "151 on\n>CONT\n" STORED MAIL SENT QUIT, ACCEPTED,
     .fates = "dd"},
    {"recipients first, one refused", SCHEME("R") MRCP("a") "550 who\n" MRCP("b") STORED QUIT,
     ENDS(FAILED, REFUSED), .fates = "r-"},
    {"recipients first, table full",
     SCHEME("R") MRCP("a") STORED MRCP("b") STORED MRCP("c") "452 full\n" MAIL SENT MRCP(
         "c") "550 who\n" MRCP("d") STORED MAIL SENT QUIT,
     ENDS(PARTIAL, REFUSED), .fates = "ddrd"},
    {"recipients first, no table at all",
     SCHEME("R") MRCP("a") "452 full\n" MAIL_TO("a") SENT MAIL_TO("b") SENT QUIT, ACCEPTED,
     .fates = "dd"},
    {"recipients first, text refused",
     SCHEME("R") MRCP("a") STORED MRCP("b") STORED MAIL TEXT "451 oops\n" QUIT,
     ENDS(FAILED, TEMPORARY), .fates = "--"},
    {"text first",
     SCHEME("T") MAIL SENT MRCP("a") "550 who\n" MRCP("b") "151 on\n>CONT\n250 sent\n" MRCP(
         "c") "152 unknown\n>ABRT\n201 aborted\n" QUIT,
     ENDS(PARTIAL, REFUSED), .fates = "rdr"},
    {"text first, no room for the text",
     SCHEME("T") MAIL TEXT "452 full\n" MAIL_TO("a") SENT MAIL_TO("b") SENT QUIT, ACCEPTED,
     .fates = "dd"},
    {"text first, no room for a copy",
     SCHEME("T") MAIL SENT MRCP("a") "250 sent\n" MRCP("b") "452 full\n" MAIL_TO("b") SENT QUIT,
     ACCEPTED, .fates = "dd"},
    {"stored text reaches nobody", SCHEME("T") MAIL TEXT, ENDS(FAILED, CLOSED), .fates = "--"},
    {"text first, cut after a name", SCHEME("T") MAIL SENT MRCP("a"), ENDS(UNKNOWN, CLOSED),
     .fates = "--"},
    {"the other scheme",
     READY ">MRSQ ?\n215 t\n>MRSQ T\n504 no\n>MRSQ R\n200 ok\n" MRCP("a") STORED MRCP("b")
         STORED MAIL SENT QUIT,
     ACCEPTED, .fates = "dd"},
    {"neither scheme",
     READY ">MRSQ ?\n215 R\n>MRSQ R\n504 no\n>MRSQ T\n504 no\n" MAIL_TO("a") SENT MAIL_TO("b")
         SENT QUIT,
     ACCEPTED, .fates = "dd"},
    {"8-bit text", READY QUIT, ENDS(FAILED, UNSUPPORTED), .fates = "-", .message = "\n\xC3\xA4\n"},
    {0},
};
