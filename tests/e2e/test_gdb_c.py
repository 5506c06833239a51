"""A program card that the real SDCC compiled, under the real gdb."""

import functools
import re
import subprocess
import tempfile
from pathlib import Path

import gdb_driver
import harness

MAIN = """\
struct node { int value; struct node *next; };
struct shape { char tag; int a[3]; long area; };
struct flags { unsigned ready : 1; unsigned mode : 3; signed delta : 4; unsigned wide : 7; };
union overlay { unsigned word; unsigned char bytes[2]; };

extern void beep(void);
extern int scale(int n);

int total;
struct node last = {20, 0};
struct node first = {10, &last};
struct shape s = {'s', {1, -2, 300}, 100000};
struct flags bits;
union overlay both;
float ratio = 1.5;
unsigned char grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
const char *greeting = "hello";
char *window = (char *)0x4000;
static int secret = 7;
__sfr __at 0x11 window_bank;

int f(struct node *p, int extra, char third) {
    volatile int sum = extra;                   // @f
    sum += p->value;                            // @add_value
    sum += third;                               // @add_third
    total += sum;                               // @add_total
    return sum;                                 // @f_return
}

int (*chosen)(int) = scale;

int factorial(int n) {
    volatile int mine = n;                      // @factorial
    if (n < 2)
        return 1;                               // @bottom
    return factorial(n - 1) * mine;             // @recurse
}

long mix(unsigned char small, int large) {
    return small + (long)large;                 // @mix
}

long negate(long wide) {
    return -wide;                               // @negate
}

void count(void) {
    static unsigned char calls;
    calls++;
}                                               // @counted

void hide(void) {
    volatile int name = 1;
    {
        volatile int name = 2;
        total += name;                          // @hidden
    }
    total += name;                              // @unhidden
}

void dawdle(void) {
    volatile unsigned rounds = 0;
    while (rounds < 5000)                       // @dawdle
        rounds++;
    total++;                                    // @dawdled
}

void main(void) {
    volatile int result = 5;                    // @main
    volatile char letters[3];
    letters[0] = 'o';
    letters[1] = 'k';
    letters[2] = 0;
    bits.ready = 1;
    bits.mode = 5;
    bits.delta = -3;
    bits.wide = 100;
    both.word = 0x1234;
    result = f(&first, 1000, 3);                // @call_f
    result = f(&last, 2000, 4);                 // @call_f_again
    beep();                                     // @call_beep
    result = factorial(4);                      // @call_factorial
    total = mix(200, -1000);
    total += negate(0x12345678) >> 16;          // @call_negate
    count();
    count();
    {
        volatile int inner = 77;
        total += inner;                         // @inner
    }
    hide();
    dawdle();
    window_bank = 0x41;
    *window = 'A';
    window_bank = 0x42;                         // @first_bank
    *window = 'B';
    total = chosen(secret);                     // @second_bank
    total += result;                            // @end
}
"""

OTHER = """\
static int secret = 9;

int scale(int n) {
    return n * secret;                          // @scale
}
"""

BEEP = """\
        .module beep
        .area _CODE
_beep:: ld a, #7                ; @beep
        ret                     ; @beeped
"""

SOURCES = {"card.c": MAIN, "other.c": OTHER, "beep.s": BEEP}


@functools.cache
def build():
    """Every file of the built card, by name. SDCC is slow, so it runs once for all the tests."""
    start_up = (harness.SOURCE / "examples" / "nc100-c" / "crt0.s").read_text()
    with tempfile.TemporaryDirectory(prefix="z80dbg-") as folder:
        for name, text in {**SOURCES, "crt0.s": start_up}.items():
            Path(folder, name).write_text(text)
        for command in ("sdasz80 -plosw crt0.rel crt0.s",
                        "sdasz80 -plosw beep.rel beep.s",
                        "sdcc -mz80 --debug -c card.c",
                        "sdcc -mz80 --debug -c other.c",
                        "sdcc -mz80 --debug --no-std-crt0 --code-loc 0xC220 --data-loc 0xA000"
                        " -o card.ihx crt0.rel card.rel beep.rel other.rel"):
            subprocess.run(command.split(), cwd=folder, check=True, timeout=harness.PATIENCE)
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def place(name):
    """The file and number of the line that ends with @name."""
    [found] = [f"{file}:{number}" for file, text in SOURCES.items()
               for number, line in enumerate(text.splitlines(), 1) if line.endswith(f" @{name}")]
    return found


class CardTest(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        for name, contents in build().items():
            self.write(name, contents)
        self.serve_to_gdb("card.ihx", "--machine", "nc100")

    def assert_stops_at(self, command, name):
        output = self.gdb(command)
        self.assertRegex(output, rf" @{name}\n(Value returned has type.*\n)?\Z")
        return output

    def run_to(self, name):
        self.gdb(f"tbreak {place(name)}")
        return self.assert_stops_at("continue", name)

    def assert_prints(self, expression, text):
        """An ADDRESS in the text stands for any."""
        output = re.sub(r"^\$\d+ = ", "", self.gdb(f"print {expression}"))
        pattern = re.escape(text).replace("ADDRESS", "0x[0-9a-f]{4}( <[^>]+>)?")
        self.assertRegex(output, rf"\A{pattern}\n\Z")


class Data(CardTest):
    def test_types(self):
        self.run_to("call_f")
        for expression, text in {
            "s": "{tag = 115 's', a = {1, -2, 300}, area = 100000}",
            "s.a[2]": "300",
            "bits": "{ready = 1, mode = 5, delta = -3, wide = 100}",
            "/x both": "{word = 0x1234, bytes = {0x34, 0x12}}",
            "ratio": "1.5",
            "/d grid": "{{1, 2, 3}, {4, 5, 6}}",
            "greeting": 'ADDRESS "hello"',
            "*first.next": "{value = 20, next = 0x0}",
            "chosen": f"(int (*)()) {self.gdb.value('&scale'):#x} <scale>",
            "first.next == &last": "1",
            "sizeof total": "2",
            "*(short *)&s.area": str(100000 - 2 * 65536),
            "sizeof s.area": "4",
            "sizeof first": "4",
            "sizeof chosen": "2",
        }.items():
            with self.subTest(expression):
                self.assert_prints(expression, text)

    def test_statics_belong_to_their_file_or_function(self):
        self.run_to("counted")
        self.assert_prints("/d calls", "1")
        self.assert_prints("secret", "7")
        self.assert_prints("'other.c'::secret", "9")
        self.run_to("scale")
        self.assert_prints("secret", "9")
        self.assert_prints("'card.c'::secret", "7")
        self.assert_prints("/d count::calls", "2")

    def test_inner_block(self):
        self.run_to("inner")
        self.assert_prints("inner", "77")
        self.run_to("end")
        self.assert_prints("result", "24")
        self.assertNotIn(" = 77", self.gdb("print inner"))

    def test_hidden_name_never_has_the_other_value(self):
        for name, value in (("hidden", 2), ("unhidden", 1)):
            self.run_to(name)
            self.assertRegex(self.gdb("print name"), rf"= ({value}|<optimized out>)\n")

    def test_pointer_follows_what_is_mapped(self):
        self.run_to("first_bank")
        self.assert_prints("*window", "65 'A'")
        self.run_to("second_bank")
        self.assert_prints("*window", "66 'B'")

    def test_set_variables_in_memory(self):
        self.run_to("add_total")
        for assignment in ("sum = 40", "total = 2", "bits.mode = 2", "ratio = 0.25"):
            self.assertEqual(self.gdb(f"set var {assignment}"), "")
        self.assert_stops_at("next", "f_return")
        self.assert_prints("total", "42")
        self.assert_prints("bits", "{ready = 1, mode = 2, delta = -3, wide = 100}")
        self.assert_prints("ratio", "0.25")

    def test_set_variables_in_registers(self):
        self.gdb("break *mix")
        self.assertRegex(self.gdb("continue"), r"mix \(small=200 '.*', large=-1000\)")
        self.assertEqual(self.gdb("set var small = 3") + self.gdb("set var large = 500"), "")
        self.assertEqual((self.gdb.value("$a"), self.gdb.value("$de")), (3, 500))
        self.run_to("call_negate")
        self.assert_prints("total", "503")

    def test_long_in_two_pairs(self):
        self.gdb("break *negate if wide == 0x12345678")
        self.assertIn(f"negate (wide={0x12345678})", self.gdb("continue"))

    def test_watch_a_global(self):
        self.run_to("main")
        self.assertIn("Hardware watchpoint", self.gdb("watch total"))
        self.assertIn("Old value = 0\n", self.gdb("continue"))
        self.gdb("delete")
        self.run_to("call_f_again")
        self.assert_prints("total", "1013")

    def test_watch_through_a_pointer(self):
        self.run_to("f")
        self.assertIn("Hardware access", self.gdb("awatch -location p->value"))
        self.assertIn("Value = 10\n", self.gdb("continue"))

    def test_watch_a_local(self):
        self.run_to("add_third")
        self.assertIn("Hardware watchpoint", self.gdb("watch sum"))
        self.assertIn("Old value = 1010\nNew value = 1013\n", self.gdb("continue"))
        self.assertIn("left the block", self.gdb("continue"))


class Running(CardTest):
    def test_break_on_a_function_stops_after_its_prologue(self):
        self.gdb("break f")
        self.assertRegex(self.assert_stops_at("continue", "f"),
                         r"Breakpoint 1, f \(p=0xa\w+ <_?first>, extra=1000, third=3 ")
        self.assert_prints("*p", "{value = 10, next = ADDRESS}")
        self.assert_stops_at("next", "add_value")
        self.assert_stops_at("next", "add_third")
        self.assertEqual(self.gdb("info locals"), "sum = 1010\n")

    def test_conditions_on_parameters(self):
        self.gdb("break f if third == 4 && p->value == 20")
        self.assertIn("extra=2000", self.gdb("continue"))
        self.gdb("break *mix if small == 201")
        self.gdb("break *mix if small == 200")
        self.assertIn("Breakpoint 3, mix", self.gdb("continue"))

    def test_next_passes_over_calls(self):
        self.run_to("call_f")
        self.assert_stops_at("next", "call_f_again")
        self.assert_prints("result", "1013")

    def test_step_into_a_function(self):
        self.run_to("call_f")
        self.assertRegex(self.gdb("step"), r"f \(p=0xa\w+ <_?first>, extra=1000, third=3 ")

    def test_locals_of_the_caller(self):
        self.run_to("add_value")
        self.assertEqual(self.gdb.backtrace(), ["f", "main", "start"])
        self.assert_stops_at("up", "call_f")
        self.assertCountEqual(self.gdb("info locals").splitlines(),
                              ["result = 5", 'letters = "ok"'])
        self.assert_prints("$ebx", "<not saved>")

    def test_finish_prints_no_wrong_value(self):
        self.run_to("add_value")
        output = self.assert_stops_at("finish", "call_f")
        self.assertNotIn("Value returned is", output)
        self.assertEqual(self.gdb.value("$de"), 1013)

    def test_gdb_refuses_to_call_functions(self):
        self.run_to("call_f")
        self.assertIn("calling convention", self.gdb("print scale(2)"))
        self.assertIn("calling convention", self.gdb("print chosen(2)"))

    def test_step_into_assembly_and_back(self):
        self.run_to("call_beep")
        self.assert_stops_at("step", "beep")
        self.assertEqual(self.gdb.backtrace()[1:], ["main", "start"])
        self.assert_stops_at("step", "beeped")
        self.assert_stops_at("step", "call_factorial")

    def test_recursion(self):
        self.run_to("bottom")
        self.assertEqual(self.gdb.backtrace(), ["factorial"] * 4 + ["main", "start"])
        for depth in range(1, 4):
            self.assert_stops_at("up", "recurse")
            self.assert_prints("mine", str(depth + 1))
            self.assertRegex(self.gdb("print n"), rf"= ({depth + 1}|<optimized out>)\n")

    def test_arguments_are_right_or_unavailable_at_every_instruction(self):
        self.gdb("break *f")
        self.gdb("continue")
        expected = {"p": self.gdb.value("&first"), "extra": 1000, "third": 3}
        while self.gdb.backtrace()[0] == "f":
            for name, value in expected.items():
                self.assertRegex(self.gdb(f"print/x {name}"), rf"= ({value:#x}|<optimized out>)\n")
            self.gdb("stepi")

    def test_interrupt_where_a_local_has_just_left_the_stack(self):
        self.gdb("tbreak dawdle")
        self.gdb("continue")
        self.assertEqual(self.gdb("set $iff1 = 0"), "")  # The timer's interrupt now has to wait.
        self.run_to("dawdled")
        self.assert_prints("rounds", "5000")
        while self.gdb("print rounds").endswith("= 5000\n"):
            self.gdb("stepi")
        self.gdb("set $iff1 = 1")
        self.gdb("break *0x38")
        self.gdb("continue")
        self.assertIn("<signal handler called>", self.gdb("backtrace"))
        self.gdb("frame function dawdle")
        self.assert_prints("rounds", "<optimized out>")
