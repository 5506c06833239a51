; The SD card, by way of the supervisor PIC. Try each failure with `monitor set card`.

sector: equ 0x7e00

; What to read: a byte offset on a standard card, and a sector number on a high-capacity one.
sd_address: dw 0, 0

; Reads 512 bytes into `sector`. A failure sets carry, and points HL at a message.
sd_read:
        call wait_for_card
        ld hl, no_card_text
        ret c
        call send_request
        call pic_get
        ld c, a                 ; O, E or T. The rest of the reply follows even a failure.
        call receive_sector
        ld a, c
        cp 'O'
        ret z
sd_failed:
        ld hl, timeout_text
        cp 'T'
        jr z, .report
        ld hl, error_text
.report:
        scf
        ret

; A card needs most of a second to start. Sets carry after giving it over two, at 5 MHz.
wait_for_card:
        ld b, 4
        ld de, 0
.poll:
        in a, (port_status)
        and status_card
        ret z
        dec de
        ld a, d
        or e
        jr nz, .poll
        djnz .poll
        scf
        ret

send_request:
        ld c, pic_read_sector
        call pic_put
        ld hl, sd_address
        ld b, 4
.send:
        ld c, (hl)
        call pic_put
        inc hl
        djnz .send
        ret

receive_sector:
        ld hl, sector
        ld de, sector_size
.receive:
        call pic_get
        ld (hl), a
        inc hl
        dec de
        ld a, d
        or e
        jr nz, .receive
        call pic_get            ; The PIC takes no new command until the CRC has been read.
        call pic_get
        ret

; Sends C to the PIC.
pic_put:
        in a, (port_status)
        and status_pic_takes
        jr nz, pic_put
        ld a, c
        out (port_pic), a
        ret

; Returns the PIC's next byte in A.
pic_get:
        in a, (port_status)
        and status_pic_gives
        jr nz, pic_get
        in a, (port_pic)
        ret

no_card_text:
        db "SD: no card", newline, 0
error_text:
        db "SD: the card reports an error", newline, 0
timeout_text:
        db "SD: the card timed out", newline, 0
