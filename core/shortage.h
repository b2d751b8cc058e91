#pragma once

namespace stoa {

// Throws while a MemoryShortage is on its way to its handler. A shortage can leave a thread's own buffers
// half grown, and that thread goes on with the tasks of other loops. So call this before a task, and after a
// wait.
void stop_if_short_of_memory();

}  // namespace stoa
