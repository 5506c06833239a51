; Wakes for each 10 ms interrupt of the NC100 for ten hours, and changes a byte.
        .area _CODE
_workload::
        ld de, #601
        ei
minute: ld bc, #6000
tick:   halt
        ld hl, #0x6000
        ld l, c
        inc (hl)
        dec bc
        ld a, b
        or c
        jr nz, tick
        dec de
        ld a, d
        or e
        jr nz, minute
        di
        ret
