; Start-up code for an NC100 program card. The program runs on the firmware's stack, and its
; variables are in the workspace at A000-A3FF, so they have 1K between them.

        .module crt0
        .globl  _main
        .globl  s__DATA, l__DATA, s__INITIALIZED, s__INITIALIZER, l__INITIALIZER

        .area   _HEADER (ABS)
        .org    0xC200
        .ascii  "NC100PRG"
        .org    0xC210
        jp      start
        .asciz  "SHOP"                  ; The card's name has up to 12 characters.

; The linker places areas in the order in which it meets them. These follow --code-loc.
        .area   _CODE
        .area   _HOME
        .area   _INITIALIZER
        .area   _GSINIT
        .area   _GSFINAL

; These follow --data-loc.
        .area   _DATA
        .area   _INITIALIZED
        .area   _BSEG
        .area   _BSS
        .area   _HEAP

        .area   _CODE
start:: push    ix
        push    iy
        call    clear_data
        call    copy_data
        call    initialise
        call    _main
        pop     iy
        pop     ix
        ret                             ; Back to the firmware.

; Other programs share the workspace, so it does not start as zeroes.
clear_data:
        ld      hl, #s__DATA
        ld      bc, #l__DATA
1$:     ld      a, b
        or      c
        ret     z
        ld      (hl), #0
        inc     hl
        dec     bc
        jr      1$

copy_data:
        ld      bc, #l__INITIALIZER
        ld      a, b
        or      c
        ret     z                       ; LDIR would take 0 as 65536.
        ld      hl, #s__INITIALIZER
        ld      de, #s__INITIALIZED
        ldir
        ret

; The compiler adds code here that sets up static variables inside functions.
        .area   _GSINIT
initialise:
        .area   _GSFINAL
        ret
