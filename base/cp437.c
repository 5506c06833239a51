#include "base/cp437.h"

enum { FIRST_ASCII = ' ', LAST_ASCII = '~', DELETE = 0x7F };

static const uint_least16_t below_ascii[] = u" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
static const uint_least16_t above_ascii[] = u"⌂"
                                            u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
                                            u"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
                                            u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
                                            u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";

uint32_t cp437_to_unicode(uint8_t character) {
    if (character < FIRST_ASCII)
        return below_ascii[character];
    return character > LAST_ASCII ? above_ascii[character - DELETE] : character;
}

bool cp437_from_unicode(uint32_t code_point, uint8_t *character) {
    if (code_point <= DELETE) {
        *character = (uint8_t)code_point;
        return true;
    }
    for (int code = 0; code <= UINT8_MAX; code++) {
        if (cp437_to_unicode(code) == code_point) {
            *character = (uint8_t)code;
            return true;
        }
    }
    return false;
}
