#include "mail/samples.h"

#include "mail/charset.h"

#define RUSSIAN "Ваш заказ отправлен и прибудет в четверг. Спасибо, что выбрали наш магазин."
#define JAPANESE "ご注文の商品を発送しました。木曜日にお届けする予定です。ありがとうございます。"
#define CHINESE "您的订单已经发货，预计星期四送到。感谢您选择我们的商店，欢迎再次光临。"
#define TAIWANESE "您的訂單已經出貨，預計星期四送到。感謝您選擇我們的商店，歡迎再次光臨。"
#define KOREAN "주문하신 상품이 발송되었습니다. 목요일에 도착할 예정입니다. 감사합니다."
#define UKRAINIAN "Запрошуємо вас на зустріч, яка відбудеться ввечері."
#define POLISH                                                                                     \
    "Dzień dobry, przesyłam fakturę za ubiegły miesiąc. Proszę o płatność, życzę miłego dnia."
#define GREEK "Η παραγγελία σας στάλθηκε και θα φτάσει την Πέμπτη. Ευχαριστούμε πολύ."

static void assert_decodes(struct span bytes, const char *label, struct charset_hints hints,
                           const char *wanted)
{
    g_autoptr(GString) text = g_string_new(NULL);
    charset_decode(text, bytes, charset_from_label(span_of(label)), &hints);
    assert_string_equal(text->str, wanted);
}

struct recoded {
    const char *text;
    const char *charset;
    const char *label;
};

static void assert_all_recovered(const struct recoded *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GString) bytes = sample_encode(cases[i].text, cases[i].charset);
        assert_decodes(span_of_string(bytes), cases[i].label, charset_hints_new(NULL),
                       cases[i].text);
    }
}

static void labels_are_widened_and_mended(void **state)
{
    (void)state;
    static const struct recoded cases[] = {
        {"“5 €”", "CP1252", "iso-8859-1"},
        {"“5 €”", "CP1252", "us-ascii"},
        {"朱镕基", "GBK", "gb2312"},
        {"郑伟", "GBK", "gbk"},
        {"联通", "GBK", "gbk"},
        {"똠방각하", "CP949", "ks_c_5601-1987"},
        {"똠방각하", "CP949", "euc-kr"},
        {"①髙\\", "CP932", "Shift_JIS"},
        {"①㈱", "EUC-JP-MS", "x-euc-jp"},
        {"嘅咗", "BIG5-HKSCS", "big5"},
        {"Łódź", "ISO-8859-2", "ISO8859_2"},
        {"Łódź", "ISO-8859-2", "'iso 8859-2'"},
        {"Łódź", "CP1250", "Win-1250"},
        {"Łódź", "CP1250", "3Dwindows1250"},
        {"мир", "CP1251", "cp-1251"},
        {"мир", "KOI8-R", "KOI8R*ru"},
        {"мир", "CP866", "cp866"},
        {"мир", "MAC-CYRILLIC", "x-mac-cyrillic"},
        {"שלום", "ISO-8859-8", "iso-8859-8-i"},
        {"שלום", "CP1255", "windows-1255"},
        {"ไทย…", "CP874", "tis-620"},
        {"Hello", "IBM037", "ibm037"},
    };
    assert_all_recovered(cases, G_N_ELEMENTS(cases));
}

static void wrong_and_missing_labels_are_overruled(void **state)
{
    (void)state;
    static const struct recoded cases[] = {
        {"Grüße", "UTF-8", "iso-8859-1"},
        {"Grüße", "CP1252", "utf-8"},
        {"Grüße, café", "CP1252", ""},
        {"Grüße", "CP1252", "no-such-charset"},
        {"Grüße aus der Stadt", "UTF-8", "utf-16"},
        {"plain old text here", "UTF-8", "utf-16le"},
        {RUSSIAN, "UTF-8", "koi8-r"},
        {"郑伟", "UTF-8", "gbk"},
        {"мир", "UTF-8", "gbk"},
        {"é", "UTF-8", "gbk"},
        {RUSSIAN, "KOI8-R", ""},
        {RUSSIAN, "CP1251", "utf-8"},
        {RUSSIAN, "CP1251", "iso-8859-1"},
        {GREEK, "ISO-8859-7", "unknown-8bit"},
        {JAPANESE, "CP932", "iso-2022-jp"},
        {JAPANESE, "CP932", "euc-jp"},
        {JAPANESE, "EUC-JP", ""},
        {JAPANESE, "CP932", "us-ascii"},
        {JAPANESE, "ISO-2022-JP", "us-ascii"},
        {JAPANESE, "ISO-2022-JP", "shift_jis"},
        {CHINESE, "GBK", "utf-8"},
        {CHINESE, "GBK", "iso-8859-1"},
        {TAIWANESE, "BIG5", ""},
        {KOREAN, "EUC-KR", "default"},
        {KOREAN, "ISO-2022-KR", ""},
        {RUSSIAN, "CP1251", "koi8-r"},
        {RUSSIAN, "KOI8-R", "windows-1251"},
        {UKRAINIAN, "KOI8-U", "koi8-r"},
        {JAPANESE, "EUC-JP", "shift_jis"},
        {"会議の議事録について", "CP932", "iso-8859-1"},
        {POLISH, "CP1250", "iso-8859-1"},
        {"Těšíme se", "CP1250", "iso-8859-2"},
        {"“Déjà vu”", "CP1252", "iso-8859-15"},
    };
    assert_all_recovered(cases, G_N_ELEMENTS(cases));
}

static void odd_but_true_text_keeps_its_label(void **state)
{
    (void)state;
    static const struct recoded cases[] = {
        {"l´été d´Aurélie, 5 m²x2, ¿qué?¡sí!", "CP1252", "iso-8859-1"},
        {"ПриватБанк и МегаФон", "CP1251", "windows-1251"},
        {"5 кВт, 7 кВт, 2 мА", "CP1251", "windows-1251"},
        {"╔══╗ ИТОГО ╚══╝", "KOI8-R", "koi8-r"},
        {"ﾔﾏﾀﾞ ﾀﾛｳ 様 ｶ)ｻﾝﾌﾟﾙ", "CP932", "shift_jis"},
        {"ﾔﾏﾀﾞ ﾀﾛｳ", "CP932", "shift_jis"},
        {"5 € l'œuf", "ISO-8859-15", "iso-8859-15"},
    };
    assert_all_recovered(cases, G_N_ELEMENTS(cases));
}

static void wide_text_is_read_in_either_order(void **state)
{
    (void)state;
    static const struct recoded cases[] = {
        {"Grüße 🙂", "UTF-16", "utf-16"}, {"Grüße 🙂", "UTF-16", "iso-8859-1"},
        {"Grüße", "UTF-16LE", "utf-16"},      {"Grüße", "UTF-16BE", "unicode"},
        {"Grüße", "UTF-16LE", "utf-16be"},    {"Grüße", "UTF-16LE", ""},
        {"你好", "UTF-16BE", "utf-16be"},     {"Grüße", "UTF-32", ""},
        {"Grüße", "UTF-32BE", "utf-32"},      {"ありがとう", "UTF-16LE", "utf-16"},
        {"ありがとう", "UTF-16BE", "utf-16"}, {"Grüße + 🙂", "UTF-7", "unicode-1-1-utf-7"},
    };
    assert_all_recovered(cases, G_N_ELEMENTS(cases));
}

static void damage_stays_local(void **state)
{
    (void)state;
    static const struct {
        struct span bytes;
        const char *label;
        const char *wanted;
    } cases[] = {
        {BYTES("\xef\xbb\xbfHello"), "iso-8859-1", "Hello"},
        {BYTES("Grüße \xff Straße"), "utf-8", "Grüße � Straße"},
        {BYTES("Grüße, Straße, caf\xe9."), "", "Grüße, Straße, café."},
        {BYTES("日本\xe8\xaa の"), "utf-8", "日本� の"},
        {BYTES("\xb0\xa1\xff\xb0\xa2"), "euc-kr", "가�각"},
        {BYTES("\033$B-!$\"|b\033(B ok"), "iso-2022-jp", "①あ髙 ok"},
        {BYTES("\033(I12\033(B \01612\017"), "cp50221", "ｱｲ ｱｲ"},
        {BYTES("\033$B$\"\033(B\xb1"), "iso-2022-jp", "あｱ"},
        {BYTES("\033$B!A\033$(D0!\033(B"), "iso-2022-jp", "〜丂"},
        {BYTES("~{Dc:C~} ~~"), "hz-gb-2312", "你好 ~"},
        {BYTES("1 + 1 = +AOQ-~"), "utf-7", "1 + 1 = ä~"},
        {BYTES("a +AOQ- b"), "us-ascii", "a +AOQ- b"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_decodes(cases[i].bytes, cases[i].label, charset_hints_new(NULL), cases[i].wanted);
}

static void a_cut_character_is_dropped(void **state)
{
    (void)state;
    struct charset_hints hints = {.cut = true};
    assert_decodes(span_of("ab\xe6\x97"), "utf-8", hints, "ab");
    assert_decodes(span_of("日\xe6"), "", hints, "日");
    assert_decodes(span_of("\xb0\xa1\xb0"), "euc-kr", hints, "가");
}

static void the_users_charsets_have_their_rank(void **state)
{
    (void)state;
    struct charset_hints hints = charset_hints_new("koi8-r");
    assert_decodes(span_of("\xc4\xc1"), "", hints, "да");
    assert_decodes(span_of("\xc4\xc1"), "us-ascii", hints, "да");
    assert_decodes(span_of("\xc4\xc1"), "latin1", hints, "ÄÁ");
    assert_decodes(span_of("ä"), "", hints, "ä");
    hints.forced = charset_from_label(span_of("latin1"));
    assert_decodes(span_of("ä"), "utf-8", hints, "Ã¤");
}

static void every_offered_charset_is_known(void **state)
{
    (void)state;
    size_t count = 0;
    const struct mail_charset *offered = mail_charsets(&count);
    assert_true(count > 20);
    for (size_t i = 0; i < count; i++)
        assert_true(mail_charset_known(offered[i].name));
    assert_false(mail_charset_known("klingon"));
    assert_false(mail_charset_known(""));
}

int charset_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_are_widened_and_mended),
        cmocka_unit_test(wrong_and_missing_labels_are_overruled),
        cmocka_unit_test(odd_but_true_text_keeps_its_label),
        cmocka_unit_test(wide_text_is_read_in_either_order),
        cmocka_unit_test(damage_stays_local),
        cmocka_unit_test(a_cut_character_is_dropped),
        cmocka_unit_test(the_users_charsets_have_their_rank),
        cmocka_unit_test(every_offered_charset_is_known),
    };
    return cmocka_run_group_tests_name("charsets", tests, NULL, NULL);
}
