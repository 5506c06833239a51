"""Real gdb on what SDCC's assembler and linker write."""

import shutil
import subprocess

import gdb_driver
import harness


class Shop(gdb_driver.TestCase):
    def build(self, *unwanted):
        shutil.copytree(harness.SOURCE / "examples" / "nc100-c", self.folder, dirs_exist_ok=True)
        subprocess.run(["make", "-sB"], cwd=self.folder, check=True, timeout=harness.PATIENCE)
        for pattern in unwanted:
            for path in self.folder.glob(pattern):
                path.unlink()
        self.serve_to_gdb("shop.ihx")

    def test_start_up_code_has_lines(self):
        self.build()
        self.assertNotIn("shop.", self.server.log)
        self.gdb("break copy_data")
        self.assertRegex(self.gdb("continue"), r"crt0.s:\d+\n\d+\t +ld +bc, #l__INITIALIZER\n")
        self.assertRegex(self.gdb("next"), r"\d+\t +ld +a, b\n")
        self.assertEqual(self.gdb.backtrace()[:2], ["copy_data", "start"])

    def test_from_c_into_assembly_and_back(self):
        for unwanted in ((), ("*.cdb",), ("*.cdb", "*.rel", "*.noi")):
            with self.subTest(unwanted):
                self.build(*unwanted)
                self.gdb("break shop.c:29")
                self.assertIn("nc_txtsetcursor(PRICE_COLUMN, row);", self.gdb("continue"))
                self.assertRegex(self.gdb("step"), r"nc100.s:\d+\n\d+\t +ld +h, a\n")
                self.assertEqual(self.gdb.backtrace()[:4],
                                 ["_nc_txtsetcursor", "print_price", "show_bill", "main"])
                self.assertRegex(self.gdb("finish"), r"shop.c:(29|30)\n")

    def test_a_breakpoint_in_a_macro_is_in_every_expansion(self):
        self.build()
        lines = (self.folder / "nc100.s").read_text().splitlines()
        call = lines.index("        .macro  token entry") + 2
        self.assertIn("(3 locations)", self.gdb(f"break nc100.s:{call}"))
        self.assertRegex(self.gdb("continue"), r"_nc_kmwaitkbd \(\) at .*nc100.s")
