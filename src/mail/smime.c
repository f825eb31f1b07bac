#include "mail/smime.h"

#include <openssl/cms.h>
#include <openssl/err.h>

GString *smime_signed_content(struct span der)
{
    const unsigned char *bytes = (const unsigned char *)der.data;
    CMS_ContentInfo *cms = d2i_CMS_ContentInfo(NULL, &bytes, (long)der.length);
    bool is_signed = cms && OBJ_obj2nid(CMS_get0_type(cms)) == NID_pkcs7_signed;
    ASN1_OCTET_STRING **content = is_signed ? CMS_get0_content(cms) : NULL;
    GString *entity = NULL;
    if (content && *content)
        entity = g_string_new_len((const char *)ASN1_STRING_get0_data(*content),
                                  ASN1_STRING_length(*content));
    CMS_ContentInfo_free(cms);
    /* A TLS connection on this thread would take our errors for its own. */
    ERR_clear_error();
    return entity;
}
