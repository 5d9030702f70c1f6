#include "cli/run.h"

#include <algorithm>
#include <future>
#include <utility>

#include <fmt/format.h>

#include "cli/process.h"
#include "cli/rule_inputs.h"
#include "model/system.h"
#include "report/baseline.h"
#include "report/compose.h"
#include "report/json.h"
#include "report/libraries.h"
#include "report/placement.h"
#include "spec/parse.h"
#include "support/file_system.h"
#include "workspace/loading.h"
#include "workspace/missing_classes.h"
#include "workspace/rule_lints.h"

namespace hindsight::cli {
namespace {

Inputs inputs_of_run(const workspace::Configuration& configuration, const RunOptions& options) {
  Inputs inputs = inputs_of(configuration, options.project.configuration_file);
  inputs.paths.insert(inputs.paths.end(), options.more_inputs.begin(), options.more_inputs.end());
  return inputs;
}

/// Those with a misspelt name are left out, with a warning.
logic::Specification take_rules(spec::Analysis analysis, const model::Model& model,
                                std::vector<std::string>& warnings) {
  spec::ParseCache cache;
  const spec::Typos typos = workspace::find_typos(analysis, spec::Catalog(model.app), &model, cache);
  for (const spec::Diagnostic& typo : typos.warnings) {
    const std::size_t line = LineIndex(analysis.find(typo.file)->syntax->text).line_at(typo.range.begin) + 1;
    warnings.push_back(
        fmt::format("{}:{}: {}", std::filesystem::path(typo.file).filename().string(), line, typo.message));
  }
  return typos.remove_from(std::move(analysis.loaded.rules));
}

}  // namespace

void apply_fail_on(std::optional<engine::Likelihood> least, OutputOptions& output) {
  output.every_alarm = least > engine::Likelihood::Likely;
  // `any` is the default, under which an unknown fails the run too.
  output.fail_on = least != engine::Likelihood::Doubtful ? least : std::nullopt;
}

Run::Run(RunOptions options)
    : options_(std::move(options)),
      configuration_(configure(options_.project)),
      inputs_(inputs_of_run(configuration_, options_)) {
  if (configuration_.baseline) baseline_ = report::read_report(*configuration_.baseline);
  prepare_output(options_.output, inputs_);
  if (options_.obligations) prepare_to_write(*options_.obligations / "obligation");
}

double Run::lap() {
  const auto now = std::chrono::steady_clock::now();
  return std::chrono::duration<double, std::milli>(now - std::exchange(last_lap_, now)).count();
}

model::CheckSelection Run::load(const MoreRules& more_rules) {
  lap();
  progress_.show("Loading");
  auto parsing = std::async([&] { return spec::analyze(workspace::rule_sources(configuration_)); });
  app_ = workspace::load_app(configuration_);
  sources_.emplace(configuration_, app_);
  spec::Analysis analysis = parsing.get();
  progress_.clear();
  require_valid_rules(analysis.loaded);
  if (auto off = workspace::disabled_rules_warning(analysis.loaded.disabled)) warn(std::move(*off));
  timings_.loading = lap();

  model::CheckSelection selection = workspace::select_checks(configuration_, analysis.loaded.rules);
  progress_.show("Modelling the app");
  const auto model = workspace::build_model(app_, workspace::conventions_for(configuration_, analysis.loaded.rules));
  gaps_ = workspace::check_completeness(configuration_, app_, *model, is_built_here());
  logic::Specification rules = take_rules(std::move(analysis), *model, warnings_);
  if (more_rules) {
    for (logic::Rule& rule : more_rules(*model)) rules.add(std::move(rule));
  }
  system_ = model::build_system(model, std::make_shared<const logic::Specification>(std::move(rules)));
  timings_.modelling = lap();
  return selection;
}

workspace::Result Run::attempt(const model::Assertion& assertion, std::chrono::duration<double> budget,
                               const std::stop_token& cancellation, bool seeks_fix) const {
  engine::Options search{.budget = budget,
                         .is_timed = configuration_.is_timed,
                         .entailment = options_.entailment,
                         .certify = options_.certify,
                         .seeks_fix = seeks_fix};
  int written = 0;
  if (options_.obligations) {
    search.certify = true;
    search.on_obligation = [&](const std::string& script) {
      const std::string name = fmt::format("{}-{:04}.smt2", assertion.fingerprint, ++written);
      replace_file(*options_.obligations / name, script);
    };
  }
  return workspace::verify_assertion(system_, assertion, search, cancellation);
}

OutputOptions Run::output_for(const report::Report& report, Scope scope) const {
  OutputOptions output = options_.output;
  apply_fail_on(configuration_.fail_on, output);
  if (scope == Scope::Whole || scope == Scope::Part) return output;
  output.every_alarm = true;
  output.verbose = output.verbose || std::ranges::none_of(report.entries, [](const report::Entry& entry) {
                     return entry.is_finding() && !entry.is_accepted();
                   });
  return output;
}

void Run::conclude(std::vector<workspace::Result> results, Scope scope, int signal,
                   const std::optional<report::ShardMark>& shard) {
  timings_.verifying = lap();
  progress_.clear();
  report::Report report = report::compose(std::move(results), configuration_, app_, system_->rules());
  for (const auto* more : {&warnings_, &gaps_}) {
    report.warnings.insert(report.warnings.end(), more->begin(), more->end());
  }
  report.undescribed = report::count_alarms(model::find_undescribed_libraries(*system_), report.entries);
  report.version = HINDSIGHT_VERSION;
  report.timings = timings_;
  report.shard = shard;
  report.interrupted = signal != 0;
  report.incomplete = !gaps_.empty();
  const bool is_whole = scope == Scope::Whole && gaps_.empty();
  report::tie_to_sources(report, *sources_, configuration_);
  report::warn_of_idle_suppressions(report, *sources_, configuration_, system_->rules(), is_whole);
  const std::optional<std::string> reminder =
      report::check_for_changed_sources(report, *sources_, configuration_, is_built_here());
  if (baseline_) report::apply_baseline(report, *baseline_);
  if (baseline_ && is_whole) report::warn_of_stale_baseline(report, *baseline_);
  if (scope == Scope::Crash) {
    for (report::Entry& entry : report.entries) entry.suppression.reset();
  }

  const int status = deliver(report, output_for(report, scope), inputs_);
  if (reminder) say("warning: " + *reminder);
  finish(signal != 0 ? kSignalled + signal : status);
}

}  // namespace hindsight::cli
