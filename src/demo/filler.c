#include "demo/filler.h"

#include <stdbool.h>
#include <string.h>

static void paint_row(guint8 *pixel, unsigned width, unsigned row)
{
    int height = (int)width / 2, horizon = height / 3, radius = height / 5;
    int up = (int)row - horizon;
    guint8 depth = (guint8)(ABS(up) * 255 / height);
    const guint8 sea[] = {130 - depth, 90 - depth, 40}, sun[] = {150, 235, 255};
    const guint8 sky[] = {70 + depth / 2, 170 - depth / 2, 255 - depth};
    for (int across = -height; across < height; across++, pixel += 3) {
        bool in_sun = across * across + up * up < radius * radius;
        memcpy(pixel, up < 0 ? sea : in_sun ? sun : sky, 3);
    }
}

GByteArray *demo_filler_picture(unsigned width)
{
    enum {
        HEADER_SIZE = 54,
        INFO_SIZE = 40,
        ONE_PLANE_OF_24_BITS = 24 << 16 | 1
    };
    width -= width % 4; /* so that rows need no padding */
    unsigned height = width / 2, size = HEADER_SIZE + 3 * width * height;
    guint32 fields[(HEADER_SIZE - 2) / 4] = {size,  0,      HEADER_SIZE,         INFO_SIZE,
                                             width, height, ONE_PLANE_OF_24_BITS};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        fields[i] = GUINT32_TO_LE(fields[i]);

    GByteArray *picture = g_byte_array_sized_new(size);
    g_byte_array_append(picture, (const guint8 *)"BM", 2);
    g_byte_array_append(picture, (const guint8 *)fields, sizeof fields);
    g_byte_array_set_size(picture, size);
    for (unsigned row = 0; row < height; row++)
        paint_row(picture->data + HEADER_SIZE + (size_t)3 * width * row, width, row);
    return picture;
}

void demo_filler_log(GString *out, unsigned lines)
{
    static const char *const folders[] = {"letters", "photos", "recipes", "maps", "music"};
    for (unsigned i = 0; i < lines; i++) {
        char line[96];
        g_snprintf(line, sizeof line,
                   "%s02:%02u:%02u  copied  %6u KB  /srv/sample/%s/file-%05u.dat", i ? "\n" : "",
                   i * 60 / lines, i * 3600 / lines % 60, i * 7919 % 4096 + 1,
                   folders[i * G_N_ELEMENTS(folders) / lines], i + 1);
        g_string_append(out, line);
    }
}
