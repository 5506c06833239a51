"""Commands, options, help and the errors for bad usage."""

import os
import re
import shutil

import harness

COMMANDS = ("serve", "gdb", "run")


class Help(harness.TestCase):
    def test_version(self):
        version = re.search(r"project\(z80dbg VERSION (\S+)",
                            (harness.SOURCE / "CMakeLists.txt").read_text())[1]
        self.assertEqual(self.z80dbg("--version").stdout, f"z80dbg {version}\n")
        self.assertEqual(self.z80dbg("run", "--version").stdout, f"z80dbg {version}\n")

    def test_overview_lists_the_commands(self):
        overview = self.z80dbg("--help").stdout
        for command in COMMANDS:
            self.assertRegex(overview, rf"\n  {command} ")
        self.assertEqual(self.z80dbg(status=2).stderr, overview)

    def test_each_command_lists_only_its_own_options(self):
        run, serve = (self.z80dbg(command, "--help").stdout for command in ("run", "serve"))
        self.assertIn("--expect TEXT", run)
        self.assertNotIn("--expect", serve)
        self.assertIn("--gdb [HOST:]PORT", serve)
        self.assertIn("--load-at ADDRESS", run)
        self.assertEqual(self.z80dbg("help", "run").stdout, run)

    def test_the_manual_has_every_option(self):
        manual = (harness.SOURCE / "docs" / "command-line.md").read_text()
        for command in COMMANDS:
            flags = re.findall(r"^  (--[\w-]+)", self.z80dbg(command, "--help").stdout, re.M)
            self.assertIn("--machine", flags)
            for flag in flags:
                self.assertRegex(manual, rf"`{flag}[ `]")


class Usage(harness.TestCase):
    def assert_refused(self, arguments, message):
        with self.subTest(arguments):
            result = self.z80dbg(*arguments.split(), status=2)
            self.assertIn(message, result.stderr)
            self.assertEqual(result.stdout, "")

    def test_near_misses_name_the_right_spelling(self):
        self.assert_refused("srve", "did you mean 'serve'?")
        self.assert_refused("run --machnie z80", "'--machnie'; did you mean '--machine'?")
        self.assert_refused("run --load=0", "did you mean '--load-at'?")
        self.assert_refused("run -seconds 1", "'-seconds'; did you mean '--seconds'?")
        self.assert_refused("run --xyzzy", "'z80dbg run --help' lists the options")
        self.assert_refused("xyzzy", "'z80dbg --help' lists the commands")

    def test_misused_options(self):
        self.assert_refused("serve --expect x", "--expect is not an option of 'serve'")
        self.assert_refused("run --until", "--until needs a value")
        self.assert_refused("serve --once=yes", "--once takes no value")
        self.assert_refused("run a.bin b.bin", "'a.bin' and 'b.bin'")
        self.assert_refused("gdb --machine z80 --serial stdio", "gdb needs the terminal")

    def test_bad_values(self):
        for seconds in ("0", "-1", "soon", "nan", "inf", "1e99", "2s", ""):
            self.assert_refused(f"run --seconds={seconds}", f"--seconds: '{seconds}' is not a time")
        for port in ("65536", "-1", "gdb", "127.0.0.1:", ""):
            self.assert_refused(f"serve --gdb={port}", f"--gdb: '{port}' is not [HOST:]PORT")
        self.assert_refused("serve --gdb-view x86", "auto, portable or z80")
        self.assert_refused("serve --root nowhere", "--root: nowhere: No such file")
        self.assert_refused("run --expect=", "--expect: the value is empty")
        self.assert_refused("run --load-at 0x10000", "--load-at")
        self.assert_refused("run --machine zx81", "z80")

    def test_unreadable_files(self):
        (self.folder / "folder.bin").mkdir()
        for command in COMMANDS:
            self.assert_refused(f"{command} --machine z80 gone.bin", "gone.bin: No such file")
            self.assert_refused(f"{command} --machine z80 folder.bin", "folder.bin: is a folder")

    def test_both_spellings_of_a_value_and_a_program_after_dashes(self):
        self.write("-halt.bin", b"\x76")
        self.z80dbg("run", "--machine", "z80", "--", "-halt.bin")
        self.z80dbg("run", "./-halt.bin", "--machine=z80", "--until=0x10", status=1)


class GdbCommand(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.program = self.assemble("start: ld hl,0x1234\nnext: jr next\n")

    def gdb(self, *arguments, **keywords):
        return self.z80dbg("gdb", self.program, "--machine", "z80", "--", *arguments, **keywords)

    def only_on_path(self, name, script):
        self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)
        return {**os.environ, "PATH": str(self.folder / "bin"), "TMPDIR": str(self.folder)}

    def test_commands_run_after_connecting_with_the_script_loaded(self):
        output = self.gdb("-nx", "-batch", "-ex", "x/i $pc", "-ex", "stepi", "-ex", "p/x $hl")
        self.assertRegex(output.stdout, r"ld\s+hl,0x1234")
        self.assertIn("$1 = 0x1234", output.stdout)

    def test_ends_with_the_status_of_gdb(self):
        self.gdb("-nx", "-batch", "-ex", "quit 7", status=7)

    def test_falls_back_to_plain_gdb_and_leaves_no_script_behind(self):
        output = self.gdb("last", env=self.only_on_path("gdb", 'test -s "$3" && echo "$@"')).stdout
        self.assertRegex(output, r"target remote 127\.0\.0\.1:\d+ last\n")
        self.assertEqual(list(self.folder.glob("z80dbg-*")), [])

    def test_says_when_there_is_no_gdb(self):
        result = self.gdb(env=self.only_on_path("other", ""), status=2)
        self.assertIn("neither gdb-multiarch nor gdb", result.stderr)

    def test_ctrl_c_leaves_the_server_up(self):
        script = f'kill -INT $PPID; exec {shutil.which("gdb-multiarch")} "$@"'
        environment = self.only_on_path("gdb", script)
        output = self.gdb("-nx", "-batch", "-ex", "stepi", "-ex", "p/x $hl", env=environment)
        self.assertIn("$1 = 0x1234", output.stdout)

    def test_sigterm_is_passed_on(self):
        script = f'kill -TERM $PPID; exec {shutil.which("sleep")} {harness.PATIENCE}'
        self.gdb(env=self.only_on_path("gdb", script), status=128 + 15)
