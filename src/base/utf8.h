/* Text from files and paths may be in any encoding, but JSON and SVG have to be Unicode. */
#ifndef SLV_BASE_UTF8_H
#define SLV_BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* Decodes the character at `text`, and returns its length. A byte that starts no well-formed UTF-8
 * is taken as Latin-1, so a length of 1 with a code of 0x80 or more tells of one. */
static inline size_t slv_decode_utf8(const char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    *code = bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) return 1;
    const size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0U) != 0x80) return 1;
        value = value << 6U | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000)) return 1;
    *code = value;
    return length;
}

#endif
