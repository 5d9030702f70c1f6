#include "engine/refinement.h"

#include <algorithm>
#include <tuple>
#include <utility>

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
  if (entailment == Entailment::Smt) precision_.supposing = Supposing::Nothing;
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
      case Search::End::Inductive:
        if (stuck > 0) return Answer::OutOfRefinements;
        if (precision_.detail != Detail::Origins || precision_.supposing != Supposing::Messages)
          return Answer::Unreachable;
        // The callback of a supposed callin may have made its objects, so a proof from origins must trace them all.
        precision_.supposing = Supposing::Callbacks;
        return std::nullopt;
      case Search::End::OutOfAllowance: return Answer::OutOfAllowance;
      case Search::End::OutOfMemory: return Answer::OutOfMemory;
      case Search::End::Initial: break;
    }
    if (add_detail()) return std::nullopt;
    if (allowance_.forward_runs-- == 0) return Answer::OutOfAllowance;
    const Judgement judgement = judge();
    if (judgement == Judgement::Stuck && allowance_.deadline.passed()) return Answer::OutOfAllowance;
    if (judgement != Judgement::Stuck)
      return judgement == Judgement::Confirmed ? std::optional(Answer::Reached) : std::nullopt;
  }
  return Answer::OutOfRefinements;
}

/// False if the path has enough detail to be run.
bool Inquiry::add_detail() {
  const std::vector<const logic::MessageForm*> supposed = search_->supposed_callins();
  if (precision_.detail == Detail::Null || supposed.empty()) {
    const Detail more = precision_.detail == Detail::Null ? Detail::Sketch : Detail::Origins;
    return std::exchange(precision_.detail, more) != more;
  }
  // The rules on a callin may exclude it wherever it is made. Failing that, the rarest is the cheapest to trace.
  const std::size_t rules = precision_.rules.size();
  for (const logic::MessageForm* form : supposed) {
    for (const RuleId rule : system_->rules_on(form->name)) {
      const logic::Shape& target = *system_->implication(rule).target.unseen.shape;
      if (!system_->thrown_by(rule) &&
          logic::may_have_shape(logic::MessageKind::Callin, *form, target, system_->vocabulary()))
        precision_.rules.insert(rule);
    }
  }
  const auto calls = [&](const logic::MessageForm* form) { return system_->model().callins_named(form->name).size(); };
  if (precision_.rules.size() == rules) precision_.traced.insert(std::ranges::min(supposed, {}, calls)->name);
  return true;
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
  habits_.loose = false;
  for (int attempt = 0; attempt < (goal_.reach_only ? 1 : kRunsPerPath); ++attempt) {
    auto replay = std::make_unique<Replay>(*semantics_, universe_, goal_, path, habits_, allowance_.deadline);
    if (allowance_.deadline.passed()) return Judgement::Stuck;
    judged_.push_back(replay->history());
    bool avoids_more = false;
    for (const Conflict& conflict : replay->machine().conflicts)
      avoids_more |= conflict.choice && habits_.avoided.insert(*conflict.choice).second;
    const bool loosens = !habits_.loose && !std::ranges::all_of(replay->machine().conflicts, &Conflict::in_free_code);
    habits_.loose = habits_.loose || loosens;
    if (!avoids_more && !loosens) ++habits_.temper;
    if (!best || trouble(*replay) < trouble(*best)) best = std::move(replay);
    if (confirms(*best, precision_) || (goal_.reach_only && reaches_line(*best))) {
      keep_witness(*best);
      return Judgement::Confirmed;
    }
    // Other choices help only with trouble in code that ran freely.
    if (!loosens && (!best->run().failed || std::ranges::none_of(best->machine().conflicts, &Conflict::in_free_code)))
      break;
  }
  if (!witness_ && is_plausible(*best)) {
    keep_witness(*best);
    allowance_.steps = std::min(allowance_.steps, kStepsToSettleDoubt);
    allowance_.forward_runs = std::min(allowance_.forward_runs, kRunsToSettleDoubt);
  }
  if (!learn_from(*best, precision_)) {
    if (std::ranges::count(path, Move::Suppose, &PathStep::move) == 0) return Judgement::Stuck;
    precision_.supposing = Supposing::Nothing;
  }
  precision_.detail = Detail::Sketch;
  precision_.traced.clear();
  return Judgement::Refined;
}

}  // namespace hindsight::engine
