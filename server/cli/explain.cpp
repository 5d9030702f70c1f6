#include "cli/explain.h"

#include <utility>

#include <fmt/format.h>

#include "cli/interruption.h"
#include "cli/process.h"
#include "report/wording.h"
#include "support/text.h"
#include "workspace/crash/diagnosis.h"
#include "workspace/crash/null_argument.h"
#include "workspace/crash/retrace.h"

namespace hindsight::cli {
namespace {

workspace::StackTrace read_trace_file(const std::filesystem::path& path) {
  const std::string text = read_text_or_standard_input(path);
  try {
    return workspace::read_stack_trace(text);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot explain {}: {}", path == "-" ? "standard input" : path.string(), error.what()));
  }
}

RunOptions options_for_crashed_build(const ExplainOptions& options) {
  RunOptions run = options;
  // The project's baseline accepts findings, and this is a crash.
  run.project.no_baseline = !options.project.given.baseline;
  run.more_inputs = options.fixed;
  run.more_inputs.push_back(options.trace);
  if (options.fixed_mapping) run.more_inputs.push_back(*options.fixed_mapping);
  return run;
}

RunOptions options_for_fixed_build(const ExplainOptions& options) {
  RunOptions run = options_for_crashed_build(options);
  run.project.given.app = options.fixed;
  run.project.given.mapping = options.fixed_mapping;
  return run;
}

workspace::Decide decider(Run& run, const Interruption& interruption) {
  return [&](const model::Assertion& assertion) {
    run.progress().show("Searching");
    workspace::Result result = run.attempt(assertion, run.configuration().timeout, interruption.token());
    run.progress().clear();
    return result;
  };
}

workspace::Diagnosis diagnose_crash(Run& crashed, workspace::StackTrace trace, int& signal) {
  crashed.load([&](const model::Model& model) {
    if (const auto& mapping = crashed.configuration().mapping) workspace::retrace(trace, *mapping);
    return workspace::null_argument_rules(model, trace);
  });
  Interruption interruption;
  workspace::Diagnosis diagnosis = workspace::diagnose(crashed.system(), trace, decider(crashed, interruption));
  signal = interruption.signal();
  return diagnosis;
}

}  // namespace

int explain(const ExplainOptions& options) {
  if (options.fixed_mapping && options.fixed.empty()) throw InputError("--fixed-mapping needs --fixed");
  workspace::StackTrace trace = read_trace_file(options.trace);
  Run crashed(options_for_crashed_build(options));
  int signal = 0;
  workspace::Diagnosis diagnosis = diagnose_crash(crashed, std::move(trace), signal);
  if (options.fixed.empty() || signal != 0) {
    for (std::string& warning : diagnosis.warnings) crashed.warn(std::move(warning));
    crashed.conclude(std::move(diagnosis.results), Scope::Crash, signal);
  }

  const workspace::Result& before = diagnosis.results.front();
  say(fmt::format("in the build that crashed, {}: {}", report::short_place(before.assertion.location),
                  before.outcome.message));
  Run fixed(options_for_fixed_build(options));
  fixed.load([&](const model::Model&) {
    std::vector<logic::Rule> shown_by_trace;
    if (workspace::null_argument_of(crashed.system(), before.assertion))
      shown_by_trace.push_back(crashed.system().rules()[before.assertion.rule]);
    return shown_by_trace;
  });
  for (std::string& warning : diagnosis.warnings) fixed.warn(std::move(warning));
  Interruption interruption;
  std::vector<workspace::Result> results =
      workspace::check_fix(diagnosis.crash, fixed.system(), decider(fixed, interruption));
  fixed.conclude(std::move(results), Scope::Crash, interruption.signal());
}

}  // namespace hindsight::cli
