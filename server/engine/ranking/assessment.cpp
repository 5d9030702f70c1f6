#include "engine/ranking/assessment.h"

#include <algorithm>

#include "engine/ranking/doubts.h"
#include "engine/ranking/plain_use.h"
#include "engine/ranking/reproduction.h"
#include "engine/ranking/usual_witness.h"
#include "engine/repair/repair.h"

namespace hindsight::engine {
namespace {

// Together, less than half of what the alarm's own search was allowed.
constexpr double kShareOfUsualWitness = 0.3;
constexpr double kShareOfRepairs = 0.2;

/// A budget below the default counts as that, so that a quick first try ranks an alarm as a patient one does.
Options share_of(const Options& options, double share) {
  return {.budget = std::max(options.budget, Options().budget) * share,
          .is_timed = false,
          .commonplace = options.commonplace,
          .widespread = options.widespread};
}

std::pair<Likelihood, std::string> judge_likelihood(const model::System& system, const Outcome& alarm,
                                                    const std::optional<UnusualStep>& unusual, const Adviser& adviser) {
  if (unusual && unusual->is_needed) return {Likelihood::Rare, "only if " + unusual->words};
  if (auto doubt = find_doubt(system, alarm, adviser)) return {Likelihood::Doubtful, std::move(*doubt)};
  if (describes_steps(system) && is_interleaved(system.rules(), alarm.witness.history))
    return {Likelihood::Rare, "only if another thread acts in the middle of a callback"};
  if (unusual) return {Likelihood::Doubtful, "no usual order was found to fail, and in this one " + unusual->words};
  if (auto doubt = describes_steps(system) ? doubt_plain_use(system, alarm.witness, adviser) : std::nullopt)
    return {Likelihood::Doubtful, std::move(*doubt)};
  return {Likelihood::Likely, ""};
}

/// An outcome names only the rules that a proof could rest on.
void forget_usual_rules(const model::System& system, Outcome& alarm) {
  const auto is_usual = [&](const std::string& name) {
    return std::ranges::count(system.rules(), name, &logic::Rule::name) == 0;
  };
  std::erase_if(alarm.rules, is_usual);
  for (Step& step : alarm.witness.steps) std::erase_if(step.rules, is_usual);
}

}  // namespace

void assess(const model::System& system, const model::Assertion& assertion, const Options& options,
            const std::stop_token& cancellation, Outcome& outcome) {
  if (outcome.verdict != Verdict::Alarm) return;
  const std::optional<UnusualStep> unusual =
      make_witness_usual(system, assertion, share_of(options, kShareOfUsualWitness), cancellation, outcome);
  Witness& witness = outcome.witness;
  forget_usual_rules(system, outcome);
  if (!cancellation.stop_requested()) {
    const Adviser adviser(system, witness.history);
    std::tie(outcome.likelihood, outcome.likelihood_reason) = judge_likelihood(system, outcome, unusual, adviser);
    Reproduction reproduction = reproduce(system.model(), witness, adviser);
    if (describes_steps(system)) witness.instructions = std::move(reproduction.instructions);
    outcome.effort = reproduction.effort;
    outcome.hidden_by = find_earlier_crash(system, assertion, witness);
    outcome.weak_guards = find_weak_guards(system, witness);
    if (options.seeks_fix && outcome.likelihood == Likelihood::Likely)
      add_fix(system, assertion, adviser, share_of(options, kShareOfRepairs), cancellation, outcome);
  }
  std::ranges::sort(outcome.rules);
  outcome.rules.erase(std::ranges::unique(outcome.rules).begin(), outcome.rules.end());
  witness.facts.reset();
}

}  // namespace hindsight::engine
