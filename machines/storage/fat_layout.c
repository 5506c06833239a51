#include "machines/storage/fat_layout.h"

#include <ctype.h>
#include <string.h>

enum { STEM_SIZE = 8, FIRST_YEAR = 1980, LAST_YEAR = 2107 };

static bool pack_part(const char *text, size_t size, uint8_t *packed, size_t room) {
    if (size > room)
        return false;
    for (size_t i = 0; i < size; i++) {
        unsigned char character = (unsigned char)text[i];
        if (character <= ' ' || character > '~' || strchr("\"*+,./:;<=>?[\\]|", character))
            return false;
        packed[i] = (uint8_t)toupper(character);
    }
    return true;
}

bool fat_pack_name(const char *name, uint8_t packed[ENTRY_NAME_SIZE]) {
    size_t stem_size = strcspn(name, ".");
    const char *extension = name + stem_size + (name[stem_size] == '.');
    memset(packed, ' ', ENTRY_NAME_SIZE);
    return stem_size > 0 && pack_part(name, stem_size, packed, STEM_SIZE) &&
           pack_part(extension, strlen(extension), packed + STEM_SIZE, ENTRY_NAME_SIZE - STEM_SIZE);
}

static size_t unpack_part(const uint8_t *packed, size_t size, char *text) {
    while (size > 0 && packed[size - 1] == ' ')
        size--;
    memcpy(text, packed, size);
    return size;
}

void fat_unpack_name(const uint8_t packed[ENTRY_NAME_SIZE], char name[FAT_NAME_SIZE]) {
    memset(name, 0, FAT_NAME_SIZE);
    char *dot = name + unpack_part(packed, STEM_SIZE, name);
    if (unpack_part(packed + STEM_SIZE, ENTRY_NAME_SIZE - STEM_SIZE, dot + 1) > 0)
        *dot = '.';
}

static bool part_matches(const uint8_t *packed, size_t room, const char *pattern, size_t size) {
    for (size_t i = 0; i < room; i++) {
        int wanted = i < size ? toupper((unsigned char)pattern[i]) : ' ';
        if (wanted == '*')
            return true;
        if (wanted != '?' && wanted != packed[i])
            return false;
    }
    return size <= room || pattern[room] == '*';
}

bool fat_name_matches(const uint8_t packed[ENTRY_NAME_SIZE], const char *pattern) {
    size_t stem_size = strcspn(pattern, ".");
    const char *extension = pattern + stem_size + (pattern[stem_size] == '.');
    return part_matches(packed, STEM_SIZE, pattern, stem_size) &&
           part_matches(packed + STEM_SIZE, ENTRY_NAME_SIZE - STEM_SIZE, extension,
                        strlen(extension));
}

uint32_t fat_pack_time(const DateTime *time) {
    uint32_t year = (uint32_t)(MIN(MAX(time->year, FIRST_YEAR), LAST_YEAR) - FIRST_YEAR);
    return year << 25 | (uint32_t)(time->month << 21 | time->day << 16 | time->hour << 11 |
                                   time->minute << 5 | time->second / 2);
}
