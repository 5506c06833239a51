#include "entry.h"

enum { BYTES = 60000 };

unsigned workload(void) {
    unsigned long crc = 0xffffffff;
    for (unsigned i = 0; i < BYTES; i++) {
        crc ^= i;
        for (unsigned char bit = 0; bit < 8; bit++)
            crc = crc & 1 ? (crc >> 1) ^ 0xedb88320 : crc >> 1;
    }
    return (unsigned)crc;
}
