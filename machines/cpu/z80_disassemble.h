// Z80 machine code as text: Zilog mnemonics in lower case, numbers as 0x1f.
#pragma once

#include "machines/cpu/cpu.h"

void z80_disassemble(const uint8_t bytes[MAX_INSTRUCTION_LENGTH], uint16_t address,
                     Instruction *instruction);
