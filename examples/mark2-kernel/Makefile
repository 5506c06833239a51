# The listing and the labels are the debug information: z80dbg finds them beside the kernel.
boot.z8b boot.lst boot.lbl &: boot.asm bios.inc
	z80asm --output=boot.z8b --list=boot.lst --label=boot.lbl boot.asm

clean:
	rm -f boot.z8b boot.lst boot.lbl

.DELETE_ON_ERROR:
.PHONY: clean
