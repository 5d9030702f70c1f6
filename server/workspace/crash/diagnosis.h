#pragma once

// Explains a crash that has happened, and so is never "refuted".

#include <string>
#include <vector>

#include "workspace/crash/fix_check.h"
#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

struct Diagnosis {
  /// The alarms whose history ends in this crash, the likeliest first. Failing those, unknowns that say why there is
  /// none. Never empty.
  std::vector<Result> results;
  /// Where the trace and the explanation differ.
  std::vector<std::string> warnings;
  /// That of the first result.
  Crash crash;
};

/// Throws `InputError` if the trace is of another app, or of a build in which nothing here fails like that.
Diagnosis diagnose(const model::System& system, const StackTrace& trace, const Decide& decide);

}  // namespace hindsight::workspace
