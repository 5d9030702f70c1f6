#pragma once

#include <filesystem>
#include <optional>

#include "cli/run.h"

namespace hindsight::cli {

struct ExplainOptions : RunOptions {
  /// `-` is standard input.
  std::filesystem::path trace;
  /// A later build.
  workspace::Paths fixed;
  std::optional<std::filesystem::path> fixed_mapping;
};

/// `hindsight explain`. Ends the process once the report is written. Throws `InputError`.
[[noreturn]] int explain(const ExplainOptions& options);

}  // namespace hindsight::cli
