; A kernel for the Z80 Project Mark 2. With the BIOS's help it prints the Fibonacci numbers that
; fit in 32 bits, and then halts. z80dbg gdb boot.z8b debugs it.

        include "bios.inc"

newline: equ 0x0a
count:   equ 47

; The header is the board's version and its own length. What follows it is loaded at 0000.
        db 2
        dw 3

        org 0
start:
        call gpu_cls
        ld hl, greeting
        call gpu_str
        ld b, count
next_number:
        push bc
        call print_number
        call advance
        pop bc
        djnz next_number
        ld hl, farewell
        call gpu_str
finish:
        di
        halt

print_number:
        ld hl, current
        ld a, 4                 ; Bytes in the number.
        ld b, 10                ; Digits to show.
        call gpu_dec
        ld hl, line_end
        call gpu_str
        ret

; Makes `current` the sum of itself and `previous`, and `previous` what `current` was.
advance:
        ld hl, previous
        ld de, maths_op_a
        ld bc, 8                ; maths_op_b follows maths_op_a, as `current` follows `previous`.
        ldir
        call maths_add32
        ld hl, current
        ld de, previous
        ld bc, 4
        ldir
        ld hl, maths_op_a
        ld bc, 4
        ldir
        ret

previous:
        dw 0, 0
current:
        dw 1, 0                 ; Try watching it.

greeting:
        db "Fibonacci numbers, from a Mark 2 kernel", newline, 0
farewell:
        db "The next one needs 33 bits."
line_end:
        db newline, 0
