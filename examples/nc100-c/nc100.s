; The wrappers behind nc100.h. SDCC passes a first argument in A or HL, a second in L or DE, and a
; third on the stack, which the callee removes. Results are in A or DE. Only IX must be preserved.

        .module nc100

SCRATCH_SIZE = 64
NAME_SIZE = SCRATCH_SIZE / 2

        .area   _DATA
scratch:
        .ds     SCRATCH_SIZE            ; The firmware sees this while its ROM hides the card.

        .area   _CODE

; These take what C passes, and return nothing.
_nc_txtoutput::         jp          0xB833
_nc_txtwrchar::         jp          0xB83C
_nc_col1::              jp          0xB818
_nc_txtclearwindow::    jp          0xB824
_nc_txtcuron::          jp          0xB82A
_nc_txtcuroff::         jp          0xB827
_nc_txtboldon::         jp          0xB842
_nc_txtboldoff::        jp          0xB83F
_nc_txtinverseon::      jp          0xB848
_nc_txtinverseoff::     jp          0xB845
_nc_txtunderlineon::    jp          0xB84E
_nc_txtunderlineoff::   jp          0xB84B
_nc_mcsetprinter::      jp          0xB857
_nc_padinitserial::     jp          0xB85A
_nc_padresetserial::    jp          0xB86C
_nc_padgettime::        jp          0xB875

; These answer in the carry flag.
        .macro  flag entry
        call    entry
        jp      carry_result
        .endm
_nc_testescape::        flag        0xB815
_nc_mcprintchar::       flag        0xB851
_nc_mcreadyprinter::    flag        0xB854
_nc_padoutserial::      flag        0xB863
_nc_padreadyserial::    flag        0xB869
_nc_padserialwaiting::  flag        0xB86F
_nc_padoutparallel::    flag        0xB860
_nc_padreadyparallel::  flag        0xB866
_nc_lapcat_send::       flag        0xB8DB

; These take DE, if anything, and answer in HL.
        .macro  word entry
        ex      de, hl
        call    entry
        ex      de, hl
        ret
        .endm
_nc_padgetticker::      word        0xB872
_nc_padgetversion::     word        0xB8DE
_nc_heapalloc::         word        0xB881
_nc_heapfree::          word        0xB884
_nc_heapaddress::       word        0xB87E
_nc_heapmaxfree::       word        0xB88A
_nc_ftell::             word        0xB8BD
_nc_fsizehandle::       word        0xB8BA
_nc_setdta::            word        0xB8C6
_nc_findfirst::         word        0xB89C
_nc_findnext::          word        0xB89F

; These take DE, if anything, and give a byte in A when carry is set.
        .macro  byte entry
        ex      de, hl
        call    entry
        jp      byte_result
        .endm
_nc_padinserial::       byte        0xB85D
_nc_lapcat_receive::    byte        0xB8D8
_nc_finchar::           byte        0xB899

; These give a token in BC when carry is set.
        .macro  token entry
        call    entry
        jp      token_result
        .endm
_nc_kmwaitkbd::         token       0xB80F
_nc_kmreadkbd::         token       0xB806
_nc_kmreadchar::        token       0xB9B3

; These take a token in BC.
        .macro  post entry
        ld      b, h
        ld      c, l
        jp      entry
        .endm
_nc_kmcharreturn::      post        0xB803
_nc_kmsetyellow::       post        0xB8D5

; These take a handle in DE, and some take a number in BC.
        .macro  handle entry
        ld      b, d
        ld      c, e
        ex      de, hl
        call    entry
        jp      carry_result
        .endm
_nc_fclose::            handle      0xB890
_nc_ftesteof::          handle      0xB8C0
_nc_fseek::             handle      0xB8B4
_nc_fsetattr::          handle      0xB8CC
_nc_heaplock::          handle      0xB887

; These take a name in HL.
        .macro  named entry
        call    copy_name
        call    entry
        jp      carry_result
        .endm
_nc_ferase::            named       0xB893
_nc_fdatestamp::        named       0xB8C9

; These take a name in HL, and give a handle in DE.
        .macro  open entry
        push    de
        call    copy_name
        call    entry
        jp      store_result
        .endm
_nc_fopenin::           open        0xB8A2
_nc_fopenout::          open        0xB8A5
_nc_fopenup::           open        0xB8A8

_nc_kmsettickcount::
        jp      0xB80C

_nc_kmgetyellow::
        call    0xB8D2
        ld      d, b
        ld      e, c
        ret

_nc_kmsetexpand::
        push    hl
        ex      de, hl
        ld      de, #scratch + 1
        ld      b, #0
1$:     ld      a, (hl)
        or      a
        jr      z, 2$
        ld      (de), a
        inc     hl
        inc     de
        inc     b
        ld      a, b
        cp      #SCRATCH_SIZE - 1
        jr      c, 1$
2$:     ld      hl, #scratch
        ld      (hl), b
        pop     bc
        call    0xB809
        jp      carry_result

_nc_editbuf::
        ld      b, e
        pop     de
        ex      (sp), hl
        ld      a, l
        pop     hl
        push    de
        call    0xB800
        jp      carry_result

_nc_readbuf::
        ld      b, e
        call    0xB812
        jp      carry_result

; Text goes a character at a time, so it can be of any length and stay on the card.
_nc_col1text::
        call    0xB818
_nc_textout::
_nc_textoutcount::
        ld      b, #0
1$:     ld      a, (hl)
        or      a
        ld      a, b
        ret     z
        ld      a, (hl)
        call    0xB833
        inc     hl
        inc     b
        jr      1$

_nc_txtsetcursor::
        ld      h, a
        jp      0xB836

_nc_txtgetcursor::
        push    hl
        call    0xB82D
        ex      de, hl
        jp      store_result

_nc_txtsetwindow::
        ld      c, (hl)
        inc     hl
        ld      b, (hl)
        inc     hl
        ld      e, (hl)
        inc     hl
        ld      d, (hl)
        ld      h, b
        ld      l, c
        jp      0xB839

_nc_txtgetwindow::
        push    hl
        call    0xB830
        ld      b, h
        ld      c, l
        pop     hl
        ld      (hl), c
        inc     hl
        ld      (hl), b
        inc     hl
        push    hl
        jp      store_result

_nc_padsettime::
        ld      bc, #7
        call    copy_bytes
        jp      0xB87B

_nc_padsetalarm::
        ld      bc, #3
        call    copy_bytes
        jp      0xB878

_nc_heaprealloc::
        ld      b, d
        ld      c, e
        ex      de, hl
        call    0xB88D
        ld      a, h
        or      l
        add     a, #0xFF
        jp      carry_result

_nc_foutchar::
        ld      a, e
        ex      de, hl
        call    0xB8AE
        jp      carry_result

_nc_finblock::
        call    block_arguments
        ret     z
        call    0xB896
        ld      d, b
        ld      e, c
        ret

; Bytes go one at a time, so that they too can stay on the card.
_nc_foutblock::
        call    block_arguments
        ret     z
        push    hl
1$:     ld      a, (hl)
        call    0xB8AE
        jr      nc, 2$
        inc     hl
        dec     bc
        ld      a, b
        or      c
        jr      nz, 1$
2$:     pop     de
        sbc     hl, de
        ex      de, hl
        ret

_nc_fgetattr::
        call    copy_name
        call    0xB8CF
        jp      byte_result

_nc_fsize::
        push    de
        call    copy_name
        call    0xB8B7
        ex      de, hl
        jp      store_result

_nc_frename::
        push    hl
        ex      de, hl
        ld      de, #scratch + NAME_SIZE
        call    copy_name_to
        ex      (sp), hl
        call    copy_name
        pop     de
        call    0xB8B1
        jp      carry_result

_nc_selectfile::
        call    0xB8C3
        ex      de, hl
        ret     c
        ld      de, #0
        ret

_nc_diskservice::
        push    ix
        push    hl
        pop     ix
        ld      c, 0 (ix)
        ld      a, 1 (ix)
        ld      e, 2 (ix)
        ld      d, 3 (ix)
        ld      l, 4 (ix)
        ld      h, 5 (ix)
        push    ix
        call    0xBA5E
        pop     ix
        ld      1 (ix), a
        ld      4 (ix), l
        ld      5 (ix), h
        pop     ix
        jp      carry_result

; Turns (file, pointer, count) into DE, HL and BC, and takes the count off the stack. If it is 0,
; so is DE, and Z is set.
block_arguments:
        ex      de, hl
        pop     iy
        pop     af
        pop     bc
        push    af
        ld      a, b
        or      c
        jr      nz, 1$
        ld      de, #0
1$:     jp      (iy)

; These copy from HL into RAM, and point HL at the copy.
copy_name:
        ld      de, #scratch
copy_name_to:
        push    de
        ld      bc, #NAME_SIZE - 1
        ldir
        xor     a
        ld      (de), a
        pop     hl
        ret

copy_bytes:
        ld      de, #scratch
        ldir
        ld      hl, #scratch
        ret

; Stores DE through the pointer on the stack, and returns the carry flag.
store_result:
        pop     hl
        ld      (hl), e
        inc     hl
        ld      (hl), d
carry_result:
        ld      a, #0
        rla
        ret

; These return A or BC if carry is set, and -1 if not.
byte_result:
        ld      b, #0
        ld      c, a
token_result:
        ld      d, b
        ld      e, c
        ret     c
        ld      de, #-1
        ret
