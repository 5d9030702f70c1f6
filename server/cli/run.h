#pragma once

// The steps that `verify` and `explain` share, from the options to the report.

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "cli/output.h"
#include "cli/progress.h"
#include "cli/project_options.h"
#include "engine/verify.h"
#include "workspace/aligned_sources.h"
#include "workspace/loading.h"

namespace hindsight::cli {

struct RunOptions {
  ProjectOptions project;
  OutputOptions output;
  /// Files that the command reads besides, and so must not write.
  workspace::Paths more_inputs;
  /// 0 means one for each core.
  unsigned jobs = 0;
  bool certify = false;
  engine::Entailment entailment = engine::Entailment::Matching;
  /// A folder for the SMT-LIB scripts of certificates. It implies `certify`.
  std::optional<std::filesystem::path> obligations;
};

/// How much of the app the results are about.
enum class Scope {
  Whole,
  Part,
  Line,   ///< The answer is shown whatever it is.
  Crash,  ///< The same, and no suppression accepts a crash that has happened.
};

/// Sets what fails the run, and has the text show all of that.
void apply_fail_on(std::optional<engine::Likelihood> least, OutputOptions& output);

/// One app under its rules. What is cheap to check is checked before what takes long.
class Run {
 public:
  /// Checks the configuration, the baseline and the output. Throws `InputError`, as `load` does.
  explicit Run(RunOptions options);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  using MoreRules = std::function<std::vector<logic::Rule>(const model::Model&)>;
  /// Reads the app and the rules, and builds the system. Returns the configured checks.
  model::CheckSelection load(const MoreRules& more_rules = {});

  const workspace::Configuration& configuration() const { return configuration_; }
  const workspace::LoadedApp& app() const { return app_; }
  const model::System& system() const { return *system_; }
  workspace::AlignedSources& sources() { return *sources_; }
  ProgressLine& progress() { return progress_; }
  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }

  /// A `workspace::Attempt`.
  workspace::Result attempt(const model::Assertion& assertion, std::chrono::duration<double> budget,
                            const std::stop_token& cancellation, bool seeks_fix = true) const;

  /// Writes the report and ends the process. `signal` is the one that interrupted the run, or 0.
  [[noreturn]] void conclude(std::vector<workspace::Result> results, Scope scope, int signal,
                             const std::optional<report::ShardMark>& shard = {});

 private:
  /// An app that is named on the command line may have been downloaded, or be a part on purpose.
  bool is_built_here() const { return options_.project.given.app.empty(); }
  /// The milliseconds since the last lap.
  double lap();
  OutputOptions output_for(const report::Report& report, Scope scope) const;

  const RunOptions options_;
  const workspace::Configuration configuration_;
  const Inputs inputs_;
  std::optional<report::Report> baseline_;
  ProgressLine progress_;
  report::Timings timings_;
  std::chrono::steady_clock::time_point last_lap_;

  workspace::LoadedApp app_;
  std::optional<workspace::AlignedSources> sources_;
  std::shared_ptr<const model::System> system_;
  std::vector<std::string> warnings_;
  /// Warnings of what the input lacks.
  std::vector<std::string> gaps_;
};

}  // namespace hindsight::cli
