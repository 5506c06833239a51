// What start.s calls. It returns the workload's checksum.
#pragma once

unsigned workload(void);
