// The FAT routines, which walk a file block by block. All their state is in the fat_ variables.
#pragma once

#include "machines/mark2/firmware/routine.h"

Mark2Routine mark2_fat_init, mark2_fat_select_cluster, mark2_fat_next_block, mark2_fat_next_cluster;

// Sets the variables from the boot sector at block sd_block. False if it is unreadable or not FAT.
bool mark2_fat_mount(Machine *machine);
