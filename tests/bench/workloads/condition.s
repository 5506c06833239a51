; Passes `again` 16 * 65,536 times.
        .area _CODE
_workload::
        ld de, #16
        ld bc, #0
again:  dec bc
        ld a, b
        or c
        jr nz, again
        dec e
        jr nz, again
        ret
