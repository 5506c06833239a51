#include "machines/mark2/storage/vinculum_reply.h"

#include <ctype.h>
#include <stdio.h>

static void say_byte(Vinculum *usb, uint8_t byte) {
    if (usb->text_size < sizeof usb->text)
        usb->text[usb->text_size++] = byte;
}

void vinculum_say(Vinculum *usb, const char *text) {
    for (; *text; text++)
        say_byte(usb, (uint8_t)*text);
}

void vinculum_say_name(Vinculum *usb, const FolderFile *file) {
    for (const char *character = file->name; *character; character++)
        say_byte(usb, (uint8_t)toupper((unsigned char)*character));
}

void vinculum_say_prompt(Vinculum *usb, VinculumPrompt prompt) {
    static const struct {
        const char *extended, *brief;
    } prompts[] = {
        [PROMPT_READY] = {"D:\\>\r", ">\r"},
        [PROMPT_NO_DISK] = {"No Disk\r", "ND\r"},
        [PROMPT_BAD_COMMAND] = {"Bad Command\r", "BC\r"},
        [PROMPT_FAILED] = {"Command Failed\r", "CF\r"},
        [PROMPT_INVALID] = {"Invalid\r", "FI\r"},
        [PROMPT_READ_ONLY] = {"Read Only\r", "RO\r"},
        [PROMPT_BAD_NAME] = {"Filename Invalid\r", "FN\r"},
        [PROMPT_NONE] = {"", ""},
    };
    vinculum_say(usb, usb->short_commands ? prompts[prompt].brief : prompts[prompt].extended);
}

void vinculum_say_number(Vinculum *usb, uint32_t value, size_t size) {
    for (size_t i = 0; i < size; i++, value >>= 8) {
        if (usb->ascii_numbers) {
            char text[sizeof "$00 "];
            (void)snprintf(text, sizeof text, "$%02X ", (uint8_t)value);
            vinculum_say(usb, text);
        } else {
            say_byte(usb, (uint8_t)value);
        }
    }
}

static void end_stream(Vinculum *usb, VinculumPrompt prompt) {
    usb->stream = VINCULUM_IDLE;
    vinculum_say_prompt(usb, prompt);
}

static void continue_listing(Vinculum *usb, const Folder *stick) {
    if (usb->stream_file == stick->count) {
        end_stream(usb, PROMPT_READY);
        return;
    }
    // This leaves out names that are not 8.3, and any that differs from an earlier one only by
    // case.
    const FolderFile *file = &stick->files[usb->stream_file++];
    if (vinculum_find(stick, file->name) == file) {
        vinculum_say_name(usb, file);
        vinculum_say(usb, "\r");
    }
}

// A read past the end is padded to the length asked for, and then fails.
static void continue_reading(Vinculum *usb, const Buffer *file) {
    if (usb->stream_left == 0)
        end_stream(usb, usb->stream_position > file->size ? PROMPT_FAILED : PROMPT_READY);
    for (; usb->stream_left > 0 && usb->text_size < sizeof usb->text; usb->stream_left--) {
        say_byte(usb, usb->stream_position < file->size ? file->bytes[usb->stream_position] : 0);
        if (usb->stream_position <= file->size)
            usb->stream_position++;
    }
}

void vinculum_continue_stream(Vinculum *usb, const Folder *stick) {
    if (!stick)
        end_stream(usb, PROMPT_NO_DISK);
    else if (usb->stream == VINCULUM_LISTING)
        continue_listing(usb, stick);
    else
        continue_reading(usb, &stick->files[usb->stream_file].bytes);
}
