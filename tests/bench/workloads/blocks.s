; Fills, copies, scrolls and searches 4K blocks, and adds up where the searches end.
        .area _CODE
_workload::
        ld ix, #0
        ld bc, #700
round:  push bc
        ld a, c
        ld hl, #0x6000
        ld (hl), a
        ld de, #0x6001
        ld bc, #0x0fff
        ldir
        cpl
        ld (0x6800), a
        ld hl, #0x6000
        ld de, #0x8000
        ld bc, #0x1000
        ldir
        ld hl, #0x8fbf
        ld de, #0x8fff
        ld bc, #0x0fc0
        lddr
        ld hl, #0x8000
        ld bc, #0x1000
        cpir
        add ix, bc
        pop bc
        dec bc
        ld a, b
        or c
        jr nz, round
        push ix
        pop de
        ret
