; A card program for the Amstrad NC100. It greets you, echoes what you type, and returns on Stop.

        include "nc100.inc"

cr:     equ 13
lf:     equ 10
line_size: equ 40

; Variables live in the workspace that the firmware leaves to programs, at A000-A3FF.
key_count: equ 0xa000           ; How many keys have been echoed: try watching it.
message:   equ 0xa010           ; A real ROM cannot print a string that is on the card.

; Copies a string from the card to the workspace.
stage:  macro text
        ld hl, text
        ld de, message
        ld bc, line_size
        ldir
        endm

; Function-X maps the card at C000, and looks for this header.
        org 0xc000
        jp start
        ds 0xc200 - $
        db "NC100PRG"
        ds 0xc210 - $
        jp start
        db "HELLO", 0
        ds 0xc220 - $

start:
        xor a
        ld (key_count), a
        call txtclearwindow
        call greet
next_key:
        call kmwaitkbd
        ld hl, token_stop
        or a
        sbc hl, bc
        jr z, finish
        ld a, b                 ; Tokens above FF are not characters.
        or a
        call z, echo
        jr next_key
finish:
        ret

greet:
        stage greeting
        call txtboldon
        call print_line
        call txtboldoff
        stage prompt
        call print_line
        ret

; Prints the staged message on a line of its own.
print_line:
        ld hl, message
        call textout
        call new_line
        ret

new_line:
        ld a, cr
        call txtoutput
        ld a, lf
        call txtoutput
        ret

; Counts and prints the character in C.
echo:
        ld hl, key_count
        inc (hl)
        ld a, c
        cp cr
        jr z, new_line
        call txtoutput
        ret

greeting:
        db "Hello from the NC100!", 0
        ds greeting + line_size - $

prompt:
        db "Type something, or press Stop to leave.", 0
        ds prompt + line_size - $
