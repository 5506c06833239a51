#include "machines/nc/firmware/files.h"

#include "machines/nc/firmware/file_folder.h"
#include "machines/nc/firmware/routine.h"

void nc_files_init(Machine *machine) {
    (void)machine;
}

bool nc_files_save(const Machine *machine, const Saver *saver, Error *error) {
    return nc_folder_save(machine, saver, error);
}

const NcEntry nc_files_entries[] = {
    {"fclose", 0xB890, NULL, NULL, "", "", ""},
    {"ferase", 0xB893, NULL, NULL, "", "", ""},
    {"finblock", 0xB896, NULL, NULL, "", "", ""},
    {"finchar", 0xB899, NULL, NULL, "", "", ""},
    {"findfirst", 0xB89C, NULL, NULL, "", "", ""},
    {"findnext", 0xB89F, NULL, NULL, "", "", ""},
    {"fopenin", 0xB8A2, NULL, NULL, "", "", ""},
    {"fopenout", 0xB8A5, NULL, NULL, "", "", ""},
    {"fopenup", 0xB8A8, NULL, NULL, "", "", ""},
    {"foutblock", 0xB8AB, NULL, NULL, "", "", ""},
    {"foutchar", 0xB8AE, NULL, NULL, "", "", ""},
    {"frename", 0xB8B1, NULL, NULL, "", "", ""},
    {"fseek", 0xB8B4, NULL, NULL, "", "", ""},
    {"fsize", 0xB8B7, NULL, NULL, "", "", ""},
    {"fsizehandle", 0xB8BA, NULL, NULL, "", "", ""},
    {"ftell", 0xB8BD, NULL, NULL, "", "", ""},
    {"ftesteof", 0xB8C0, NULL, NULL, "", "", ""},
    {"selectfile", 0xB8C3, NULL, NULL, "", "", ""},
    {"setdta", 0xB8C6, NULL, NULL, "", "", ""},
    {"fdatestamp", 0xB8C9, NULL, NULL, "", "", ""},
    {"fsetattr", 0xB8CC, NULL, NULL, "", "", ""},
    {"fgetattr", 0xB8CF, NULL, NULL, "", "", ""},
    {"fnoisy", 0xB917, NULL, NULL, "", "", ""},
    {"fquiet", 0xB91A, NULL, NULL, "", "", ""},
    {0},
};
