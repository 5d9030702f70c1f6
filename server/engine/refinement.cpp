#include "engine/refinement.h"

#include <algorithm>
#include <tuple>

#include "engine/lessons.h"
#include "engine/replay/witness.h"

namespace hindsight::engine {
namespace {

/// How many false paths with nothing to learn from are passed over in the hope of a true one.
constexpr int kMaxStuckPaths = 25;
constexpr int kRunsPerPath = 5;
/// Once a witness is plausible, the search has this much left to refute the goal or to demonstrate it.
constexpr std::size_t kStepsToSettleDoubt = 60'000;
constexpr std::size_t kRunsToSettleDoubt = 8;

/// Enough to believe that the line can be reached: the rules allow the history, and the last callback got there.
bool reaches_line(const Replay& replay) {
  const Machine& machine = replay.machine();
  return replay.violations().empty() &&
         (machine.conflicts.empty() || machine.conflicts.back().stage < machine.stage - 1);
}

}  // namespace

Inquiry::Inquiry(std::shared_ptr<const model::System> system, Goal goal, Precision precision, Entailment entailment,
                 Allowance allowance)
    : system_(std::move(system)),
      goal_(std::move(goal)),
      precision_(std::move(precision)),
      entailment_(entailment),
      allowance_(std::move(allowance)),
      universe_{system_->vocabulary()},
      relevance_(*system_),
      solver_(system_->vocabulary(), smt::Solver::Effort::Quick, allowance_.deadline) {
  // Supposing needs cubes to be covered one by one.
  precision_.supposes = precision_.supposes && entailment == Entailment::Matching;
}

Inquiry::Answer Inquiry::run() {
  for (;;) {
    search_.reset();
    semantics_.emplace(*system_, precision_, universe_, relevance_);
    search_.emplace(*semantics_, goal_, solver_, entailment_);
    const std::optional<Answer> answer = search_once();
    if (answer == Answer::Unreachable || answer == Answer::Reached) return *answer;
    if (answer && witness_ && !allowance_.deadline.passed()) return Answer::Reached;
    proven_depth_ = std::max(proven_depth_, search_->proven_depth());
    if (answer) return *answer;
  }
}

/// Empty if the precision has risen.
std::optional<Inquiry::Answer> Inquiry::search_once() {
  for (int stuck = 0; stuck < kMaxStuckPaths; ++stuck) {
    const Search::End end = search_->run(allowance_);
    switch (end) {
      case Search::End::Inductive: return stuck == 0 ? Answer::Unreachable : Answer::OutOfRefinements;
      case Search::End::OutOfAllowance: return Answer::OutOfAllowance;
      case Search::End::OutOfMemory: return Answer::OutOfMemory;
      case Search::End::Initial: break;
    }
    if (precision_.detail != Detail::Origins) {
      add_detail();
      return std::nullopt;
    }
    if (allowance_.forward_runs-- == 0) return Answer::OutOfAllowance;
    const Judgement judgement = judge();
    if (judgement == Judgement::Stuck && allowance_.deadline.passed()) return Answer::OutOfAllowance;
    if (judgement != Judgement::Stuck)
      return judgement == Judgement::Confirmed ? std::optional(Answer::Reached) : std::nullopt;
  }
  return Answer::OutOfRefinements;
}

/// The path has too little detail to be run. The rarest of its supposed callins is the cheapest to trace.
void Inquiry::add_detail() {
  const std::vector<logic::NameId> supposed = search_->supposed_callins();
  if (precision_.detail == Detail::Null) {
    precision_.detail = Detail::Sketch;
  } else if (supposed.empty()) {
    precision_.detail = Detail::Origins;
  } else {
    const auto calls = [&](logic::NameId name) { return system_->model().callins_named(name).size(); };
    precision_.traced.insert(std::ranges::min(supposed, {}, calls));
  }
}

void Inquiry::keep_witness(const Replay& replay) {
  witness_ = goal_.reach_only ? Witness{.history = replay.history()} : write_witness(*system_, goal_.assertion, replay);
  demonstrated_ = replay.machine().conflicts.empty() && replay.machine().world.is_exact();
}

Inquiry::Judgement Inquiry::judge() {
  const Path path = unfold_path(*semantics_, goal_, map(), search_->initial());
  const auto trouble = [](const Replay& replay) {
    return std::tuple(!replay.run().failed, !is_plausible(replay),
                      replay.violations().size() + replay.machine().conflicts.size());
  };
  std::unique_ptr<Replay> best;
  habits_.temper = 0;
  for (int attempt = 0; attempt < (goal_.reach_only ? 1 : kRunsPerPath); ++attempt) {
    auto replay = std::make_unique<Replay>(*semantics_, universe_, goal_, path, habits_, allowance_.deadline);
    if (allowance_.deadline.passed()) return Judgement::Stuck;
    judged_.push_back(replay->history());
    bool avoids_more = false;
    for (const Conflict& conflict : replay->machine().conflicts)
      avoids_more |= conflict.choice && habits_.avoided.insert(*conflict.choice).second;
    if (!avoids_more) ++habits_.temper;
    if (!best || trouble(*replay) < trouble(*best)) best = std::move(replay);
    if (confirms(*best, precision_) || (goal_.reach_only && reaches_line(*best))) {
      keep_witness(*best);
      return Judgement::Confirmed;
    }
    // Other choices help only with trouble in code that ran freely.
    if (!best->run().failed || std::ranges::none_of(best->machine().conflicts, &Conflict::in_free_code)) break;
  }
  if (!witness_ && is_plausible(*best)) {
    keep_witness(*best);
    allowance_.steps = std::min(allowance_.steps, kStepsToSettleDoubt);
    allowance_.forward_runs = std::min(allowance_.forward_runs, kRunsToSettleDoubt);
  }
  if (!learn_from(*best, precision_)) {
    if (std::ranges::count(path, Move::Suppose, &PathStep::move) == 0) return Judgement::Stuck;
    precision_.supposes = false;
  }
  precision_.detail = Detail::Sketch;
  precision_.traced.clear();
  return Judgement::Refined;
}

}  // namespace hindsight::engine
