; A small BIOS for the Z80 Project Mark 2. It shows a banner and a sector of the SD card, and then
; echoes what you type. Enter reads the card again.

        include "board.inc"

stack_top: equ 0xa000

; The board has no ROM. At reset its PIC copies the first 256 bytes of this image to 0000...
        org 0
reset:
        ld sp, stack_top
        im 1
        jp main

        ds 0x38 - $
interrupt:
        push af
        push hl
        call keyboard_drain
        pop hl
        pop af
        ei
        reti

; ...and the rest to 8000.
        ds 0x100 - $
        org 0x8000
main:
        call screen_init
        ld hl, banner
        call print
        call keyboard_init
        ei
read_card:
        call show_sector
echo:
        call read_key
        out (port_gpu_text), a
        cp newline
        jr nz, echo
        jr read_card

; Prints the start of a sector, or why it cannot be read.
show_sector:
        call sd_read
        jp c, print
        ld hl, sector_heading
        call print
        ld hl, sector
        ld b, 64
        call print_bytes
        ret

banner:
        db "Mark 2 example BIOS", newline
        db "Type away. Enter reads the SD card again.", newline, 0
sector_heading:
        db "SD: ", 0

        include "screen.asm"
        include "keyboard.asm"
        include "sd.asm"
