#pragma once

#include <filesystem>
#include <optional>

#include "workspace/configuration.h"

namespace hindsight::cli {

/// The options that have a key in `hindsight.toml`.
struct ProjectOptions {
  std::optional<std::filesystem::path> configuration_file;
  /// What the command line gave. Its `timeout` is not used, since it cannot say that none was given.
  workspace::Configuration given;
  std::optional<double> timeout;
  bool no_baseline = false;
};

/// The project's configuration, overridden by the options, with the rest discovered. `--spec` and `--disable`
/// add to the file's lists; every other option replaces its key. Throws `InputError`.
workspace::Configuration configure(const ProjectOptions& options);

}  // namespace hindsight::cli
