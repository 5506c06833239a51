// SHA-256, as FIPS 180-4 defines it.
#pragma once

#include "base/util.h"

enum { SHA256_SIZE = 32, SHA256_TEXT_SIZE = 2 * SHA256_SIZE + 1 };

void sha256(const uint8_t *bytes, size_t size, uint8_t digest[SHA256_SIZE]);
void sha256_format(const uint8_t digest[SHA256_SIZE], char text[SHA256_TEXT_SIZE]);
