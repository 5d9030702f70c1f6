#include "cli/verify.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <utility>

#include <fmt/format.h>

#include "cli/interruption.h"
#include "cli/parser.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/rule_inputs.h"
#include "report/baseline.h"
#include "report/compose.h"
#include "report/json.h"
#include "report/placement.h"
#include "spec/parse.h"
#include "support/file_system.h"
#include "support/text.h"
#include "workspace/digest.h"
#include "workspace/loading.h"
#include "workspace/missing_classes.h"
#include "workspace/rule_lints.h"
#include "workspace/schedule.h"

namespace hindsight::cli {
namespace {

/// 0 unless all of `text` is a positive number.
int positive_number(std::string_view text) { return std::max(to_number<int>(text).value_or(0), 0); }

model::CheckSelection::Line parse_at(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  const int line = colon == std::string::npos || colon == 0 ? 0 : positive_number(text.substr(colon + 1));
  if (line == 0) throw InputError(fmt::format("--at expects FILE:LINE, such as Ticker.java:14, not `{}`", text));
  return {.file = std::filesystem::path(text.substr(0, colon)).lexically_normal().string(), .line = line};
}

workspace::Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const workspace::Shard shard{.index = static_cast<std::size_t>(positive_number(text.substr(0, slash))),
                               .count = static_cast<std::size_t>(positive_number(text.substr(slash + 1)))};
  if (slash == std::string::npos || !shard.is_valid()) {
    throw InputError(fmt::format("--shard expects I/N with I from 1 to N, such as 2/4, not `{}`", text));
  }
  return shard;
}

class Stopwatch {
 public:
  /// The milliseconds since the last lap.
  double lap() {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double, std::milli>(now - std::exchange(last_, now)).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// One run, step by step. What is cheap to check is checked before what takes long.
class Verification {
 public:
  explicit Verification(const VerifyOptions& options)
      : options_(options),
        configuration_(configure(options.project)),
        inputs_(inputs_of(configuration_, options.project.configuration_file)) {
    if (options.at) at_ = parse_at(*options.at);
    if (options.shard) shard_ = report::ShardMark{parse_shard(*options.shard)};
    if (configuration_.baseline) baseline_ = report::read_report(*configuration_.baseline);
    prepare_output(options.output, inputs_);
    if (options.obligations) prepare_to_write(*options.obligations / "obligation");
  }

  [[noreturn]] void run() {
    Stopwatch stopwatch;
    load();
    timings_.loading = stopwatch.lap();
    find_assertions();
    timings_.modelling = stopwatch.lap();
    const Interruption interruption;
    std::vector<workspace::Result> results = verify_assertions(interruption.token());
    timings_.verifying = stopwatch.lap();
    progress_.clear();

    const int signal = interruption.signal();
    const report::Report report = write_up(std::move(results), signal != 0);
    const int status = deliver(report, options_.output, inputs_);
    if (reminder_) say("warning: " + *reminder_);
    finish(signal != 0 ? kSignalled + signal : status);
  }

 private:
  /// An app that is named on the command line may have been downloaded, or be a part on purpose.
  bool is_built_here() const { return options_.project.given.app.empty(); }

  void load() {
    progress_.show("Loading");
    auto parsing = std::async([&] { return spec::analyze(workspace::rule_sources(configuration_)); });
    app_ = workspace::load_app(configuration_);
    sources_.emplace(configuration_, app_);
    analysis_ = parsing.get();
    progress_.clear();
    require_valid_rules(analysis_.loaded);
    if (auto off = workspace::disabled_rules_warning(analysis_.loaded.disabled)) warnings_.push_back(std::move(*off));
  }

  void take_rules(const model::Model& app_model) {
    spec::ParseCache cache;
    const spec::Typos typos = workspace::find_typos(analysis_, spec::Catalog(app_.app), &app_model, cache);
    for (const spec::Diagnostic& typo : typos.warnings) {
      const std::size_t line = LineIndex(analysis_.find(typo.file)->syntax->text).line_at(typo.range.begin) + 1;
      warnings_.push_back(
          fmt::format("{}:{}: {}", std::filesystem::path(typo.file).filename().string(), line, typo.message));
    }
    rules_ = std::make_shared<const logic::Specification>(typos.remove_from(std::move(analysis_.loaded.rules)));
  }

  void find_assertions() {
    model::CheckSelection selection = workspace::select_checks(configuration_, analysis_.loaded.rules);
    if (at_) selection.at = sources_->as_compiled(*at_);
    progress_.show("Modelling the app");
    const auto app_model =
        workspace::build_model(app_, spec::conventions_in(analysis_.loaded.rules, configuration_.disabled));
    gaps_ = workspace::check_completeness(configuration_, app_, *app_model, is_built_here());
    take_rules(*app_model);
    system_ = model::build_system(app_model, rules_);
    assertions_ = model::find_assertions(*system_, selection);
    if (at_ && assertions_.empty()) {
      throw InputError(fmt::format(
          "nothing to verify at {}:{}: no app code that can fail is on that line. Check the file's name, and that the "
          "app was built from this version of it, with line numbers",
          at_->file, at_->line));
    }
    if (!shard_) return;
    shard_->run = workspace::digest_run(app_, *rules_, assertions_, HINDSIGHT_VERSION);
    assertions_ = workspace::take_shard(assertions_, *shard_);
  }

  std::vector<workspace::Result> verify_assertions(const std::stop_token& cancellation) {
    const auto attempt = [&](const model::Assertion& assertion, std::chrono::duration<double> budget) {
      engine::Options search{.budget = budget,
                             .is_timed = configuration_.is_timed,
                             .entailment = options_.entailment,
                             .certify = options_.certify};
      int written = 0;
      if (options_.obligations) {
        search.certify = true;
        search.on_obligation = [&](const std::string& script) {
          const std::string name = fmt::format("{}-{:04}.smt2", assertion.fingerprint, ++written);
          replace_file(*options_.obligations / name, script);
        };
      }
      return workspace::verify_assertion(system_, assertion, search, cancellation);
    };
    progress_.start_verifying(assertions_.size());
    const workspace::Schedule schedule{.budget = configuration_.timeout,
                                       .jobs = options_.jobs,
                                       .on_result = [&](const workspace::Result& result) { progress_.count(result); }};
    return workspace::verify_all(assertions_, attempt, schedule, cancellation);
  }

  report::Report write_up(std::vector<workspace::Result> results, bool interrupted) {
    report::Report report = report::compose(std::move(results), configuration_, app_, *rules_);
    for (const auto* more : {&warnings_, &gaps_}) {
      report.warnings.insert(report.warnings.end(), more->begin(), more->end());
    }
    report.version = HINDSIGHT_VERSION;
    report.timings = timings_;
    report.shard = shard_;
    report.interrupted = interrupted;
    report.incomplete = !gaps_.empty();
    const bool is_whole = !at_ && !shard_ && options_.project.given.checks.empty() && gaps_.empty();
    report::tie_to_sources(report, *sources_, configuration_);
    report::warn_of_idle_suppressions(report, *sources_, configuration_, *rules_, is_whole);
    reminder_ = report::check_for_changed_sources(report, *sources_, configuration_, is_built_here());
    if (baseline_) report::apply_baseline(report, *baseline_);
    if (baseline_ && is_whole) report::warn_of_stale_baseline(report, *baseline_);
    return report;
  }

  const VerifyOptions& options_;
  const workspace::Configuration configuration_;
  const Inputs inputs_;
  std::optional<model::CheckSelection::Line> at_;
  std::optional<report::ShardMark> shard_;
  std::optional<report::Report> baseline_;
  ProgressLine progress_;
  report::Timings timings_;

  workspace::LoadedApp app_;
  std::optional<workspace::AlignedSources> sources_;
  spec::Analysis analysis_;
  std::vector<std::string> warnings_;
  /// Warnings of what the input lacks.
  std::vector<std::string> gaps_;
  std::optional<std::string> reminder_;
  std::shared_ptr<const logic::Specification> rules_;
  std::shared_ptr<const model::System> system_;
  std::vector<model::Assertion> assertions_;
};

}  // namespace

int verify(const VerifyOptions& options) { Verification(options).run(); }

}  // namespace hindsight::cli
