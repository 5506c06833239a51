"""A ROM of our own on both Notepads: what it must find, and that MAME finds the same."""

import os
import shutil
import struct
import subprocess
import unittest
import zlib

import harness

FILES = harness.SOURCE / "tests" / "e2e" / "notepad"
MAME = shutil.which("mame", path=os.environ.get("PATH", "") + os.pathsep + "/usr/games")

PAGE = 0x4000
ROM_PAGES = {"nc100": 16, "nc200": 32}
RAM_PAGES = {"nc100": 4, "nc200": 8}
MAME_ROMS = {"nc100": ["nc100.rom", "nc100a.rom"], "nc200": ["nc200.rom"]}

# The bits in which MAME 0.251 differs, by label and offset. docs/nc200.md gives the reasons.
DIFFERENCES = {
    "nc100": [],
    "nc200": [("after_writes", 0, 0x08), ("after_writes", 1, 0x08), ("after_reads", 1, 0x08),
              ("statuses", 0, 0x0A)],
}


def read_png(path):
    """Rows of pixels, each pixel as its bytes. It takes what the two emulators write."""
    data, at, chunks = path.read_bytes(), 8, {}
    while at < len(data):
        size, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind] = chunks.get(kind, b"") + data[at + 8:at + 8 + size]
        at += size + 12
    width, height, depth, colour = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    raw, has_palette = zlib.decompress(chunks[b"IDAT"]), colour == 3
    bits = depth if has_palette else 3 * depth
    stride = len(raw) // height
    assert not any(raw[::stride]), f"{path} has filtered rows"
    rows = []
    for start in range(0, len(raw), stride):
        line = "".join(f"{byte:08b}" for byte in raw[start + 1:start + stride])
        values = [int(line[x * bits:(x + 1) * bits], 2) for x in range(width)]
        rows.append([chunks[b"PLTE"][3 * value:][:3] if has_palette else value.to_bytes(3, "big")
                     for value in values])
    return rows


def read_ink(path):
    """Rows of text, with 1 for the darker of the picture's colours."""
    rows = read_png(path)
    ink = min((pixel for row in rows for pixel in row), key=sum)
    return ["".join("01"[pixel == ink] for pixel in row) for row in rows]


class Boards(harness.TestCase):
    def run_here(self, model, card_pages):
        """The RAM and the screen once the ROM has finished."""
        code = self.assemble((FILES / "board.asm").read_text(), "board").read_bytes()
        rom = bytearray(code.ljust(ROM_PAGES[model] * PAGE, b"\xff"))
        rom[PAGE - 1::PAGE] = range(ROM_PAGES[model])
        self.write("board.bin", bytes(rom))
        card = bytearray(card_pages * PAGE)
        card[PAGE - 1::PAGE] = range(0xC0, 0xC0 + card_pages)
        self.write("card.bin", bytes(card))
        labels = dict(line.split(":\tequ $") for line in
                      (self.folder / "board.lbl").read_text().splitlines())
        self.labels = {name: int(value, 16) for name, value in labels.items()}

        with self.serve("card.bin", "--machine", model, "--rom", "board.bin",
                        "--gdb-view", "portable") as server:
            client = server.connect()
            self.assertEqual(client.request(f"Z0,{self.labels['done']:x},1"), "OK")
            self.assertRegex(client.request("c"), "^T05")
            client.monitor("screenshot here.png")
            ram = "".join(client.request(f"m{(0x41 + page) << 16 | offset:x},400")
                          for page in range(RAM_PAGES[model]) for offset in range(0, PAGE, 0x400))
        return bytes.fromhex(ram), read_ink(self.folder / "here.png")

    def run_in_mame(self, model):
        for name in MAME_ROMS[model]:
            self.write(f"{model}/{name}", (self.folder / "board.bin").read_bytes())
        result = subprocess.run(
            [MAME, model, "-noreadconfig", "-rompath", ".", "-cart", "card.bin", "-video", "none",
             "-sound", "none", "-nothrottle", "-seconds_to_run", "20", "-snapshot_directory", ".",
             "-autoboot_script", FILES / "dump.lua"],
            cwd=self.folder, capture_output=True, text=True, timeout=harness.PATIENCE)
        self.assertTrue((self.folder / "mame.ram").exists(), result.stdout + result.stderr)
        return (self.folder / "mame.ram").read_bytes(), read_ink(self.folder / "mame.png")

    def expect(self, ram, label, values):
        start, values = self.labels[label], list(values)
        self.assertEqual(list(ram[start:start + len(values)]), values, label)

    def check_model(self, model, screen_start, height):
        ram, screen = self.run_here(model, card_pages=8)
        first_mark = 0x48 - RAM_PAGES[model]
        self.expect(ram, "ram_wrap", (first_mark + i % RAM_PAGES[model] for i in range(64)))
        self.expect(ram, "rom_wrap", (i % ROM_PAGES[model] for i in range(64)))
        self.expect(ram, "card_wrap", [0xC0, 0xC1, 0xC2, 0x5A, 0xC4, 0xC5, 0xC6, 0xC7] * 8)
        self.expect(ram, "mmu_values", [0x00, 0xBF, 0x42, 0x43])
        self.expect(ram, "interrupts", [20, 0, 8])
        self.expect(ram, "after_writes", [8, 0])
        self.expect(ram, "keys", [0] * 10)
        self.assertEqual(screen, ["".join(f"{byte:08b}" for byte in ram[at:at + 60])
                                  for at in range(screen_start, screen_start + 64 * height, 64)])
        return ram

    def test_nc100(self):
        ram = self.check_model("nc100", 0xD000, 64)
        self.expect(ram, "after_reads", [0, 8])
        self.expect(ram, "statuses", [0x31, 0xFF])
        self.expect(ram, "clock_ram", (i % 16 for i in range(1, 27)))

    def test_nc200(self):
        ram = self.check_model("nc200", 0xC000, 128)
        self.expect(ram, "after_reads", [0, 0])
        self.expect(ram, "statuses", [0x10, 0x00])
        self.expect(ram, "clock_ram", (0xFF - i for i in range(14, 64)))
        self.expect(ram, "clock_time", [0, 0x11, 0, 0x22, 0, 0x03, 1, 1, 1, 0x10])

    @unittest.skipUnless(MAME, "mame is not installed")
    def test_mame_agrees(self):
        for model in ROM_PAGES:
            with self.subTest(model):
                # MAME 0.251 crashes when a program pages beyond the end of a smaller card.
                ram, screen = self.run_here(model, card_pages=64)
                mame_ram, mame_screen = self.run_in_mame(model)
                (self.folder / "mame.ram").unlink()
                self.assertEqual(len(ram), len(mame_ram))
                known = {self.labels[label] + i: bits for label, i, bits in DIFFERENCES[model]}
                self.assertEqual([f"{at:04x}: {ours:02x} here, {theirs:02x} in MAME"
                                  for at, (ours, theirs) in enumerate(zip(ram, mame_ram))
                                  if (ours ^ theirs) & ~known.get(at, 0)][:20], [])
                self.assertEqual(screen, mame_screen)


if __name__ == "__main__":
    unittest.main()
