#include "server/wav_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/little_endian.h"
#include "machines/speaker.h"
#include "server/log.h"

enum {
    CHUNK_HEADER_SIZE = 8,
    FORMAT_SIZE = 16,
    FORMAT_PCM = 1,
    MONO = 1,
};

// Where each field of the header is.
enum {
    AT_RIFF_SIZE = 4,
    AT_WAVE = 8,
    AT_FORMAT_SIZE = 16,
    AT_FORMAT = 20,
    AT_CHANNELS = 22,
    AT_RATE = 24,
    AT_BYTE_RATE = 28,
    AT_FRAME_SIZE = 32,
    AT_BITS = 34,
    AT_DATA = 36,
    AT_DATA_SIZE = 40,
    HEADER_SIZE = 44,
};

// Many players take the sizes as signed.
enum { MAX_DATA_SIZE = (INT32_MAX - HEADER_SIZE) / SPEAKER_SAMPLE_SIZE * SPEAKER_SAMPLE_SIZE };

static void put_tag(uint8_t *at, const char *tag) {
    while (*tag)
        *at++ = (uint8_t)*tag++;
}

static void make_header(uint8_t header[HEADER_SIZE], uint32_t data_size) {
    put_tag(header, "RIFF");
    write_le32(header + AT_RIFF_SIZE, HEADER_SIZE - CHUNK_HEADER_SIZE + data_size);
    put_tag(header + AT_WAVE, "WAVEfmt ");
    write_le32(header + AT_FORMAT_SIZE, FORMAT_SIZE);
    write_le16(header + AT_FORMAT, FORMAT_PCM);
    write_le16(header + AT_CHANNELS, MONO);
    write_le32(header + AT_RATE, SPEAKER_RATE);
    write_le32(header + AT_BYTE_RATE, SPEAKER_RATE * SPEAKER_SAMPLE_SIZE);
    write_le16(header + AT_FRAME_SIZE, SPEAKER_SAMPLE_SIZE);
    write_le16(header + AT_BITS, SPEAKER_SAMPLE_SIZE * CHAR_BIT);
    put_tag(header + AT_DATA, "data");
    write_le32(header + AT_DATA_SIZE, data_size);
}

bool wav_file_open(WavFile *wav, const char *path, Error *error) {
    struct stat status;
    uint8_t header[HEADER_SIZE];
    if (!output_file_open(&wav->output, path, error))
        return false;
    // O_APPEND goes, because it would send each new header to the end.
    if (fstat(wav->output.file, &status) != 0 || fcntl(wav->output.file, F_SETFL, O_NONBLOCK) != 0)
        return FAIL(error, "%s: cannot write: %s", path, strerror(errno));
    wav->is_plain_file = S_ISREG(status.st_mode);
    make_header(header, wav->is_plain_file ? 0 : MAX_DATA_SIZE);
    output_file_write(&wav->output, header, sizeof header);
    return true;
}

// It asks the file for its length, since a full disk may have cut the last write short.
static bool update_header(const WavFile *wav) {
    uint8_t header[HEADER_SIZE];
    off_t size = lseek(wav->output.file, 0, SEEK_CUR) - HEADER_SIZE;
    if (size < 0)
        return false;
    make_header(header, (uint32_t)(size - size % SPEAKER_SAMPLE_SIZE));
    return pwrite(wav->output.file, header, sizeof header, 0) == HEADER_SIZE;
}

static void give_up(WavFile *wav, const char *reason) {
    if (!wav->output.failed)
        log_line("%s: cannot write: %s", wav->output.name, reason);
    wav->output.failed = true;
}

void wav_file_write(WavFile *wav, const uint8_t *samples, size_t size) {
    if (!wav->output.name || wav->output.failed)
        return;
    size_t taken = MIN(size, MAX_DATA_SIZE - wav->data_size);
    output_file_write(&wav->output, samples, taken);
    wav->data_size += (uint32_t)taken;
    if (wav->is_plain_file && !update_header(wav))
        give_up(wav, strerror(errno));
    if (taken < size)
        give_up(wav, "a WAV file holds no more than 2 GiB; the rest of the sound is left out");
}

bool wav_file_close(WavFile *wav) {
    return output_file_close(&wav->output);
}
