#include "engine/inquiry.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "engine/feasibility.h"
#include "engine/refinement.h"
#include "engine/replay/narration.h"

namespace hindsight::engine {
namespace {

/// How many false paths with nothing to learn from are passed over in the hope of a true one.
constexpr int kMaxStuckPaths = 25;

constexpr std::size_t kWorkOfRun = 200;
constexpr std::size_t kWorkBeforeHavoc = 1500;
/// Each event of a run is checked against all before it, and reachability is only a courtesy.
constexpr std::size_t kEventsToReachLine = 150;

/// Once a witness is plausible, the search has this much left to refute the goal or to demonstrate it.
constexpr std::size_t kWorkToSettleDoubt = 60'000;
constexpr std::size_t kRunsToSettleDoubt = 8;

Search::End run_for(std::size_t work, Search& search, Allowance& allowance) {
  Allowance share = allowance;
  share.work = work = std::min(work, allowance.work);
  const Search::End end = search.run(share);
  allowance.spend(work - share.work);
  return end;
}

/// No run can take the step as it stands, since it leaves out the code that leads to it or that catches its exception.
bool is_unreal(const model::System& system, const PathStep& step) {
  if (step.is_remote && (step.throwing || step.move == Move::Raise || starts_entry(step))) return true;
  return step.nest && system.nesting()[step.nest].is_indirect &&
         system.entry(step.entry).kind != model::Entry::Kind::Initialisation;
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
  if (goal_.reach_only) strategy_.most_events = kEventsToReachLine;
  // Stubbing needs cubes to be covered one by one.
  if (entailment == Entailment::Smt) precision_.stubbing = Stubbing::Nothing;
}

Inquiry::Answer Inquiry::run() {
  for (;;) {
    if (search_) discarded_nodes_ = nodes();
    search_.reset();
    semantics_ = std::make_unique<Semantics>(*system_, precision_, universe_, relevance_);
    search_ = std::make_unique<Search>(*semantics_, goal_, solver_, entailment_);
    const std::optional<Answer> answer = search_once();
    if (answer == Answer::Unreachable || answer == Answer::Reached) return *answer;
    const bool is_cut_short = allowance_.deadline.passed() || (allowance_.is_provisional && allowance_.work == 0);
    if (answer && witness_ && !is_cut_short) return Answer::Reached;
    proven_depth_ = std::max(proven_depth_, search_->proven_depth());
    if (answer) return *answer;
  }
}

/// Empty if the precision has risen.
std::optional<Inquiry::Answer> Inquiry::search_once() {
  for (int stuck = 0; stuck < kMaxStuckPaths; ++stuck) {
    const Search::End end = stuck == 0 ? search_on() : search_->run(allowance_);
    switch (end) {
      case Search::End::Inductive:
        return stuck > 0 && precision_.interference == Interference::Ignored ? Answer::OutOfRefinements : conclude();
      case Search::End::OutOfAllowance: return Answer::OutOfAllowance;
      case Search::End::OutOfMemory: return Answer::OutOfMemory;
      case Search::End::Sprawling: return Answer::Sprawling;
      case Search::End::Initial: break;
    }
    if (search_->has_jumped()) {
      precision_.jumps = false;
      return std::nullopt;
    }
    const Path path = unfold_path(*semantics_, goal_, map(), search_->initial());
    if (precision_.interference == Interference::Abstract)
      return order_threads(path) ? std::nullopt : std::optional(Answer::Racy);
    if (add_detail(path)) return std::nullopt;
    if (allowance_.forward_runs-- == 0) return Answer::OutOfAllowance;
    const Judgement judgement = judge(path);
    if (judgement == Judgement::Stuck && allowance_.deadline.passed()) return Answer::OutOfAllowance;
    if (judgement != Judgement::Stuck)
      return judgement == Judgement::Confirmed ? std::optional(Answer::Reached) : std::nullopt;
  }
  return precision_.interference == Interference::Concrete ? conclude() : Answer::OutOfRefinements;
}

/// Nested callbacks multiply the cases, though a proof often needs none of the facts that they can affect. So a search
/// that has grown by them pauses for one that gives up those facts.
Search::End Inquiry::search_on() {
  for (std::size_t turn = kWorkBeforeHavoc; turn < allowance_.work; turn *= 2) {
    const Search::End end = run_for(turn, *search_, allowance_);
    if (end != Search::End::OutOfAllowance || allowance_.deadline.passed()) return end;
    if (!search_->is_at_last_resort()) continue;
    if (precision_.interference != Interference::Concrete && closes_with_havoc()) return Search::End::Inductive;
    break;
  }
  return search_->run(allowance_);
}

bool Inquiry::closes_with_havoc() {
  Precision precision = precision_;
  precision.havocs = true;
  auto semantics = std::make_unique<Semantics>(*system_, std::move(precision), universe_, relevance_);
  auto search = std::make_unique<Search>(*semantics, goal_, solver_, entailment_);
  const bool closes = run_for(2 * map().nodes.size(), *search, allowance_) == Search::End::Inductive;
  if (closes) {
    search_.swap(search);
    semantics_.swap(semantics);
  }
  discarded_nodes_ += search->map().nodes.size();
  return closes;
}

/// What follows from a search that has no more paths. Empty if another has to confirm it.
std::optional<Inquiry::Answer> Inquiry::conclude() {
  if (precision_.interference == Interference::Concrete) {
    has_tried_interleavings_ = true;
    precision_.interference = Interference::Abstract;
  } else if (precision_.detail == Detail::Origins && precision_.stubbing == Stubbing::Messages) {
    // The callback of a stubbed callin may have made its objects, so a proof from origins must trace them all.
    precision_.stubbing = Stubbing::Callbacks;
  } else if (precision_.interference == Interference::Ignored && search_->has_met_race()) {
    precision_.interference = Interference::Abstract;
    // Each node now has an interruption beside it, and the proof is half done.
    allowance_.sprawl += std::min(allowance_.sprawl, SIZE_MAX - allowance_.sprawl);
  } else {
    return Answer::Unreachable;
  }
  return std::nullopt;
}

/// After a path with abstract interference, which cannot be run: switches on what may order its threads, or else looks
/// for an interleaving that can be run. False if neither is left.
bool Inquiry::order_threads(const Path& path) {
  const auto step = std::ranges::find_if(std::views::reverse(path), &PathStep::suspends);
  if (step != path.rend()) interference_ = step->point;
  if (!std::exchange(precision_.follows_other_threads, true)) {
    follow_waits(*system_, precision_);
    precision_.detail = std::max(precision_.detail, Detail::Near);
    return true;
  }
  if (add_detail(path) || follow_other_threads(*system_, path, precision_)) return true;
  if (!has_tried_interleavings_ && !goal_.reach_only) {
    precision_.interference = Interference::Concrete;
    precision_.detail = Detail::Near;
    return true;
  }
  return follow_path(*system_, path, precision_);
}

/// False if the path has enough detail to be run.
bool Inquiry::add_detail(const Path& path) {
  std::vector<const PathStep*> stubbed;
  for (const PathStep& step : path) {
    // A run can find the code of a stubbed callback, but only between others.
    if (step.move == Move::Stub && (step.kind == logic::MessageKind::Callin || step.start == Start::Nested))
      stubbed.push_back(&step);
  }
  const std::vector<CallId> enclosing = search_->unfinished_callins();
  const std::size_t enclosed = precision_.enclosing.size();
  if (precision_.detail != Detail::Null) precision_.enclosing.insert(enclosing.begin(), enclosing.end());
  if (precision_.enclosing.size() > enclosed) return true;
  if (precision_.detail == Detail::Null || stubbed.empty()) {
    const Detail more = semantics_->has_forgotten() ? Detail::Sketch : Detail::Origins;
    return std::exchange(precision_.detail, more) != more;
  }
  // The rules on a message may exclude it wherever it is sent. Failing that, the rarest is the cheapest to trace.
  const std::size_t rules = precision_.rules.size();
  for (const PathStep* step : stubbed) {
    for (const RuleId rule : system_->rules_on(step->example->name)) {
      const logic::Shape& target = *system_->implication(rule).target.unseen.shape;
      if (!system_->thrown_by(rule) && logic::may_have_shape(step->kind, *step->example, target, system_->vocabulary()))
        precision_.rules.insert(rule);
    }
  }
  const auto sources = [&](const PathStep* step) {
    const logic::NameId name = step->example->name;
    return step->kind == logic::MessageKind::Callin ? system_->model().callins_named(name).size()
                                                    : system_->callbacks_named(name).size();
  };
  if (precision_.rules.size() == rules) precision_.traced.insert(std::ranges::min(stubbed, {}, sources)->example->name);
  return true;
}

void Inquiry::keep_witness(const Replay& replay) {
  witness_ = goal_.reach_only ? Witness{.history = replay.history()}
                              : write_witness(*system_, goal_.assertion, replay.machine(), *replay.run().failure);
  demonstrated_ = replay.machine().conflicts.empty() && replay.machine().world.is_exact();
}

Inquiry::Judgement Inquiry::judge(const Path& path) {
  const bool skips_callbacks =
      std::ranges::any_of(path, [&](const PathStep& step) { return is_unreal(*system_, step); });
  FeasibilityCheck check(*semantics_, universe_, goal_, allowance_.deadline);
  const bool confirmed = check.try_path(path, strategy_);
  allowance_.spend(check.runs() * kWorkOfRun);
  if (allowance_.deadline.passed()) return Judgement::Stuck;
  judged_.emplace_back(check.best().history());
  if (confirmed && !skips_callbacks) {
    keep_witness(check.best());
    return Judgement::Confirmed;
  }
  if (!witness_ && !skips_callbacks && is_plausible(check.best())) {
    keep_witness(check.best());
    allowance_.work = std::min(allowance_.work, kWorkToSettleDoubt);
    allowance_.forward_runs = std::min(allowance_.forward_runs, kRunsToSettleDoubt);
  }
  if (confirmed || !refine_from(check.best(), precision_)) {
    if (precision_.skips_remote_code && std::ranges::any_of(path, &PathStep::is_remote)) {
      precision_.skips_remote_code = false;
    } else if (!precision_.follows_nesting && std::ranges::count(path, Move::CallOut, &PathStep::move) > 0) {
      precision_.follows_nesting = true;
      precision_.skips_remote_code = false;
      allowance_.work = std::min(allowance_.work, kWorkToSettleDoubt);
    } else if (std::ranges::count(path, Move::Stub, &PathStep::move) > 0) {
      precision_.stubbing = Stubbing::Nothing;
    } else {
      return Judgement::Stuck;
    }
  }
  precision_.detail = Detail::Near;
  precision_.traced.clear();
  return Judgement::Refined;
}

}  // namespace hindsight::engine
