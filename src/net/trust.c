#include "net/trust.h"

#include "base/i18n.h"
#include "base/server.h"

#include <dirent.h>
#include <errno.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    CERTIFICATES_PER_SLICE = 4,
    HASH_DIGITS = 8
};

static bool is_hashed_folder(const char *path)
{
    DIR *folder = opendir(path);
    bool hashed = false;

    if (!folder)
        return false;
    for (const struct dirent *entry; !hashed && (entry = readdir(folder));)
        hashed = strspn(entry->d_name, "0123456789abcdef") == HASH_DIGITS &&
                 strcmp(entry->d_name + HASH_DIGITS, ".0") == 0;
    closedir(folder);
    return hashed;
}

static bool use_system(struct trust *trust, struct error *error)
{
    const char *bundle = secure_getenv(X509_get_default_cert_file_env());
    const char *folder = secure_getenv(X509_get_default_cert_dir_env());

    if (!folder || !*folder)
        folder = X509_get_default_cert_dir();
    if (!X509_STORE_load_path(trust->store, folder))
        return error_set_memory(error);
    if (!bundle && !is_hashed_folder(folder))
        bundle = X509_get_default_cert_file();
    if (bundle)
        trust->bundle = BIO_new_file(bundle, "rbe");
    return true;
}

static bool refuse_empty(const struct popview_server *server, struct error *error)
{
    return error_set(error, POPVIEW_ERROR_SETTINGS,
                     _("%s holds no certificate. Set %s to a PEM or DER file, or to a folder "
                       "prepared with \"openssl rehash\"."),
                     server->text[POPVIEW_CA_FILE], server_setting(server, "send-ca-file"));
}

bool trust_begin(struct trust *trust, X509_STORE *store, const struct popview_server *server,
                 struct error *error)
{
    const char *path = server->text[POPVIEW_CA_FILE];
    struct stat status;

    *trust = (struct trust){.store = store};
    if (server->text[POPVIEW_FINGERPRINT])
        return true;
    if (!path)
        return use_system(trust, error);

    /* Whatever the person names is an anchor, be it a root, an intermediate or the server's own. */
    X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN);
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        if (!is_hashed_folder(path))
            return refuse_empty(server, error);
        return X509_STORE_load_path(store, path) || error_set_memory(error);
    }
    trust->bundle = BIO_new_file(path, "rbe");
    return trust->bundle || error_set(error, POPVIEW_ERROR_SETTINGS,
                                      _("%s cannot be read (%s). Correct the %s setting."), path,
                                      strerror(errno), server_setting(server, "send-ca-file"));
}

bool trust_is_loading(const struct trust *trust)
{
    return trust->bundle != NULL;
}

static X509 *read_certificate(struct trust *trust)
{
    char no_passphrase[] = "";
    X509 *certificate = PEM_read_bio_X509_AUX(trust->bundle, NULL, NULL, no_passphrase);

    if (!certificate && trust->loaded == 0 && BIO_seek(trust->bundle, 0) == 0)
        certificate = d2i_X509_bio(trust->bundle, NULL);
    ERR_clear_error();
    return certificate;
}

bool trust_load_more(struct trust *trust, const struct popview_server *server, struct error *error)
{
    for (int i = 0; i < CERTIFICATES_PER_SLICE && trust->bundle; i++) {
        X509 *certificate = read_certificate(trust);

        if (!certificate) {
            trust_end(trust);
            return trust->loaded > 0 || !server->text[POPVIEW_CA_FILE] ||
                   refuse_empty(server, error);
        }
        int added = X509_STORE_add_cert(trust->store, certificate);
        X509_free(certificate);
        if (!added)
            return error_set_memory(error);
        trust->loaded++;
    }
    return true;
}

void trust_end(struct trust *trust)
{
    BIO_free(trust->bundle);
    trust->bundle = NULL;
}
