; Calls the workload, and halts only if it returns the right checksum in DE.
; workload.h knows these offsets, and the checksum is patched in once the peer has found it.
        .globl _workload
        .area _CODE
        di
        ld sp, #0xa800
        call _workload
        ld hl, #0
        or a
        sbc hl, de
wrong:  jr nz, wrong
        halt
        .area _DATA
