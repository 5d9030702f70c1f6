#pragma once

#include <filesystem>
#include <optional>

#include "report/report.h"
#include "workspace/configuration.h"
#include "workspace/folders.h"

namespace hindsight::cli {

enum class Format { Text, Json, Sarif, Html, Baseline };

struct OutputOptions {
  /// None: by the name of `file`, or else `usual_format`.
  std::optional<Format> format;
  Format usual_format = Format::Text;
  /// None: standard output.
  std::optional<std::filesystem::path> file;
  bool verbose = false;
  /// As in `report::SarifStyle`.
  bool omit_accepted = false;
  /// As in `report::TextStyle`.
  bool every_alarm = false;
  /// Only alarms of this likelihood or a better one fail the run. None: every alarm and every unknown does.
  std::optional<engine::Likelihood> fail_on;
};

/// The files and folders that a run reads.
struct Inputs {
  workspace::Paths paths;
  /// The one input that a run may write again.
  std::optional<std::filesystem::path> baseline;
  /// As in `report::TextStyle`.
  std::filesystem::path base;
};

/// `file` is the one that the configuration was read from, if that is not the project's own.
Inputs inputs_of(const workspace::Configuration& configuration, const std::optional<std::filesystem::path>& file);

/// Makes the file's folder. Throws `InputError` now if writing the file would fail after a long run, or would destroy
/// source, rules or an input.
void prepare_output(const OutputOptions& options, const Inputs& inputs);

/// Writes the report and returns the exit status that it calls for.
int deliver(const report::Report& report, const OutputOptions& options, const Inputs& inputs);

}  // namespace hindsight::cli
