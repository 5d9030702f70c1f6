#include "workspace/live/trial.h"

#include <algorithm>
#include <utility>

#include "spec/plausibility.h"
#include "support/deadline.h"
#include "workspace/app_names.h"

namespace hindsight::workspace::live {
namespace {

/// The user is waiting, so a candidate that takes longer is left out.
constexpr Seconds kBudgetOfTrial{3};
constexpr Seconds kBudgetOfAllTrials{20};
constexpr std::size_t kMostCandidates = 100;
constexpr std::size_t kMostTrials = 24;
constexpr std::size_t kMostSuggestions = 8;

engine::Outcome verify_assuming(const logic::Rule& rule, const Snapshot& snapshot, const model::Assertion& assertion,
                                const std::stop_token& cancellation) {
  // The new rule goes last, so the id of the assertion's own rule stays valid.
  auto rules = std::make_shared<logic::Specification>(*snapshot.rules->specification);
  rules->add(rule);
  const auto system = model::build_system(snapshot.build->model, std::move(rules));
  return engine::verify(system, assertion, {.budget = kBudgetOfTrial}, cancellation);
}

bool is_off_in(const logic::Rule& rule, const engine::Witness& witness) {
  return std::ranges::any_of(witness.history.objects, [&](const logic::Object& object) {
    return std::ranges::count(object.exempt_from, rule.name) > 0;
  });
}

}  // namespace

std::vector<Suggestion> try_candidates(const Snapshot& snapshot, const model::Assertion& assertion,
                                       const logic::History& witness, const spec::Analysis& known,
                                       const std::stop_token& cancellation) {
  const Deadline deadline(kBudgetOfAllTrials, cancellation);
  const spec::Catalog catalog(snapshot.build->loaded.app);
  const spec::AppNames app = survey_names(*snapshot.build->loaded.app, snapshot.build->model.get(), {});
  spec::Plausibility plausibility(known, catalog, deadline);
  std::vector<Suggestion> suggestions;
  std::size_t trials = 0;
  for (spec::Candidate& candidate :
       spec::suggest_rules(witness, *snapshot.rules->specification, catalog, kMostCandidates, app.callins)) {
    candidate.rule = spec::confine_to_registered(std::move(candidate.rule), app.callins, catalog);
    if (!plausibility.admits(candidate, witness)) continue;
    // Past the deadline Z3 objects to nothing.
    if (deadline.passed() || ++trials > kMostTrials) break;
    const engine::Outcome outcome = verify_assuming(candidate.rule, snapshot, assertion, cancellation);
    const bool completes_proof = outcome.verdict == engine::Verdict::Refuted && outcome.reaching;
    if (completes_proof || (outcome.verdict == engine::Verdict::Alarm && !is_off_in(candidate.rule, outcome.witness))) {
      suggestions.push_back({std::move(candidate), completes_proof});
    }
  }
  std::ranges::stable_partition(suggestions, &Suggestion::completes_proof);
  if (suggestions.size() > kMostSuggestions) suggestions.resize(kMostSuggestions);
  return suggestions;
}

}  // namespace hindsight::workspace::live
