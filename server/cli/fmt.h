#pragma once

#include <filesystem>
#include <vector>

namespace hindsight::cli {

struct FmtOptions {
  /// Rule files, or folders of them.
  std::vector<std::filesystem::path> specs;
  /// Change nothing, and name the files that would change.
  bool check = false;
};

/// `hindsight fmt`. Returns the exit status: 1 if a file had to be left alone or, with `check`, would change.
/// Throws `InputError`.
int format_files(const FmtOptions& options);

}  // namespace hindsight::cli
