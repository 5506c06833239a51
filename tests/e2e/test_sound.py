"""--sound, with Notepad programs that play tones."""

import array
import struct
import sys
import wave

import harness
from test_run import CARD

RATE = 44100


def play(channel, period):
    port = 0x50 + 2 * channel
    return f"ld a,{period % 256}\nout ({port}),a\nld a,{period // 256}\nout ({port + 1}),a\n"


def wait(ticks):
    return f"ld b,{ticks}\nhalt\ndjnz $-1\n"


def stop(channel):
    return play(channel, 0x8000)


def crossings(samples):
    signs = [sample > 0 for sample in samples if sample]
    return sum(a != b for a, b in zip(signs, signs[1:]))


def seconds_of_sound(samples):
    return sum(sample != 0 for sample in samples) / RATE


class Sound(harness.TestCase):
    def samples(self):
        data = (self.folder / "out.wav").read_bytes()
        self.assertEqual(struct.unpack_from("<I", data, 4)[0], len(data) - 8)
        with wave.open(str(self.folder / "out.wav")) as wav:
            self.assertEqual(wav.getparams()[:4], (1, 2, RATE, (len(data) - 44) // 2))
        samples = array.array("h", data[44:])
        if sys.byteorder == "big":
            samples.byteswap()
        return samples

    def listen(self, code, *options, status=0):
        program = self.assemble(CARD + code + "ret\n")
        self.z80dbg("run", program, "--sound", "out.wav", *options, status=status)
        return self.samples()

    def test_each_channel_has_its_pitch_and_length(self):
        for machine, channel, period in (("nc100", 0, 698), ("nc100", 1, 30720), ("nc200", 1, 40)):
            code = wait(20) + play(channel, period) + wait(100) + stop(channel) + wait(30)
            samples = self.listen(code, "--machine", machine)
            self.assertAlmostEqual(len(samples) / RATE, 1.5, delta=0.002)
            self.assertFalse(any(samples[:RATE // 5]))
            self.assertAlmostEqual(seconds_of_sound(samples), 1, delta=0.002)
            self.assertAlmostEqual(crossings(samples) / 2, 307200 / period, delta=1)

    def test_the_channels_add_up(self):
        first, second, both = (
            self.listen(wait(1) + play(0, a) + play(1, b) + wait(10))
            for a, b in ((698, 0x8000), (0x8000, 466), (698, 466)))
        self.assertTrue(any(first) and any(second))
        self.assertEqual(list(both), [a + b for a, b in zip(first, second)])

    def test_a_tone_too_high_to_hear_is_faint(self):
        self.assertLess(max(self.listen(play(0, 1) + wait(10))), 600)

    def test_the_beep(self):
        samples = self.listen(wait(1) + "ld a,7\ncall txtoutput\n" + wait(30))
        self.assertAlmostEqual(seconds_of_sound(samples), 0.1, delta=0.002)
        self.assertAlmostEqual(crossings(samples) / 2, 88, delta=1)

    def test_a_run_that_times_out_is_complete(self):
        samples = self.listen(play(0, 698) + "jr $\n", "--seconds", 2, "--expect", "x", status=124)
        self.assertAlmostEqual(len(samples), 2 * RATE, delta=10)

    def test_listening_changes_nothing(self):
        self.listen(play(0, 698) + wait(10), "--record", "heard")
        self.z80dbg("run", self.folder / "program.bin", "--record", "unheard")
        self.assertEqual(*((self.folder / name).read_bytes() for name in ("heard", "unheard")))

    def test_a_replay_is_silent_and_the_header_is_always_right(self):
        program = self.assemble(CARD + play(0, 698) + wait(50) + "rest: jr $\n")
        rest = 0xC200 + len(program.read_bytes()) - 2
        with self.serve(program, "--sound", "out.wav", "--speed", "max") as server:
            self.assertEqual(len(self.samples()), 0)
            client = server.connect()
            client.request(f"Z0,{rest:x},1")
            client.request("c")
            first = self.samples()
            self.assertAlmostEqual(len(first) / RATE, 0.5, delta=0.002)
            self.assertIn("replaylog:begin", client.request("bc"))
            client.request("c")
        self.assertEqual(self.samples(), first)

    def test_refusals(self):
        program = self.assemble(CARD + "ret\n")
        for message, *options in (("--sound", "out.wav", "--machine", "z80"),
                                  ("also an input", program),
                                  ("also another output", "both", "--printer", "./both"),
                                  ("cannot write", "gone/out.wav"),
                                  ("cannot write", "/dev/full")):
            result = self.z80dbg("run", program, "--sound", *options, status=2)
            self.assertIn(message, result.stderr)
        self.assertFalse((self.folder / "out.wav").exists())
