// The one file that a client can read: an ELF image of the program, made when it is opened.
// No packet reaches the host's files.
#pragma once

#include "rsp/state.h"

PacketHandler handle_read_file_name; // qXfer:exec-file:read:[PROCESS]:OFFSET,LENGTH
PacketHandler handle_file_open;      // vFile:open:HEX_PATH,FLAGS,MODE
PacketHandler handle_file_read;      // vFile:pread:FILE,COUNT,OFFSET
PacketHandler handle_file_status;    // vFile:fstat:FILE
PacketHandler handle_file_close;     // vFile:close:FILE

void files_append_image_path(const RspSession *session, Buffer *path);
bool files_is_image_path(const RspSession *session, const Buffer *path);
bool files_build_image(const RspSession *session, Buffer *image);
