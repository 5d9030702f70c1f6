#include "cli/verify.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/interruption.h"
#include "cli/parser.h"
#include "cli/process.h"
#include "model/line_questions.h"
#include "workspace/digest.h"
#include "workspace/schedule.h"

namespace hindsight::cli {
namespace {

/// Each fix models the app again, so fixing every alarm of a large app would take time as the square of its size.
constexpr std::size_t kMostMethodsToFixAll = 3000;
constexpr std::size_t kFixesInLargeApp = 10;

using SourceLine = model::CheckSelection::Line;

/// 0 unless all of `text` is a positive number.
int positive_number(std::string_view text) { return std::max(to_integer(text).value_or(0), 0); }

SourceLine parse_line(const char* option, const std::string& text) {
  const std::size_t colon = text.rfind(':');
  const int line = colon == std::string::npos || colon == 0 ? 0 : positive_number(text.substr(colon + 1));
  if (line == 0) throw InputError(fmt::format("{} expects FILE:LINE, such as Ticker.java:14, not `{}`", option, text));
  return {.file = std::filesystem::path(text.substr(0, colon)).lexically_normal().generic_string(), .line = line};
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

std::vector<model::Assertion> reach_questions_at(Run& run, const SourceLine& line) {
  const SourceLine compiled = run.sources().as_compiled(line);
  std::vector<model::Assertion> questions = model::reach_questions(run.system(), compiled);
  if (!questions.empty()) return questions;
  throw InputError(fmt::format("nothing to reach at {}:{}: {}", line.file, line.line,
                               model::why_nothing_to_check(run.system(), compiled)));
}

std::vector<model::Assertion> assertions_at(Run& run, const SourceLine& line, model::CheckSelection selection) {
  selection.at = run.sources().as_compiled(line);
  std::vector<model::Assertion> assertions = model::find_assertions(run.system(), selection);
  if (!assertions.empty()) return assertions;
  const bool has_code = !model::reach_questions(run.system(), *selection.at).empty();
  throw InputError(fmt::format(
      "nothing to verify at {}:{}: {}{}", line.file, line.line,
      model::why_nothing_to_check(run.system(), *selection.at),
      has_code ? fmt::format(". `--reach {}:{}` asks whether and how it is reached", line.file, line.line) : ""));
}

bool is_all_refuted(const std::vector<workspace::Result>& results) {
  return std::ranges::all_of(results,
                             [](const auto& result) { return result.outcome.verdict == engine::Verdict::Refuted; });
}

/// A line may have several ways in, and is not unreachable because one of them is.
void keep_answers(std::vector<workspace::Result>& results) {
  if (is_all_refuted(results)) return;
  std::erase_if(results, [](const auto& result) { return result.outcome.verdict == engine::Verdict::Refuted; });
}

}  // namespace

int verify(const VerifyOptions& options) {
  std::optional<SourceLine> line;
  if (options.at) line = parse_line("--at", *options.at);
  if (options.reach) line = parse_line("--reach", *options.reach);
  std::optional<report::ShardMark> shard;
  if (options.shard) shard = report::ShardMark{parse_shard(*options.shard)};

  Run run(options);
  const model::CheckSelection checks = run.load();
  std::vector<model::Assertion> assertions = options.reach ? reach_questions_at(run, *line)
                                             : options.at  ? assertions_at(run, *line, checks)
                                                           : model::find_assertions(run.system(), checks);
  if (shard) {
    shard->run = workspace::digest_run(run.app(), run.system().rules(), assertions, HINDSIGHT_VERSION);
    assertions = workspace::take_shard(assertions, *shard);
  }

  Interruption interruption;
  const auto attempt = [&](bool seeks_fix) -> workspace::Attempt {
    return [&, seeks_fix](const model::Assertion& assertion, std::chrono::duration<double> budget) {
      return run.attempt(assertion, budget, interruption.token(), seeks_fix);
    };
  };
  const bool fixes_all = line || run.system().model().procedures.size() <= kMostMethodsToFixAll;
  run.progress().start_verifying(assertions.size());
  const workspace::Schedule schedule{
      .budget = run.configuration().timeout, .jobs = options.jobs, .on_result = [&](const workspace::Result& result) {
        run.progress().count(result);
      }};
  std::vector<workspace::Result> results =
      workspace::verify_all(assertions, attempt(fixes_all), schedule, interruption.token());
  if (!fixes_all) workspace::redo_best_alarms(results, kFixesInLargeApp, attempt(true), schedule, interruption.token());
  run.progress().clear();
  if (options.reach) keep_answers(results);
  if (options.at && is_all_refuted(results)) {
    say(fmt::format(
        "only the failures named in the report were checked. If the line has crashed, give its stack trace to "
        "`hindsight explain`; `--reach {}` shows how it is reached",
        *options.at));
  }
  const bool is_whole = !shard && options.project.given.checks.empty();
  run.conclude(std::move(results),
               line       ? Scope::Line
               : is_whole ? Scope::Whole
                          : Scope::Part,
               interruption.signal(), shard);
}

}  // namespace hindsight::cli
