# z80dbg gdb --machine mark2 --rom bios.bin --disk card.img
all: bios.bin card.img

# The listing and the labels are the debug information: z80dbg finds them beside the binary.
bios.bin bios.lst bios.lbl &: bios.asm board.inc keyboard.asm screen.asm sd.asm
	z80asm --output=bios.bin --list=bios.lst --label=bios.lbl bios.asm

# Debian keeps mkfs.fat off an ordinary user's PATH.
card.img:
	rm -f $@
	PATH="$$PATH:/usr/sbin:/sbin" mkfs.fat -C -F 16 -s 1 -n EXAMPLE $@ 4096

clean:
	rm -f bios.bin bios.lst bios.lbl card.img

.DELETE_ON_ERROR:
.PHONY: all clean
