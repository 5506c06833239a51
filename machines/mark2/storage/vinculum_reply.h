// How the Vinculum's commands answer. Listings and file data are streams, which become text a piece
// at a time, so that a reply of any length needs little state.
#pragma once

#include "machines/mark2/storage/vinculum.h"

typedef enum VinculumPrompt {
    PROMPT_READY,
    PROMPT_NO_DISK,
    PROMPT_BAD_COMMAND,
    PROMPT_FAILED,
    PROMPT_INVALID,
    PROMPT_READ_ONLY,
    PROMPT_BAD_NAME,
    PROMPT_NONE, // The reply needs none, or its stream ends with one.
} VinculumPrompt;

void vinculum_say(Vinculum *usb, const char *text);
void vinculum_say_name(Vinculum *usb, const FolderFile *file);
void vinculum_say_prompt(Vinculum *usb, VinculumPrompt prompt);

// The low `size` bytes, least significant first.
void vinculum_say_number(Vinculum *usb, uint32_t value, size_t size);

// Adds the stream's next piece to the text, which must be empty. The piece may be empty too.
void vinculum_continue_stream(Vinculum *usb, const Folder *stick);
