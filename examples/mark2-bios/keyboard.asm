; The keyboard. The interrupt handler puts keys into a ring, and read_key takes them out.

key_ring: equ 0x7d00            ; A whole page, so that a one-byte index wraps by itself.

key_head: db 0                  ; Where the next key goes: try watching it.
key_tail: db 0                  ; Where the oldest key is.

keyboard_init:
        ld a, keys_no_releases
        out (port_keyboard), a
        ld a, 0xff - irq_keyboard
        out (port_interrupts), a
        ret

; Takes every key that waits, which ends the interrupt request. Changes AF and HL.
keyboard_drain:
        in a, (port_interrupts)
        and irq_keyboard
        ret nz
        in a, (port_keyboard)
        cp '~' + 1              ; Delete, Shift, the arrows and their like are not text.
        call c, store_key
        jr keyboard_drain

; Adds the key in A to the ring, unless that is full.
store_key:
        ld hl, (key_head)
        ld h, key_ring >> 8
        ld (hl), a
        inc l
        ld a, (key_tail)
        cp l
        ret z
        ld a, l
        ld (key_head), a
        ret

; Sleeps until there is a key, and returns it in A. Changes HL.
read_key:
        di
        ld hl, (key_tail)
        ld a, (key_head)
        cp l
        jr nz, .take
        ei                      ; EI acts an instruction late, so no key slips in before HALT.
        halt
        jr read_key
.take:
        ei
        ld h, key_ring >> 8
        ld a, (hl)
        ld hl, key_tail
        inc (hl)
        ret
