#include "machines/nc/sound.h"

enum { TONE_CLOCK = 307200, PORTS_PER_VOICE = 2 };

Tone nc_tone(const Machine *machine, unsigned voice) {
    const NcBoard *board = nc_board(machine);
    const uint8_t *ports = &board->sound[(size_t)voice * PORTS_PER_VOICE];
    bool is_on = board->powered && !(ports[1] & NC_SOUND_OFF);
    return (Tone){TONE_CLOCK, is_on ? make_pair(ports[1], ports[0]) : 0};
}
