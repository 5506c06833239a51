// Small things that C lacks.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// Some system headers define the same pair.
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

// Makes room for `wanted` items in a heap array. `items` is the address of the array's pointer.
// On failure the array is left as it was.
bool array_reserve(void *items, size_t *capacity, size_t wanted, size_t item_size);
