"""A Mark 2 BIOS can change the CPU's speed, and seconds must stay seconds."""

import harness

# Stores 250 kHz and resets, once. It then shows the clock's tens of seconds for ever.
SLOWING_BIOS = """
        ld hl,0x3000
        ld a,(hl)
        or a
        jr nz,show
        inc (hl)
        ld a,0x0b
        out (2),a
        ld a,1
        out (2),a
        xor a
        out (2),a
        ld a,0x3f
        out (2),a
show:   in a,(0x10)
        rrca
        rrca
        rrca
        rrca
        and 0x0f
        add a,'0'
        out (5),a
        ld a,8
        out (5),a
        jr show
"""


class Speed(harness.TestCase):
    def test_seconds_follow_the_new_speed(self):
        result = self.z80dbg("run", "--machine", "mark2", "--rom", self.assemble(SLOWING_BIOS),
                             "--clock", "2010-03-22T12:00:00", "--seconds", "25")
        self.assertEqual((result.returncode, result.stdout), (0, "2\n"))
