/* Base64 as SASL uses it: on one line, and strict. */
#ifndef PROTO_SASL_BASE64_H
#define PROTO_SASL_BASE64_H

#include "base/buffer.h"

size_t sasl_base64_length(size_t length);
bool sasl_base64_is_valid(const char *text, size_t length);

/* These append, and return false when memory is short. text must be valid. */
bool sasl_base64_encode(struct buffer *text, const void *data, size_t length);
bool sasl_base64_decode(struct buffer *data, const char *text, size_t length);

#endif
