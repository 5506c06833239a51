# The listing and the labels are the debug information: z80dbg finds them beside the binary.
hello.bin hello.lst hello.lbl &: hello.asm nc100.inc
	z80asm --output=hello.bin --list=hello.lst --label=hello.lbl hello.asm

clean:
	rm -f hello.bin hello.lst hello.lbl

.DELETE_ON_ERROR:
.PHONY: clean
