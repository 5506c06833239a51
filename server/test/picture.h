// The check of the screen against a PNG. Only colours count, not how the file stores them.
#pragma once

#include "server/test/checks.h"

// When pictures are being updated, a reference that is missing or differs is written instead.
Judge judge_picture;
