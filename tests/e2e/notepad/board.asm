; A ROM for the NC100 and the NC200 that tries the board and keeps what it finds in RAM.
;
; Nothing that it keeps depends on exact timing or on the date, so any emulator should end with the
; same memory and picture. The last byte of each ROM page is that page's number.

display:        equ 0x00
mmu1:           equ 0x11
mmu2:           equ 0x12
mmu3:           equ 0x13
control:        equ 0x30
irq_mask:       equ 0x60
printer_status: equ 0x80
irq_status:     equ 0x90
status:         equ 0xa0
keyboard:       equ 0xb0
rtc:            equ 0xd0

ram:            equ 0x40
card:           equ 0x80
key_scan:       equ 0x08

window:         equ 0x4000              ; Where the page under test appears.
last_byte:      equ 0x7fff

; Each part has its own place for results, in RAM page 2.
ram_wrap:       equ 0x8000
rom_wrap:       equ 0x8040
card_wrap:      equ 0x8080
mmu_values:     equ 0x80c0
interrupts:     equ 0x80d0
after_writes:   equ 0x80d4
after_reads:    equ 0x80d8
keys:           equ 0x80e0
statuses:       equ 0x80f0
clock_ram:      equ 0x8100
clock_time:     equ 0x8140
is_nc200:       equ 0x8150              ; Or 0.
finished:       equ 0x8151
stack:          equ 0x9000

        di
        im 1
        jp start

        ds 0x38 - $
        inc e
        in a, (irq_status)
        and key_scan
        ld d, a
        call acknowledge
        ei
        ret

; Zeroes every RAM page, and marks its last byte. A later page overwrites one that it wraps to.
start:  ld a, ram
clear:  out (mmu1), a
        ld hl, window
        ld de, window + 1
        ld bc, 0x3fff
        ld (hl), 0
        ldir
        ld (hl), a
        inc a
        cp ram + 8
        jr nz, clear

        ld a, ram + 2
        out (mmu2), a
        ld a, ram + 3
        out (mmu3), a
        ld sp, stack
        ld a, 0xff
        out (control), a

        ld hl, ram_wrap
        ld c, ram
        call survey
        ld a, (ram_wrap)
        and 4
        xor 4
        ld (is_nc200), a

        ld a, 1                         ; ROM must ignore a write.
        out (mmu1), a
        cpl
        ld (last_byte), a
        ld hl, rom_wrap
        ld c, 0
        call survey

        ld a, card + 3
        out (mmu1), a
        ld a, 0x5a
        ld (last_byte), a
        ld hl, card_wrap
        ld c, card
        call survey

        ld hl, mmu_values
        ld bc, 4 * 256 + mmu1 - 1
        call read_ports
        ld hl, keys
        ld bc, 10 * 256 + keyboard
        call read_ports
        in a, (status)
        ld (statuses), a
        in a, (printer_status)
        ld (statuses + 1), a

        call try_interrupts
        ld a, (is_nc200)
        or a
        call z, try_tc8521
        ld a, (is_nc200)
        or a
        call nz, try_mc146818
        call draw
        ld a, 1
        ld (finished), a
done:   jr done

; Keeps at HL the last byte of each of the 64 pages from C.
survey: ld b, 64
survey_page:
        ld a, c
        out (mmu1), a
        ld a, (last_byte)
        call keep
        inc c
        djnz survey_page
        ret

; Keeps at HL what B ports from C read as.
read_ports:
        in a, (c)
        call keep
        inc c
        djnz read_ports
        ret

keep:   ld (hl), a
        inc hl
        ret

keep_latch:
        in a, (irq_status)
        and key_scan
        jr keep

try_interrupts:
        ld hl, interrupts
        call await_scan
        call acknowledge
        ld a, key_scan
        out (irq_mask), a
        ld e, 0
        ld b, 20
        ei
sleep:  halt
        djnz sleep
        di
        ld a, e                         ; One interrupt for each HALT.
        call keep
        ld a, d                         ; The handler saw the latch set.
        call keep
        call keep_latch                 ; And cleared it.
        xor a
        out (irq_mask), a

        ld hl, after_writes
        call await_scan
        ld a, ~key_scan & 0xff          ; Writing 0 clears a latch.
        out (irq_status), a
        call keep_latch
        call await_scan
        ld a, 0xff                      ; Writing 1 leaves it alone.
        out (irq_status), a
        call keep_latch

        ld hl, after_reads
        call await_scan
        in a, (keyboard + 8)
        call keep_latch
        in a, (keyboard + 9)            ; This clears it on the NC100 alone.
        jr keep_latch

await_scan:
        call acknowledge
await_latch:
        in a, (irq_status)
        and key_scan
        jr nz, await_latch
        ret

; Clears the key-scan latch in every way that some version of MAME needs.
acknowledge:
        ld a, ~key_scan & 0xff
        out (irq_status), a
        cpl
        out (irq_status), a
        in a, (keyboard + 9)
        ret

; Fills both pages of clock RAM, and then reads them back.
try_tc8521:
        ld hl, clock_ram
        ld de, 0x0a01
        call fill_page
        inc d
        call fill_page
        dec d
        call read_page
        inc d
read_page:
        call choose_page
read_nibble:
        in a, (c)
        and 0x0f
        call keep
        inc c
        djnz read_nibble
        ret
fill_page:
        call choose_page
fill_nibble:
        out (c), e
        inc e
        inc c
        djnz fill_nibble
        ret
choose_page:
        ld a, d
        out (rtc + 13), a
        ld bc, 13 * 256 + rtc
        ret

; Fills the clock's RAM and reads it back. Then lets the last second of a BCD year run out.
try_mc146818:
        ld bc, 50 * 256 + 14
fill_byte:
        ld a, c
        out (rtc), a
        cpl
        out (rtc + 1), a
        inc c
        djnz fill_byte
        ld hl, clock_ram
        ld bc, 50 * 256 + 14
        call read_clock

        ld hl, settings
        ld b, (settings_end - settings) / 2
set_register:
        ld a, (hl)
        out (rtc), a
        inc hl
        ld a, (hl)
        out (rtc + 1), a
        inc hl
        djnz set_register
        xor a
        out (rtc), a
await_second:
        in a, (rtc + 1)
        or a
        jr nz, await_second
        ld hl, clock_time
        ld bc, 10 * 256
read_clock:
        ld a, c
        out (rtc), a
        in a, (rtc + 1)
        call keep
        inc c
        djnz read_clock
        ret

settings:
        db 11, 0x82, 10, 0x20
        db 0, 0x59, 1, 0x11, 2, 0x59, 3, 0x22, 4, 0x23, 5, 0x03
        db 6, 7, 7, 0x31, 8, 0x12, 9, 0x09
        db 11, 0x02
settings_end:

; Fills C000 to FFFF with a pattern that differs in every 4K. Then shows D000 on the NC100, and
; C000 on the NC200. The low bits of the port must make no difference.
draw:   ld hl, 0xc000
draw_byte:
        ld a, h
        rlca
        rlca
        add a, h
        xor l
        ld (hl), a
        inc hl
        ld a, h
        or a
        jr nz, draw_byte
        ld a, (is_nc200)
        or a
        ld a, 0xd7
        jr z, show
        ld a, 0xc7
show:   out (display), a
        ret
