# z80dbg finds shop.cdb, shop.map and each module's listing beside shop.ihx.
# crt0.rel comes first, because it sets the order of the areas and its code must start at C220.
MODULES = crt0.rel shop.rel nc100.rel

shop.ihx: $(MODULES)
	sdcc -mz80 --debug --no-std-crt0 --code-loc 0xC220 --data-loc 0xA000 -o $@ $(MODULES)

%.rel: %.c nc100.h
	sdcc -mz80 --debug -c $<

%.rel: %.s
	sdasz80 -ploff $@ $<

clean:
	rm -f *.adb *.asm *.cdb *.ihx *.lk *.lst *.map *.noi *.rel *.rst *.sym

.DELETE_ON_ERROR:
.PHONY: clean
