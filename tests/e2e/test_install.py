"""Installs into a scratch folder, from the package and from a clone, and uses what is there."""

import gzip
import os
import pty
import re
import select
import shutil
import subprocess
from pathlib import Path

import harness

BUILD = Path(harness.Z80DBG).parent
BUILD_PATIENCE = 500


def is_sanitized():
    return "Z80DBG_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()


class Scratch(harness.TestCase):
    def output(self, *command, timeout=harness.PATIENCE):
        result = subprocess.run(list(map(str, command)), cwd=self.folder, capture_output=True,
                                text=True, stdin=subprocess.DEVNULL, timeout=timeout)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.errors = result.stderr
        return result.stdout

    def listed(self, heading):
        section = self.z80dbg("--help").stdout.split(f"{heading}:\n")[1].split("\n\n")[0]
        return [line.split()[0] for line in section.splitlines()]

    def options(self, command):
        return set(re.findall(r"(?m)^  (--[\w-]+)", self.z80dbg(command, "--help").stdout))


class Installing(Scratch):
    def check_installation(self, prefix, zsh_folder):
        for name in ("man/man1/z80dbg.1.gz", "bash-completion/completions/z80dbg",
                     f"zsh/{zsh_folder}/_z80dbg", "doc/z80dbg/copyright", "doc/z80dbg/docs/gdb.md",
                     "z80dbg/z80dbg.py"):
            self.assertTrue((prefix / "share" / name).is_file(), name)
        for name in ("hello.asm", "nc100.inc", "Makefile"):
            shutil.copy(harness.SOURCE / "examples" / "nc100-hello" / name, self.folder)
        self.output("make")
        session = self.output(prefix / "bin" / "z80dbg", "gdb", "hello.bin", "--", "-batch", "-nx",
                              "-ex", "break print_line", "-ex", "continue", "-ex", "backtrace",
                              "-ex", "x/i start")
        self.assertRegex(session, r"(?s)#0 +print_line \(\) at \S*hello.asm.*#1 .*greet.*xor +a")

    def test_the_package(self):
        if not shutil.which("dpkg-shlibdeps"):
            self.skipTest("there are no Debian tools")
        self.output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder,
                    timeout=BUILD_PATIENCE)
        [package] = self.folder.glob("z80dbg_*.deb")
        self.assertEqual(self.output("dpkg-deb", "-f", package, "Maintainer"),
                         "The z80dbg authors\n")
        depends = self.output("dpkg-deb", "-f", package, "Depends")
        for library in ("libc6", "libuv1", "libcjson1", "libpng16", "zlib1g"):
            self.assertIn(library, depends)
        self.output("dpkg-deb", "-x", package, "root")
        self.check_installation(self.folder / "root" / "usr", "vendor-completions")

    def test_a_clone(self):
        if not (harness.SOURCE / ".git").exists():
            self.skipTest("this is not a git checkout")
        if is_sanitized():
            self.skipTest("the plain build does this")
        self.output("git", "clone", "--quiet", "--depth=1", harness.SOURCE.as_uri(), "clone")
        self.output("cmake", "-S", "clone", "-B", "clone/build", "-DBUILD_TESTING=OFF",
                    "-DCMAKE_BUILD_TYPE=None")
        self.output("cmake", "--build", "clone/build", "--parallel", os.cpu_count(),
                    timeout=BUILD_PATIENCE)
        self.output("cmake", "--install", "clone/build", "--prefix", "my prefix")
        shutil.rmtree(self.folder / "clone")
        self.check_installation(self.folder / "my prefix", "site-functions")


class Help(Scratch):
    def test_the_man_page_has_every_command_option_and_machine(self):
        source = self.write("z80dbg.1", gzip.decompress((BUILD / "z80dbg.1.gz").read_bytes()))
        page = self.output("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n", source)
        self.assertEqual(self.errors, "")
        for command in self.listed("Commands"):
            for term in (f"z80dbg {command}", *self.options(command), *self.listed("Machines")):
                self.assertRegex(page, rf"(?m)^ +{term}( |$)")
        self.assertIn(r"text, \n, {stop}", page)

    def bash_offers(self, *words):
        script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                  '_z80dbg "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
        return set(self.output("bash", "-c", script, "bash", harness.SOURCE / "packaging" /
                               "completion.bash", harness.Z80DBG, *words).split())

    def test_bash(self):
        self.assertEqual(self.bash_offers(""), {*self.listed("Commands"), "--help", "--version"})
        for command in self.listed("Commands"):
            self.assertEqual(self.bash_offers(command, "--"), self.options(command) | {"--help"})
        self.assertEqual(self.bash_offers("run", "--machine", ""), set(self.listed("Machines")))
        self.assertEqual(self.bash_offers("run", "--speed", "=", "m"), {"max"})
        self.assertEqual(self.bash_offers("run", "--strict", "--unt"), {"--until"})
        self.assertEqual(self.bash_offers("gdb", "--", "--"), set())

    def zsh_shows(self, typed, expected):
        """Presses Tab in a real shell, and waits for each expected word."""
        ours, theirs = pty.openpty()
        environment = {**os.environ, "ZDOTDIR": str(self.folder), "TERM": "vt100", "LINES": "200"}
        shell = subprocess.Popen(["zsh", "-d", "-i"], stdin=theirs, stdout=theirs, stderr=theirs,
                                 cwd=self.folder, env=environment, start_new_session=True)
        try:
            shown = ""
            for keys, words in (("", ["ready>"]), (f"z80dbg {typed}\t", expected)):
                os.write(ours, keys.encode())
                while missing := [word for word in words if word not in shown]:
                    self.assertTrue(select.select([ours], [], [], harness.PATIENCE)[0],
                                    f"no {missing} in {shown!r}")
                    shown += os.read(ours, 65536).decode(errors="replace")
        finally:
            shell.kill()
            shell.wait()
            os.close(ours)
            os.close(theirs)

    def test_zsh(self):
        if not shutil.which("zsh"):
            self.skipTest("there is no zsh")
        self.write("functions/_z80dbg", (harness.SOURCE / "packaging/completion.zsh").read_text())
        self.write(".zshrc", f"path=('{BUILD}' $path) fpath=($PWD/functions $fpath) LISTMAX=999\n"
                   "autoload compinit; compinit -u; unsetopt list_ambiguous; PS1='ready>'\n")
        self.zsh_shows("", self.listed("Commands"))
        for command in self.listed("Commands"):
            self.zsh_shows(f"{command} --", self.options(command))
        self.zsh_shows("run --machine ", self.listed("Machines"))
        self.zsh_shows("run --speed=r", ["eal"])
