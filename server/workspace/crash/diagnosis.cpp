#include "workspace/crash/diagnosis.h"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/line_questions.h"
#include "model/naming.h"
#include "support/error.h"
#include "workspace/crash/null_argument.h"
#include "workspace/crash/suspects.h"

namespace hindsight::workspace {
namespace {

using engine::Verdict;

bool has_verdict(const std::vector<Result>& results, Verdict verdict) {
  return std::ranges::any_of(results, [&](const Result& result) { return result.outcome.verdict == verdict; });
}

void keep_verdict(std::vector<Result>& results, Verdict verdict) {
  std::erase_if(results, [&](const Result& result) { return result.outcome.verdict != verdict; });
}

/// What a proof takes on trust about the nulls of libraries, if no order of callbacks has a part in it.
std::vector<std::string> trust_in_libraries(const Result& refuted) {
  if (refuted.assertion.failure != model::Assertion::Failure::NullDereference || refuted.outcome.unreachable ||
      !refuted.outcome.rules.empty())
    return {};
  std::vector<std::string> assumptions = refuted.outcome.assumes;
  std::erase_if(assumptions, [](const std::string& one) { return one.find(" null") == std::string::npos; });
  return assumptions;
}

/// Turns a proof that the crash cannot happen into the list of what must be wrong with it.
void contradict(Result& refuted) {
  const engine::Outcome& proof = refuted.outcome;
  std::string reason = "the trace is of another build, or ";
  if (proof.rules.empty()) {
    reason += proof.unreachable ? "the line is reached in a way that is not modelled, such as by reflection"
                                : "an assumption is false, such as that reflection writes no field";
  } else {
    reason +=
        fmt::format("one of the rules that exclude it is false: {} (try --disable)", fmt::join(proof.rules, ", "));
  }
  if (!proof.assumes.empty()) reason += fmt::format(". The proof also assumes: {}", fmt::join(proof.assumes, " "));
  if (reason.ends_with('.')) reason.pop_back();
  refuted.outcome = {.verdict = Verdict::Unknown,
                     .message = fmt::format("the crash happened, yet no history was found that {}",
                                            proof.unreachable ? "reaches this line" : "fails here"),
                     .rules = proof.rules,
                     .assumes = proof.assumes,
                     .reason = std::move(reason)};
}

class Diagnostician {
 public:
  Diagnostician(const model::System& system, Suspects suspects, const Decide& decide)
      : system_(system), suspects_(std::move(suspects)), decide_(decide) {}

  Diagnosis run() && {
    std::vector<Result> results = decide_all(suspects_.assertions);
    bool is_refuted = false;
    if (has_verdict(results, Verdict::Alarm)) {
      keep_verdict(results, Verdict::Alarm);
      std::ranges::stable_sort(
          results, {}, [](const Result& one) { return std::tuple(one.outcome.likelihood, one.outcome.effort); });
      for (Result& result : results) {
        if (result.assertion.asks_reach()) result.outcome.message = why_only_reached(result.assertion);
        if (const program::Register argument = null_argument_of(system_, result.assertion)) {
          const std::string name = model::source_name(system_.model(), result.assertion.point.method, argument);
          result.outcome.message = fmt::format("`{}` can be given {} here", result.assertion.subject,
                                               name.empty() ? "null" : fmt::format("a null `{}`", name));
        }
      }
    } else if (has_verdict(results, Verdict::Unknown)) {
      keep_verdict(results, Verdict::Unknown);
    } else if (!suspects_.mismatch.empty()) {
      throw InputError(
          fmt::format("the trace is of another build: {}. Give the build that crashed, and this one after "
                      "--fixed",
                      suspects_.mismatch));
    } else if (std::optional<Result> reached = blame_library(results)) {
      results = {std::move(*reached)};
    } else {
      std::ranges::for_each(results, contradict);
      is_refuted = true;
    }
    if (!suspects_.mismatch.empty()) {
      warnings_.push_back(
          fmt::format("the trace is of another build: {}. What is shown is the closest match", suspects_.mismatch));
    }
    Crash crash = describe_crash(system_, results.front().assertion, suspects_.exception);
    crash.was_refuted = is_refuted;
    return {std::move(results), std::move(warnings_), std::move(crash)};
  }

 private:
  /// The stack only chooses among histories. Whatever else is said rests on a search without it.
  std::vector<Result> decide_all(std::vector<model::Assertion> assertions) {
    std::vector<Result> results;
    std::ranges::transform(assertions, std::back_inserter(results), decide_);
    if (has_verdict(results, Verdict::Alarm) || assertions.front().stack.empty()) return results;
    for (model::Assertion& assertion : assertions) assertion.stack.clear();
    std::ranges::transform(assertions, results.begin(), decide_);
    if (has_verdict(results, Verdict::Alarm))
      warnings_.emplace_back("no history was found with the trace's own callers, so this one gets there another way");
    return results;
  }

  std::string why_only_reached(const model::Assertion& question) const {
    if (std::holds_alternative<program::New>(system_.model().operation(question.point)) && suspects_.thrower.empty())
      return fmt::format("the app throws {} here", suspects_.exception);
    return fmt::format(
        "{}{} is not a matter of callback order, as far as the rules say; this is how the line is reached",
        suspects_.exception, suspects_.thrower.empty() ? "" : " from " + suspects_.thrower);
  }

  std::optional<Result> blame_library(const std::vector<Result>& refuted) {
    for (const Result& proof : refuted) {
      const std::vector<std::string> assumptions = trust_in_libraries(proof);
      if (assumptions.empty()) continue;
      model::Assertion question = model::reach_question(system_.model(), proof.assertion.point);
      question.stack = suspects_.assertions.front().stack;
      Result reached = std::move(decide_all({question}).front());
      if (reached.outcome.verdict != Verdict::Alarm) continue;
      reached.outcome.message = fmt::format(
          "the null in `{}` is a library's, and not a matter of callback order as far as the rules say; this is how "
          "the "
          "line is reached",
          proof.assertion.subject);
      warnings_.push_back(fmt::format("unless the trace is of another build, it shows an assumption to be false: {}",
                                      fmt::join(assumptions, " ")));
      return reached;
    }
    return std::nullopt;
  }

  const model::System& system_;
  const Suspects suspects_;
  const Decide& decide_;
  std::vector<std::string> warnings_;
};

}  // namespace

Diagnosis diagnose(const model::System& system, const StackTrace& trace, const Decide& decide) {
  return Diagnostician(system, find_suspects(system, trace), decide).run();
}

}  // namespace hindsight::workspace
