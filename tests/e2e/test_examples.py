"""Every folder of examples/ builds in a scratch copy, runs, and cleans up after itself."""

import re
import shutil
import subprocess

import harness

EXAMPLES = harness.SOURCE / "examples"
PROGRAM_SUFFIXES = (".ihx", ".hex", ".com", ".bin", ".rom")


class Examples(harness.TestCase):
    def make(self, folder, *targets):
        result = subprocess.run(["make", "-C", folder, *targets], capture_output=True, text=True,
                                timeout=harness.PATIENCE)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertNotIn("warning", result.stderr.lower())

    def copy(self, name):
        folder = shutil.copytree(EXAMPLES / name, self.folder / name)
        self.make(folder, "clean")
        return folder

    def test_each_builds_runs_and_cleans(self):
        names = sorted(makefile.parent.name for makefile in EXAMPLES.glob("*/Makefile"))
        self.assertIn("nc100-c", names)
        for name in names:
            with self.subTest(name):
                folder = self.copy(name)
                sources = set(folder.iterdir())
                self.make(folder)
                programs = [path for path in set(folder.iterdir()) - sources
                            if path.suffix in PROGRAM_SUFFIXES]
                self.assertTrue(programs)
                machine = name.partition("-")[0]
                for program in programs:
                    result = self.z80dbg("run", program, "--machine", machine, "--seconds", "5")
                    self.assertTrue(result.stdout.strip())
                self.make(folder, "clean")
                self.assertEqual(set(folder.iterdir()), sources)

    def test_the_shop_adds_up_and_returns(self):
        folder = self.copy("nc100-c")
        self.make(folder)
        result = self.z80dbg("run", folder / "shop.ihx", "--keys", "344{stop}",
                             "--until", "firmware_exit")
        self.assertRegex(result.stdout, r"2 x AA batteries +398p")
        self.assertRegex(result.stdout, r"Total +677p")

    def test_every_declared_firmware_call_has_a_wrapper(self):
        folder = EXAMPLES / "nc100-c"
        declared = re.findall(r"\b(nc_\w+)\(", (folder / "nc100.h").read_text())
        defined = re.findall(r"^_(nc_\w+)::", (folder / "nc100.s").read_text(), re.MULTILINE)
        self.assertEqual(sorted(declared), sorted(defined))
        self.assertEqual(len(defined), 77)
