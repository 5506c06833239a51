; Text output. The GPU makes the Z80 wait while it works, so nothing is polled once it is up.

screen_init:
        in a, (port_status)
        and status_gpu
        jr nz, screen_init
        ld a, gpu_reset
        out (port_gpu_command), a
        ret

; Prints the text at HL, which ends with a zero.
print:
        ld a, (hl)
        or a
        ret z
        out (port_gpu_text), a
        inc hl
        jr print

; Prints B bytes from HL as a line of text, with a dot for each that is not a character.
print_bytes:
        ld a, (hl)
        cp ' '
        jr c, .dot
        cp '~' + 1
        jr c, .show
.dot:
        ld a, '.'
.show:
        out (port_gpu_text), a
        inc hl
        djnz print_bytes
        ld a, newline
        out (port_gpu_text), a
        ret
