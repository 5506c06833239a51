; Multiplies by shifting and adding, and mixes the products into a table.
        .area _CODE
_workload::
        ld hl, #0
        ld bc, #1200
round:  push bc
        ld ix, #0x6000
        ld b, #0
entry:  ld a, l
        xor b
        add a, c
        ex de, hl
        inc de
        call multiply
        ld (ix), h
        rrc (ix)
        ld a, (ix)
        xor l
        ld l, a
        inc ix
        djnz entry
        pop bc
        dec bc
        ld a, b
        or c
        jr nz, round
        ex de, hl
        ret

; HL = DE * (256 + A)
multiply:
        push bc
        ld h, d
        ld l, e
        ld b, #8
shift:  add hl, hl
        rla
        jr nc, skip
        add hl, de
skip:   djnz shift
        pop bc
        ret
