"""Drives the real gdb-multiarch through its command line, as a user types at it."""

import os
import re
import select
import signal
import subprocess
import time

import harness

SCRIPT = harness.SOURCE / "rsp" / "gdb" / "z80dbg.py"
PROMPT = b"(gdb) "
TROUBLE = re.compile(r"internal-error|corrupt stack|Backtrace stopped|Python Exception|Dwarf Error")

CARD_HEADER = """\
        org 0xc000
        jp start
        ds 0xc200 - $
        db "NC100PRG"
        ds 0xc210 - $
        jp start
        db "TEST", 0
        ds 0xc220 - $
"""


class Gdb:
    """Call it with a command to get what that command prints."""

    def __init__(self, folder):
        self.process = subprocess.Popen(
            ["gdb-multiarch", "-nx", "-q"], cwd=folder, bufsize=0, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            env={**os.environ, "LC_ALL": "C.UTF-8", "DEBUGINFOD_URLS": ""})
        self.pending = b""
        self._read_through(PROMPT)

    def close(self):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()
        self.process.stdout.close()

    def _read_through(self, marker):
        while marker not in self.pending:
            ready, _, _ = select.select([self.process.stdout], [], [], harness.PATIENCE)
            data = self.process.stdout.read(65536) if ready else b""
            if not data:
                raise AssertionError(f"gdb went quiet after:\n{self.pending.decode()}")
            self.pending += data
        output, _, self.pending = self.pending.partition(marker)
        text = output.decode(errors="replace")
        if TROUBLE.search(text):
            raise AssertionError(f"gdb is in trouble:\n{text}")
        return text

    def start(self, command):
        """Types a command without waiting for it."""
        self.process.stdin.write(command.encode() + b"\n")

    def finish(self):
        return self._read_through(PROMPT)

    def __call__(self, command):
        self.start(command)
        return self.finish()

    def continue_and_interrupt(self):
        """Presses Ctrl-C. gdb announces a run just before it starts it, hence the pause."""
        self.start("continue")
        self._read_through(b"Continuing.\n")
        time.sleep(0.5)
        self.process.send_signal(signal.SIGINT)
        return self._read_through(PROMPT)

    def value(self, expression):
        output = self(f"print/x {expression}")
        if not (match := re.fullmatch(r"\$\d+ = (0x[0-9a-f]+)\n", output)):
            raise AssertionError(f"{expression} has no value: {output}")
        return int(match[1], 16)

    def backtrace(self):
        """The routine of each frame, innermost first."""
        return re.findall(r"^#\d+ +(?:0x\w+ in )?(\S+) \(", self("backtrace"), re.MULTILINE)


class TestCase(harness.TestCase):
    """A comment such as `; @copy` in the source names its line for the test."""

    def debug(self, source, *arguments):
        """Serves the program and connects a gdb, `self.gdb`, with nothing but `target remote`."""
        self.source = source.splitlines()
        self.serve_to_gdb(self.assemble(source, "card"), *arguments)

    def serve_to_gdb(self, *arguments):
        self.server = self.serve(*arguments, "--speed", "max")
        self.addCleanup(self.server.__exit__, None)
        self.connect()

    def connect(self):
        self.gdb = Gdb(self.folder)
        self.addCleanup(self.gdb.close)
        self.greeting = self.gdb(f"target remote 127.0.0.1:{self.server.port}")

    def line(self, name):
        [number] = [n for n, text in enumerate(self.source, 1) if text.endswith(f"; @{name}")]
        return number

    def assert_stops_at(self, command, name):
        """Checks the source line that a command ends by showing, and returns all of its output."""
        output = self.gdb(command)
        self.assertRegex(output, rf"(^|[\n\t]){self.line(name)}\t.*; @{name}\n\Z")
        return output

    def run_to(self, name):
        self.gdb(f"tbreak card.asm:{self.line(name)}")
        self.assert_stops_at("continue", name)
