#include "machines/nc/model.h"

// clang-format off
const NcModel nc_models[] = {
    [NC_MODEL_100] =
        {
            .name = "NC100",
            .rom_pages = 16,
            .ram_pages = 4,
            .screen_height = 64,
            .interrupt_bits =
                {
                    [NC_INTERRUPT_RECEIVE] = 1 << 0,
                    [NC_INTERRUPT_TRANSMIT] = 1 << 1,
                    [NC_INTERRUPT_PRINTER] = 1 << 2,
                    [NC_INTERRUPT_KEY_SCAN] = 1 << 3,
                },
            .matrix =
                {
                    {NC_KEY_SHIFT, NC_KEY_RIGHT_SHIFT, 0, NC_KEY_LEFT, NC_KEY_RETURN},
                    {NC_KEY_FUNCTION, NC_KEY_CONTROL, NC_KEY_STOP, ' ', 0, 0, '5'},
                    {NC_KEY_CAPS_LOCK, NC_KEY_SYMBOL, '1', NC_KEY_TAB},
                    {'3', '2', 'q', 'w', 'e', 0, 's', 'd'},
                    {'4', 0, 'z', 'x', 'a', 0, 'r', 'f'},
                    {0, 0, 'b', 'v', 't', 'y', 'g', 'c'},
                    {'6', NC_KEY_DOWN, NC_KEY_DELETE_RIGHT, NC_KEY_RIGHT, '#', '/', 'h', 'n'},
                    {'=', '7', '\\', NC_KEY_UP, NC_KEY_MENU, 'u', 'm', 'k'},
                    {'8', '-', ']', '[', '\'', 'i', 'j', ','},
                    {'0', '9', NC_KEY_DELETE_LEFT, 'p', ';', 'l', 'o', '.'},
                },
        },
    [NC_MODEL_200] =
        {
            .name = "NC200",
            .rom_pages = 32,
            .ram_pages = 8,
            .screen_height = 128,
            .interrupt_bits =
                {
                    [NC_INTERRUPT_PRINTER] = 1 << 0,
                    [NC_INTERRUPT_RECEIVE] = 1 << 2,
                    [NC_INTERRUPT_TRANSMIT] = 1 << 2,
                    [NC_INTERRUPT_KEY_SCAN] = 1 << 3,
                    [NC_INTERRUPT_POWER_BUTTON] = 1 << 4,
                    [NC_INTERRUPT_FLOPPY] = 1 << 5,
                },
            .matrix =
                {
                    {NC_KEY_SHIFT, NC_KEY_RIGHT_SHIFT, '4', NC_KEY_LEFT, NC_KEY_RETURN},
                    {NC_KEY_FUNCTION, NC_KEY_CONTROL, NC_KEY_STOP, ' ', 0, 0, 0, '9'},
                    {NC_KEY_CAPS_LOCK, NC_KEY_SYMBOL, '1', NC_KEY_TAB, '5', 0, '6'},
                    {'3', '2', 'q', 'w', 'e', 0, 's', 'd'},
                    {'8', '7', 'z', 'x', 'a', 0, 'r', 'f'},
                    {0, 0, 'b', 'v', 't', 'y', 'g', 'c'},
                    {0, NC_KEY_DOWN, NC_KEY_DELETE_RIGHT, NC_KEY_RIGHT, '#', '/', 'h', 'n'},
                    {0, '=', '\\', NC_KEY_UP, NC_KEY_MENU, 'u', 'm', 'k'},
                    {0, '-', ']', '[', '\'', 'i', 'j', ','},
                    {0, '0', NC_KEY_DELETE_LEFT, 'p', ';', 'l', 'o', '.'},
                },
        },
};
// clang-format on
