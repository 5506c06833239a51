"""Runs the files that docs/ci.md offers, on the example card and on broken ones."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import harness

PAGE = (harness.SOURCE / "docs" / "ci.md").read_text()


class CiPage(harness.TestCase):
    def setUp(self):
        super().setUp()
        for name in ("hello.asm", "nc100.inc", "Makefile"):
            shutil.copy(harness.SOURCE / "examples" / "nc100-hello" / name, self.folder)
        for name, text in re.findall(r"(?ms)^`([\w.-]+)`:\n\n```\w+\n(.*?)^```", PAGE):
            self.write(name, text)

    def shell(self, command, status=0):
        path = f"{Path(harness.Z80DBG).parent}{os.pathsep}{os.environ['PATH']}"
        result = subprocess.run(command, shell=True, cwd=self.folder, text=True,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, env={**os.environ, "PATH": path},
                                timeout=2 * harness.PATIENCE)
        harness.check_no_sanitizer_report(result.stdout)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    def change(self, old, new):
        source = (self.folder / "hello.asm").read_text()
        self.assertIn(old, source)
        self.write("hello.asm", source.replace(old, new))

    def test_the_jobs_steps_pass(self):
        steps = re.findall(r"- run: (sh .*)", PAGE)
        self.assertEqual(len(steps), 2)
        for step in steps:
            self.shell(step)
        self.assertIn("echoes keys", (self.folder / "results.xml").read_text())
        self.assertIn("hello.asm", (self.folder / "coverage.info").read_text())

    def test_the_one_line_form(self):
        command = re.search("`(z80dbg gdb .*)`", PAGE)[1]
        self.assertIn("Breakpoint 1, ", self.shell(f"make && {command}"))

    def test_a_failed_assertion_fails_both(self):
        self.change("inc (hl)", "inc (hl) ; ASSERTION b@(hl) == 0")
        for script in ("ci-test.sh", "ci-gdb.sh"):
            self.assertIn("assertion failed: b@(hl) == 0", self.shell(f"sh {script}", 1))
        self.assertTrue(list((self.folder / "ci.failures").iterdir()))

    def test_a_wrong_count_fails_the_gdb_script(self):
        self.change("inc (hl)", "dec (hl)")
        self.assertIn("Hello from the NC100", self.shell("sh ci-gdb.sh", 1))

    def test_a_server_that_cannot_start_fails_the_script(self):
        self.write("Makefile", "all:\n")
        self.assertIn("hello.bin", self.shell("sh ci-gdb.sh", 1))
