#include "workspace/live/question.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "model/line_questions.h"
#include "support/text.h"
#include "workspace/crash/diagnosis.h"
#include "workspace/crash/retrace.h"

namespace hindsight::workspace::live {
namespace {

Decide decide_in(const Snapshot& snapshot, const std::stop_token& cancellation) {
  return [&](const model::Assertion& assertion) {
    const engine::Options options{.budget = snapshot.timeout, .is_timed = snapshot.is_timed, .keep_proof = true};
    return verify_assertion(snapshot.system, assertion, options, cancellation);
  };
}

/// A refutation answers only if every result is one.
Answer gravest_of(std::vector<Result> results, const Snapshot& snapshot) {
  Result& gravest = *std::ranges::min_element(results, {}, [](const Result& result) {
    const engine::Outcome& outcome = result.outcome;
    return std::tuple(outcome.verdict == engine::Verdict::Refuted, outcome.verdict == engine::Verdict::Unknown,
                      outcome.unreachable, outcome.likelihood, outcome.effort);
  });
  return {std::make_shared<const Search>(Search{.result = std::move(gravest),
                                                .budget = snapshot.timeout,
                                                .build = snapshot.build->digest,
                                                .rules = snapshot.rules})};
}

template <class FindAssertions>
Question about_one_build(const FindAssertions& find_assertions) {
  return [=, build = std::optional<std::uint64_t>()](const Snapshot& snapshot,
                                                     const std::stop_token& cancellation) mutable {
    if (!build) build = snapshot.build->digest;
    if (build != snapshot.build->digest) throw InputError("the app has been rebuilt, so the line may have moved");
    std::vector<Result> results;
    std::ranges::transform(find_assertions(*snapshot.system), std::back_inserter(results),
                           decide_in(snapshot, cancellation));
    return gravest_of(std::move(results), snapshot);
  };
}

}  // namespace

Question how_is_line_reached(model::CheckSelection::Line line) {
  return about_one_build([line = std::move(line)](const model::System& system) {
    std::vector<model::Assertion> questions = model::reach_questions(system, line);
    if (questions.empty()) throw InputError(model::why_nothing_to_check(system, line));
    return questions;
  });
}

Question can_line_dereference_null(model::CheckSelection::Line line) {
  return about_one_build([line = std::move(line)](const model::System& system) {
    std::vector<model::Assertion> dereferences = model::find_assertions(system, {.at = line});
    if (dereferences.empty()) throw InputError(model::why_nothing_to_check(system, line));
    std::erase_if(dereferences,
                  [](const auto& one) { return one.failure != model::Assertion::Failure::NullDereference; });
    if (dereferences.empty()) throw InputError("this line dereferences nothing that could be null");
    return dereferences;
  });
}

Question explain_crash(const std::string& text, const Configuration& configuration) {
  StackTrace trace = read_stack_trace(decode_text(text));
  if (configuration.mapping) retrace(trace, *configuration.mapping);
  return [trace = std::move(trace), crash = std::optional<Crash>(), crashed = std::uint64_t{0}](
             const Snapshot& snapshot, const std::stop_token& cancellation) mutable {
    const Decide decide = decide_in(snapshot, cancellation);
    if (crash && snapshot.build->digest != crashed)
      return gravest_of(check_fix(*crash, *snapshot.system, decide), snapshot);
    Diagnosis diagnosis = diagnose(*snapshot.system, trace, decide);
    if (!cancellation.stop_requested()) crash = std::move(diagnosis.crash);
    crashed = snapshot.build->digest;
    Answer answer = gravest_of(std::move(diagnosis.results), snapshot);
    answer.warnings = std::move(diagnosis.warnings);
    return answer;
  };
}

}  // namespace hindsight::workspace::live
