#include "cli/commands.h"

// Read by jemalloc. Page faults are a large part of a load, and huge pages have 512 times fewer. Memory that
// is freed is kept for a while, since each phase allocates about what the last one freed.
extern "C" const char* const malloc_conf = "thp:always,metadata_thp:disabled,oversize_threshold:0";

int main(int count, char** words) { return stoa::cli::run_command_line(count, words); }
