#pragma once

#include <optional>
#include <string>

#include "cli/run.h"

namespace hindsight::cli {

struct VerifyOptions : RunOptions {
  /// Both are `FILE:LINE`.
  std::optional<std::string> at;
  std::optional<std::string> reach;
  /// `I/N`.
  std::optional<std::string> shard;
};

/// `hindsight verify`. Ends the process once the report is written. Throws `InputError`.
[[noreturn]] int verify(const VerifyOptions& options);

}  // namespace hindsight::cli
