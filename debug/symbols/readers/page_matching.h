// Works out pages for a listing that shows neither them nor offsets, by finding its bytes in the
// loaded image.
#pragma once

#include "debug/symbols/builder.h"

// Sets the page of each line that has PAGE_NOT_GIVEN. The lines come in the listing's order, and
// those at consecutive addresses stay together. Data that is in no page gets PAGE_ELSEWHERE.
void match_pages(const Builder *builder, LineFact *lines, size_t count);
