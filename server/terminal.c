#include "server/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static bool make_raw(int file) {
    struct termios mode;
    if (tcgetattr(file, &mode) != 0)
        return false;
    mode.c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON | IXOFF);
    mode.c_oflag &= ~OPOST;
    mode.c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    mode.c_cflag = (mode.c_cflag & ~(CSIZE | PARENB)) | CS8;
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    return tcsetattr(file, TCSANOW, &mode) == 0;
}

int terminal_open(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISCHR(status.st_mode))
        return -1;
    int file = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0 || make_raw(file))
        return file;
    close(file);
    return -1;
}

bool terminal_create(int *master, int *slave, Buffer *path, Error *error) {
    *master = posix_openpt(O_RDWR | O_NOCTTY);
    bool unlocked = *master >= 0 && fcntl(*master, F_SETFD, FD_CLOEXEC) == 0 &&
                    grantpt(*master) == 0 && unlockpt(*master) == 0;
    const char *name = unlocked ? ptsname(*master) : NULL;
    *slave = name ? terminal_open(name) : -1;
    if (*slave < 0) {
        error_format(error, "cannot make a pseudo-terminal: %s", strerror(errno));
        if (*master >= 0)
            close(*master);
        return false;
    }
    buffer_append_text(path, name);
    return true;
}
