#pragma once

// What to verify and how, as `hindsight.toml` and the command line both say it.

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/outcome.h"
#include "support/error.h"

namespace hindsight::workspace {

inline constexpr const char* kConfigurationFile = "hindsight.toml";
/// The largest budget for one assertion.
inline constexpr std::chrono::duration<double> kLongestTimeout = std::chrono::hours(24 * 7);

constexpr bool is_valid_timeout(std::chrono::duration<double> timeout) {
  return timeout.count() > 0 && timeout.count() <= kLongestTimeout.count();
}

/// A `[[suppress]]` table. It accepts the findings that match every one of its selectors that is not empty.
struct Suppression {
  std::string fingerprint;
  std::string check;
  /// The end of a location's file, in whole path components.
  std::string file;
  /// A method, or a class or package that holds it.
  std::string method;
  std::string reason;

  friend bool operator==(const Suppression&, const Suppression&) = default;
};

/// Every path is absolute or relative to the working directory.
struct Configuration {
  /// The project's folder: where `hindsight.toml` is, or would be.
  std::filesystem::path root;

  std::vector<std::filesystem::path> app;
  std::optional<std::filesystem::path> mapping;
  std::vector<std::filesystem::path> framework;
  std::vector<std::string> packages;
  std::vector<std::filesystem::path> sources;

  std::vector<std::filesystem::path> specs;
  bool default_specs = true;
  /// As `spec::Sources::disabled`.
  std::vector<std::string> disabled;
  std::vector<std::string> checks;
  std::chrono::duration<double> timeout{10.0};
  /// Unless the user gave one, it stands for an amount of work, whatever the clock says.
  bool is_timed = false;

  /// The least likelihood of an alarm that fails the run. `any` is `Doubtful`; none was asked for if it is empty.
  std::optional<engine::Likelihood> fail_on;
  std::optional<std::filesystem::path> baseline;
  std::vector<Suppression> suppressions;

  /// Where the file may have been misread, as `file:line:column: problem`.
  std::vector<std::string> warnings;

  friend bool operator==(const Configuration&, const Configuration&) = default;
};

/// A fault at one place in `hindsight.toml`. `what()` is `file:line:column: problem`.
class ConfigurationError : public InputError {
 public:
  ConfigurationError(const std::filesystem::path& file, int line, int column, const std::string& problem);

  /// Both count from 1, the column in code points.
  int line() const { return line_; }
  int column() const { return column_; }
  const std::string& problem() const { return problem_; }

 private:
  int line_;
  int column_;
  std::string problem_;
};

/// Decodes and parses the `text` of `file`, whose folder is the root. Touches no file. Throws `ConfigurationError`.
Configuration parse_configuration(std::string_view text, const std::filesystem::path& file);

/// Throws `InputError`.
Configuration read_configuration(const std::filesystem::path& file);

/// The `hindsight.toml` in `folder`, or the defaults if there is none. Throws `InputError`.
Configuration configuration_of(const std::filesystem::path& folder);

}  // namespace hindsight::workspace
