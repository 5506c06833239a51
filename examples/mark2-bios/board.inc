; The parts of the Z80 Project Mark 2 that this BIOS uses.

port_pic:          equ 0x02     ; The supervisor PIC, which reads the SD card.
port_keyboard:     equ 0x03
port_gpu_command:  equ 0x04
port_gpu_text:     equ 0x05
port_interrupts:   equ 0x06     ; Requests when read, and enables when written.
port_status:       equ 0x08

; In the status and interrupt ports, 0 means yes.
status_pic_takes:  equ 0x01
status_pic_gives:  equ 0x02
status_card:       equ 0x04
status_gpu:        equ 0x20
irq_keyboard:      equ 0x02

gpu_reset:         equ 0x00
keys_no_releases:  equ 0xe0
pic_read_sector:   equ 0x22

newline:           equ 0x0a
sector_size:       equ 512
