// FNV-1a, a byte at a time.
#pragma once

#include "base/util.h"

#define HASH_START 2166136261U

static inline uint32_t hash_byte(uint32_t hash, uint8_t byte) {
    return (hash ^ byte) * 16777619U;
}
