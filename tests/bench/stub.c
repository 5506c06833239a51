#include "tests/bench/stub.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/bench/bench.h"
#include "tests/bench/workload.h"

extern char **environ;

enum { CHUNK = 4096, CONNECT_TRIES = 600, TRAILER_SIZE = 3, ROM_SIZE = 0x40000, ROM_IMAGE = 0x100 };

static struct sockaddr_in loopback(unsigned port) {
    return (struct sockaddr_in){.sin_family = AF_INET,
                                .sin_port = htons((uint16_t)port),
                                .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static unsigned free_port(void) {
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    int probe = socket(AF_INET, SOCK_STREAM, 0);
    if (probe < 0 || bind(probe, (struct sockaddr *)&address, size) != 0 ||
        getsockname(probe, (struct sockaddr *)&address, &size) != 0)
        bench_fail("cannot find a free port");
    close(probe);
    return ntohs(address.sin_port);
}

static void connect_to(Stub *stub, unsigned port) {
    struct sockaddr_in address = loopback(port);
    for (int i = 0; i < CONNECT_TRIES && waitpid(stub->process, NULL, WNOHANG) == 0; i++) {
        stub->socket = socket(AF_INET, SOCK_STREAM, 0);
        if (stub->socket < 0)
            break;
        if (connect(stub->socket, (struct sockaddr *)&address, sizeof address) == 0 &&
            setsockopt(stub->socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) == 0)
            return;
        close(stub->socket);
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    }
    bench_fail("the stub does not listen; see stub.log in the scratch folder");
}

// `output` becomes the child's standard output.
static pid_t spawn(const char *const arguments[], int output) {
    posix_spawn_file_actions_t actions;
    pid_t child;
    if (posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "stub.log", O_WRONLY | O_CREAT,
                                         S_IRUSR | S_IWUSR) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ) != 0)
        bench_fail("%s cannot be started", arguments[0]);
    posix_spawn_file_actions_destroy(&actions);
    return child;
}

// Returns once the ready line has come, with the first `count` gdb ports in it.
static pid_t start_server(const char *const arguments[], unsigned *ports, size_t count) {
    int ends[2];
    if (pipe(ends) != 0)
        bench_fail("cannot make a pipe");
    pid_t process = spawn(arguments, ends[1]);
    close(ends[1]);
    Buffer ready = {0};
    char chunk[CHUNK];
    for (ssize_t size;
         !strchr(buffer_text(&ready), '\n') && (size = read(ends[0], chunk, sizeof chunk)) > 0;)
        buffer_append(&ready, chunk, (size_t)size);
    close(ends[0]);
    const char *at = buffer_text(&ready);
    for (size_t i = 0; i < count; i++) {
        at = strstr(at, "\"gdb\":");
        if (!at)
            bench_fail("z80dbg printed no ready line; see stub.log in the scratch folder");
        at += strlen("\"gdb\":");
        ports[i] = (unsigned)strtoul(at, NULL, 10);
    }
    buffer_free(&ready);
    return process;
}

pid_t stub_start_daemon(const char *config, unsigned *ports, size_t count) {
    return start_server((const char *const[]){BENCH_Z80DBG, "serve", "--config", config, NULL},
                        ports, count);
}

Stub stub_join(pid_t daemon, unsigned port) {
    Stub stub = {.process = daemon};
    connect_to(&stub, port);
    stub_request(&stub, "T", "?");
    return stub;
}

Stub stub_start_z80dbg(const char *machine, const char *history) {
    unsigned port;
    double start = bench_now();
    pid_t process =
        start_server((const char *const[]){BENCH_Z80DBG, "serve", WORKLOAD_FILE, "--machine",
                                           machine, "--load-at", WORKLOAD_START_TEXT, "--gdb", "0",
                                           "--speed", "max", "--history", history, NULL},
                     &port, 1);
    double seconds = bench_now() - start;
    Stub stub = stub_join(process, port);
    stub.start_seconds = seconds;
    return stub;
}

static void write_rom(const Buffer *image) {
    static const uint8_t boot[] = {
        0x3e, 0x41, 0xd3, 0x11, // ld a, ram 1; out (mmu1), a
        0x3e, 0x42, 0xd3, 0x12, // ld a, ram 2; out (mmu2), a
        0x21, 0x00, 0x01,       // ld hl, ROM_IMAGE
        0x11, 0x00, 0x40,       // ld de, WORKLOAD_START
        0x01, 0x00, 0x20,       // ld bc, 8K
        0xed, 0xb0,             // ldir
        0xc3, 0x00, 0x40,       // jp WORKLOAD_START
    };
    Buffer rom = {0};
    uint8_t *bytes = buffer_extend(&rom, ROM_SIZE);
    if (!bytes || mkdir("nc100", S_IRWXU) != 0)
        bench_fail("cannot make a ROM for MAME");
    memset(bytes, 0, ROM_SIZE);
    memcpy(bytes, boot, sizeof boot);
    memcpy(bytes + ROM_IMAGE, image->bytes, image->size);
    bench_write("nc100/nc100a.rom", &rom);
    bench_write("nc100/nc100.rom", &rom);
    buffer_free(&rom);
}

Stub stub_start_mame(const Buffer *image) {
    static const char debian_mame[] = "/usr/games/mame"; // Seldom on the PATH.
    write_rom(image);
    unsigned port = free_port();
    Buffer port_text = {0};
    buffer_printf(&port_text, "%u", port);
    Stub stub = {
        .process =
            spawn((const char *const[]){access(debian_mame, X_OK) == 0 ? debian_mame : "mame",
                                        "nc100", "-noreadconfig", "-rompath", ".", "-video", "none",
                                        "-sound", "none", "-nothrottle", "-debug", "-debugger",
                                        "gdbstub", "-debugger_port", buffer_text(&port_text), NULL},
                  STDERR_FILENO)};
    buffer_free(&port_text);
    connect_to(&stub, port);
    // MAME gives no registers until its description has been read.
    stub_request(&stub, "", "qXfer:features:read:target.xml:0,fff");
    stub_point(&stub, "Z0", WORKLOAD_START, "");
    stub_run_to(&stub, "c", WORKLOAD_START);
    stub_point(&stub, "z0", WORKLOAD_START, "");
    return stub;
}

void stub_end(Stub *stub) {
    kill(stub->process, SIGKILL);
    waitpid(stub->process, NULL, 0);
    stub_leave(stub);
}

void stub_leave(Stub *stub) {
    close(stub->socket);
    buffer_free(&stub->packet);
    buffer_free(&stub->input);
    buffer_free(&stub->reply);
}

static void receive(Stub *stub) {
    const char *text = buffer_text(&stub->input), *start, *end;
    while (!(start = strchr(text, '$')) || !(end = strchr(start, '#')) ||
           strlen(end) < TRAILER_SIZE) {
        char chunk[CHUNK];
        ssize_t count = read(stub->socket, chunk, sizeof chunk);
        if (count <= 0)
            bench_fail("the stub hung up after %s", buffer_text(&stub->packet));
        buffer_append(&stub->input, chunk, (size_t)count);
        text = buffer_text(&stub->input);
    }
    buffer_clear(&stub->reply);
    buffer_append(&stub->reply, start + 1, (size_t)(end - start - 1));
    buffer_drop_front(&stub->input, (size_t)(end - text) + TRAILER_SIZE);
}

static bool is_console_output(const char *reply) {
    return reply[0] == 'O' && isxdigit((unsigned char)reply[1]);
}

// The last reply's acknowledgement travels with the next packet.
static void send_packet(Stub *stub, const char *packet) {
    uint8_t sum = 0;
    for (const char *c = packet; *c; c++)
        sum += (uint8_t)*c;
    buffer_clear(&stub->packet);
    buffer_printf(&stub->packet, "+$%s#%02x", packet, sum);
    if (write(stub->socket, stub->packet.bytes, stub->packet.size) != (ssize_t)stub->packet.size)
        bench_fail("cannot send %s", packet);
}

double stub_request(Stub *stub, const char *expected, const char *packet) {
    double start = bench_now();
    send_packet(stub, packet);
    do
        receive(stub);
    while (is_console_output(buffer_text(&stub->reply)));
    double seconds = bench_now() - start;
    if (strncmp(buffer_text(&stub->reply), expected, strlen(expected)) != 0) {
        kill(stub->process, SIGKILL);
        bench_fail("%s was answered '%s', not %s", packet, buffer_text(&stub->reply), expected);
    }
    return seconds;
}

void stub_resume(Stub *stub) {
    send_packet(stub, "c");
}

double stub_interrupt(Stub *stub) {
    double start = bench_now();
    if (write(stub->socket, "\x03", 1) != 1)
        bench_fail("cannot send Ctrl-C");
    receive(stub);
    double seconds = bench_now() - start;
    if (strncmp(buffer_text(&stub->reply), "T02", strlen("T02")) != 0) {
        kill(stub->process, SIGKILL);
        bench_fail("Ctrl-C was answered '%s'", buffer_text(&stub->reply));
    }
    return seconds;
}

void stub_point(Stub *stub, const char *kind, unsigned address, const char *suffix) {
    Buffer packet = {0};
    buffer_printf(&packet, "%s,%x,1%s", kind, address, suffix);
    stub_request(stub, "OK", buffer_text(&packet));
    buffer_free(&packet);
}

double stub_run_to(Stub *stub, const char *packet, unsigned address) {
    double seconds = stub_request(stub, "T", packet);
    Buffer expected = {0};
    buffer_printf(&expected, "%02x%02x", (uint8_t)address, address >> 8);
    stub_request(stub, buffer_text(&expected), "pb");
    buffer_free(&expected);
    return seconds;
}

uint64_t stub_cycles(Stub *stub) {
    send_packet(stub, "qRcmd,6379636c6573"); // monitor cycles
    receive(stub);
    const char *hex = buffer_text(&stub->reply);
    bool more = is_console_output(hex), found = false;
    uint64_t cycles = 0;
    for (hex += more; hex[0] && hex[1]; hex += 2) {
        int c = (int)strtol((char[]){hex[0], hex[1], 0}, NULL, 16);
        if (isdigit(c)) {
            cycles = cycles * 10 + (unsigned)(c - '0');
            found = true;
        } else if (found && c != ',') {
            break;
        }
    }
    while (is_console_output(buffer_text(&stub->reply)))
        receive(stub);
    return cycles;
}
