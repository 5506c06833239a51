; Keeps changing 8K of memory for just over an hour at 4.606 MHz.
        .area _CODE
_workload::
        ld de, #54800
round:  ld hl, #0x6000
change: inc (hl)
        inc hl
        bit 7, h
        jr z, change
        dec de
        ld a, d
        or e
        jr nz, round
        ld de, #0
        ret
