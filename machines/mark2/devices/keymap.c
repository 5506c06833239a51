#include "machines/mark2/devices/keymap.h"

const KeyName keyboard_keys[KEYBOARD_KEY_COUNT] = {
    {"shift", "Left Shift", "Shift", true},
    {"ctrl", "Left Ctrl", "Control", true},
    {"alt", "Left Alt", "Alt", true},
    {"gui", "Left GUI", "Meta", true},
    {"rshift", "Right Shift", NULL, true},
    {"rctrl", "Right Ctrl", NULL, true},
    {"ralt", "Right Alt", "AltGraph", true},
    {"rgui", "Right GUI", NULL, true},
    {"esc", "Esc", "Escape", false},
    {"f1", "F1", "F1", false},
    {"f2", "F2", "F2", false},
    {"f3", "F3", "F3", false},
    {"f4", "F4", "F4", false},
    {"f5", "F5", "F5", false},
    {"f6", "F6", "F6", false},
    {"f7", "F7", "F7", false},
    {"f8", "F8", "F8", false},
    {"f9", "F9", "F9", false},
    {"f10", "F10", "F10", false},
    {"f11", "F11", "F11", false},
    {"f12", "F12", "F12", false},
    {"print", "Print Screen", "PrintScreen", false},
    {"scroll", "Scroll Lock", "ScrollLock", false},
    {"break", "Pause/Break", "Pause", false},
    {"num", "Num Lock", "NumLock", false},
    {"caps", "Caps Lock", "CapsLock", false},
    {"apps", "Apps", "ContextMenu", false},
    {"insert", "Insert", "Insert", false},
    {"home", "Home", "Home", false},
    {"end", "End", "End", false},
    {"pageup", "Page Up", "PageUp", false},
    {"pagedown", "Page Down", "PageDown", false},
    {"left", "Left", "ArrowLeft", false},
    {"right", "Right", "ArrowRight", false},
    {"up", "Up", "ArrowUp", false},
    {"down", "Down", "ArrowDown", false},
    {"delete", "Delete", "Delete", false},
    {"backspace", "Backspace", "Backspace", false},
    {"tab", "Tab", "Tab", false},
    {"enter", "Enter", "Enter", false},
    {"space", "Space", NULL, false},
    {"next", "Next track", "MediaTrackNext", false},
    {"previous", "Previous track", "MediaTrackPrevious", false},
    {"play", "Play/Pause", "MediaPlayPause", false},
    {"stop", "Stop", "MediaStop", false},
    {"mute", "Mute", "AudioVolumeMute", false},
    {"volumeup", "Volume up", "AudioVolumeUp", false},
    {"volumedown", "Volume down", "AudioVolumeDown", false},
    {"media", "Media select", "LaunchMediaPlayer", false},
    {"email", "Email", "LaunchMail", false},
    {"calculator", "Calculator", "LaunchApplication2", false},
    {"computer", "My computer", "LaunchApplication1", false},
    {"search", "Web search", "BrowserSearch", false},
    {"webhome", "Web home", "BrowserHome", false},
    {"back", "Web back", "BrowserBack", false},
    {"forward", "Web forward", "BrowserForward", false},
    {"webstop", "Web stop", "BrowserStop", false},
    {"refresh", "Web refresh", "BrowserRefresh", false},
    {"favourites", "Web favourites", "BrowserFavorites", false},
    {"power", "Power", "Power", false},
    {"sleep", "Sleep", "Standby", false},
    {"wake", "Wake", "WakeUp", false},
    {"pad0", "Keypad 0", NULL, false},
    {"pad1", "Keypad 1", NULL, false},
    {"pad2", "Keypad 2", NULL, false},
    {"pad3", "Keypad 3", NULL, false},
    {"pad4", "Keypad 4", NULL, false},
    {"pad5", "Keypad 5", NULL, false},
    {"pad6", "Keypad 6", NULL, false},
    {"pad7", "Keypad 7", NULL, false},
    {"pad8", "Keypad 8", NULL, false},
    {"pad9", "Keypad 9", NULL, false},
    {"paddot", "Keypad .", NULL, false},
    {"padplus", "Keypad +", NULL, false},
    {"padminus", "Keypad -", NULL, false},
    {"padtimes", "Keypad *", NULL, false},
    {"paddivide", "Keypad /", NULL, false},
    {"padenter", "Keypad Enter", NULL, false},
};

// These are in the same order as the names.
static const KeyCodes named_codes[KEYBOARD_KEY_COUNT] = {
    {0x12, 0x92, 0x92},   // shift
    {0x14, 0x94, 0x94},   // ctrl
    {0x11, 0x96, 0x96},   // alt
    {0xE01F, 0x98, 0x98}, // gui
    {0x59, 0x93, 0x93},   // rshift
    {0xE014, 0x95, 0x95}, // rctrl
    {0xE011, 0x97, 0x97}, // ralt
    {0xE027, 0x99, 0x99}, // rgui
    {0x76, 0x80, 0x80},   // esc
    {0x05, 0x81, 0x81},   // f1
    {0x06, 0x82, 0x82},   // f2
    {0x04, 0x83, 0x83},   // f3
    {0x0C, 0x84, 0x84},   // f4
    {0x03, 0x85, 0x85},   // f5
    {0x0B, 0x86, 0x86},   // f6
    {0x7F, 0x87, 0x87},   // f7
    {0x0A, 0x88, 0x88},   // f8
    {0x01, 0x89, 0x89},   // f9
    {0x09, 0x8A, 0x8A},   // f10
    {0x78, 0x8B, 0x8B},   // f11
    {0x07, 0x8C, 0x8C},   // f12
    {0xE07C, 0x8D, 0x8D}, // print
    {0x7E, 0x8E, 0x8E},   // scroll
    {0x8F, 0x8F, 0x8F},   // break
    {0x77, 0x90, 0x90},   // num
    {0x58, 0x91, 0x91},   // caps
    {0xE02F, 0x9A, 0x9A}, // apps
    {0xE070, 0x9B, 0x9B}, // insert
    {0xE06C, 0x9C, 0x9C}, // home
    {0xE069, 0x9D, 0x9D}, // end
    {0xE07D, 0x9E, 0x9E}, // pageup
    {0xE07A, 0x9F, 0x9F}, // pagedown
    {0xE06B, 0xA4, 0xA4}, // left
    {0xE074, 0xA5, 0xA5}, // right
    {0xE075, 0xA6, 0xA6}, // up
    {0xE072, 0xA7, 0xA7}, // down
    {0xE071, 0x7F, 0x7F}, // delete
    {0x66, 0x08, 0x08},   // backspace
    {0x0D, 0x09, 0x09},   // tab
    {0x5A, 0x0A, 0x0A},   // enter
    {0x29, 0x20, 0x20},   // space
    {0xE04D, 0xA7, 0xA7}, // next
    {0xE015, 0xA8, 0xA8}, // previous
    {0xE034, 0xA9, 0xA9}, // play
    {0xE03B, 0xAA, 0xAA}, // stop
    {0xE023, 0xAB, 0xAB}, // mute
    {0xE032, 0xAC, 0xAC}, // volumeup
    {0xE021, 0xAD, 0xAD}, // volumedown
    {0xE050, 0xAE, 0xAE}, // media
    {0xE048, 0xAF, 0xAF}, // email
    {0xE02B, 0xB1, 0xB1}, // calculator
    {0xE040, 0xB2, 0xB2}, // computer
    {0xE010, 0xB3, 0xB3}, // search
    {0xE03A, 0xB4, 0xB4}, // webhome
    {0xE038, 0xB5, 0xB5}, // back
    {0xE030, 0xB6, 0xB6}, // forward
    {0xE028, 0xB7, 0xB7}, // webstop
    {0xE020, 0xB8, 0xB8}, // refresh
    {0xE018, 0xB9, 0xB9}, // favourites
    {0xE037, 0xBA, 0xBA}, // power
    {0xE03F, 0xBB, 0xBB}, // sleep
    {0xE05E, 0xBC, 0xBC}, // wake
    {0x70, 0x30, 0x9B},   // pad0
    {0x69, 0x31, 0x9D},   // pad1
    {0x72, 0x32, 0xA7},   // pad2
    {0x7A, 0x33, 0x9F},   // pad3
    {0x6B, 0x34, 0xA4},   // pad4
    {0x73, 0x35, 0x00},   // pad5
    {0x74, 0x36, 0xA5},   // pad6
    {0x6C, 0x37, 0x9C},   // pad7
    {0x75, 0x38, 0xA6},   // pad8
    {0x7D, 0x39, 0x9E},   // pad9
    {0x71, 0x2E, 0x7F},   // paddot
    {0x79, 0x2B, 0x2B},   // padplus
    {0x7B, 0x2D, 0x2D},   // padminus
    {0x7C, 0x2A, 0x2A},   // padtimes
    {0xE04A, 0x2F, 0x2F}, // paddivide
    {0xE05A, 0x0A, 0x0A}, // padenter
};

enum { NOT_SIGN = 0xAC, ESCAPE = 0x1B, LONGEST_ROW = 13 };

// The four rows of a UK keyboard, in Latin-1. The controller sends a degree sign for its not sign.
static const struct {
    const char *plain, *shifted;
    uint8_t scans[LONGEST_ROW];
} rows[] = {
    {"`1234567890-=",
     "\xB0!\"\xA3$%^&*()_+",
     {0x0E, 0x16, 0x1E, 0x26, 0x25, 0x2E, 0x36, 0x3D, 0x3E, 0x46, 0x45, 0x4E, 0x55}},
    {"qwertyuiop[]",
     "QWERTYUIOP{}",
     {0x15, 0x1D, 0x24, 0x2D, 0x2C, 0x35, 0x3C, 0x43, 0x44, 0x4D, 0x54, 0x5B}},
    {"asdfghjkl;'#",
     "ASDFGHJKL:@~",
     {0x1C, 0x1B, 0x23, 0x2B, 0x34, 0x33, 0x3B, 0x42, 0x4B, 0x4C, 0x52, 0x5D}},
    {"\\zxcvbnm,./",
     "|ZXCVBNM<>?",
     {0x61, 0x1A, 0x22, 0x21, 0x2A, 0x32, 0x31, 0x3A, 0x41, 0x49, 0x4A}},
};

static bool find_in_rows(uint8_t character, Key *key) {
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        for (size_t at = 0; rows[row].plain[at]; at++) {
            uint8_t plain = rows[row].plain[at];
            uint8_t shifted = rows[row].shifted[at];
            if (character == plain || character == shifted) {
                *key = (Key){{rows[row].scans[at], character, character}, shifted};
                return true;
            }
        }
    }
    return false;
}

static bool find_character(uint8_t character, Key *key) {
    if (find_in_rows(character == NOT_SIGN ? DEGREE_SIGN : character, key))
        return true;
    if (character > INT8_MAX)
        return false;
    uint8_t code = character == ESCAPE ? CODE_ESCAPE : character == '\r' ? '\n' : character;
    for (size_t entry = 0; entry < KEYBOARD_KEY_COUNT; entry++)
        if (named_codes[entry].code == code) {
            *key = (Key){.codes = named_codes[entry]};
            return true;
        }
    return false;
}

bool keymap_find(uint16_t number, Key *key) {
    if (number < KEY_NAMED)
        return find_character(number, key);
    if (number >= KEY_NAMED + KEYBOARD_KEY_COUNT)
        return false;
    *key = (Key){.codes = named_codes[number - KEY_NAMED]};
    return true;
}

bool keyboard_can_type(uint8_t character) {
    Key key;
    return find_character(character, &key);
}
