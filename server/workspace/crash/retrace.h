#pragma once

#include <filesystem>

#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

/// Gives the frames of a shrunk app the names and lines that loading it with this `mapping.txt` gives its code. A trace
/// that a crash reporter has restored already stays as it is. Throws `InputError`.
void retrace(StackTrace& trace, const std::filesystem::path& mapping);

}  // namespace hindsight::workspace
