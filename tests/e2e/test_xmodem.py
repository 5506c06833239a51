"""XMODEM each way between lrzsz and a Notepad program that uses the firmware, over a pty."""

import os
import random
import shutil
import subprocess
import unittest

import harness
from test_run import CARD

# It receives a file into RAM, waits for the other side to ask for one, and sends it back.
MIRROR = CARD + """
padinitserial: equ 0xb85a
padinserial: equ 0xb85d
put:    equ 0xb863
soh:    equ 1
eot:    equ 4
ack:    equ 6
nak:    equ 0x15
file:   equ 0x4000

        call padinitserial
        ld hl,file
        ld e,0                  ; Counts the blocks.
        ld a,nak
answer: call put
        call get
        cp eot
        jr z,received
        call get                ; The block's number, and its complement.
        call get
        ld bc,0x8000            ; B counts, and C is the checksum.
take:   call get
        ld (hl),a
        call tally
        djnz take
        call get
        cp c
        ret nz
        inc e
        ld a,ack
        jr answer

received:
        ld a,ack
        call put
asked:  call get
        cp nak
        jr nz,asked
        ld hl,file
        ld d,0
block:  inc d
again:  push hl
        ld a,soh
        call put
        ld a,d
        call put
        cpl
        call put
        ld bc,0x8000
give:   ld a,(hl)
        call put
        call tally
        djnz give
        ld a,c
        call put
        call get
        pop bc
        cp ack
        jr z,taken
        ld h,b                  ; A block that is not acknowledged goes again, as XMODEM asks.
        ld l,c
        jr again
taken:  dec e
        jr nz,block
finish: ld a,eot
        call put
        call get
        cp ack
        jr nz,finish
        jr $

tally:  add a,c
        ld c,a
        inc hl
        ret

get:    call padinserial
        ret c
        halt
        jr get
"""


@unittest.skipUnless(shutil.which("sx") and shutil.which("rx"), "lrzsz is not installed")
class Xmodem(harness.TestCase):
    def transfer(self, terminal, *command):
        result = subprocess.run(command, stdin=terminal, stdout=terminal, stderr=subprocess.PIPE,
                                cwd=self.folder, timeout=harness.PATIENCE, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_a_binary_file_goes_there_and_back(self):
        data = bytes(range(256)) + random.Random(1).randbytes(768)
        self.write("sent", data)
        program = self.assemble(MIRROR)
        for machine in ("nc100", "nc200"):
            with self.serve(program, "--machine", machine, "--serial", "pty") as server:
                terminal = os.open(server.ready["machines"][0]["serial"], os.O_RDWR | os.O_NOCTTY)
                self.addCleanup(os.close, terminal)
                server.connect().send("c")
                self.transfer(terminal, "sx", "sent")
                self.transfer(terminal, "rx", machine)
            self.assertEqual((self.folder / machine).read_bytes(), data)
