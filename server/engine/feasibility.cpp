#include "engine/feasibility.h"

#include <algorithm>
#include <tuple>

#include "engine/refinement.h"

namespace hindsight::engine {
namespace {

constexpr int kRunsPerPath = 8;

/// Enough to believe that the line can be reached: the rules allow the history, and the last callback got there.
bool reaches_line(const Replay& replay) {
  const Machine& machine = replay.machine();
  return replay.violations().empty() &&
         (machine.conflicts.empty() || machine.conflicts.back().stage < machine.stage - 1);
}

/// Its first conflict is in code that ran freely. Other choices there may help, and all that follows says little.
bool has_crashed(const Replay& replay) {
  return !replay.machine().conflicts.empty() && replay.machine().conflicts.front().in_free_code;
}

auto trouble_of(const Replay& replay) {
  return std::tuple(has_crashed(replay), !replay.run().failure, !is_plausible(replay),
                    replay.violations().size() + replay.machine().conflicts.size());
}

/// Changes the strategy so that the next run differs. True if it has just turned loose.
bool vary(Strategy& strategy, const Replay& replay) {
  const std::vector<Conflict>& conflicts = replay.machine().conflicts;
  const auto crash = std::ranges::find_if(conflicts, [](const Conflict& one) { return one.choice.has_value(); });
  const bool avoids_more = crash != conflicts.end();
  if (avoids_more) (crash->is_caused ? strategy.avoided : strategy.suspected).insert(*crash->choice);
  const bool loosens =
      !strategy.loose && !has_crashed(replay) && !std::ranges::all_of(conflicts, &Conflict::in_free_code);
  strategy.loose = strategy.loose || loosens;
  if (!avoids_more && !loosens) ++strategy.variant;
  return loosens;
}

}  // namespace

bool FeasibilityCheck::is_confirmed(const Replay& replay) const {
  return confirms(replay, semantics_.precision) || (goal_.reach_only && reaches_line(replay));
}

bool FeasibilityCheck::try_path(const Path& path, Strategy& strategy) {
  strategy.variant = 0;
  strategy.loose = false;
  strategy.suspected.clear();
  for (int attempt = 0; attempt < (goal_.reach_only ? 1 : kRunsPerPath); ++attempt) {
    auto run = std::make_unique<Run>(*this, path, strategy);
    if (deadline_.passed()) return false;
    ++runs_;
    semantics_.footprint().executed.insert_all(run->replay.machine().executed);
    const bool loosens = vary(strategy, run->replay);
    const bool may_do_better = loosens || has_crashed(run->replay) || is_plausible(run->replay);
    if (!best_ || trouble_of(run->replay) < trouble_of(best())) best_ = std::move(run);
    if (is_confirmed(best())) {
      if (!goal_.reach_only) shorten();
      return true;
    }
    if (!may_do_better) break;
  }
  return false;
}

/// The search settles for any way to meet a rule, and that may take callbacks which another way does not.
void FeasibilityCheck::shorten() {
  for (std::ptrdiff_t start = 0;;) {
    Path path = best_->path;
    const auto length = static_cast<std::ptrdiff_t>(path[start].length);
    if (start + length == std::ssize(path)) return;
    path.erase(path.begin() + start, path.begin() + start + length);
    auto run = std::make_unique<Run>(*this, std::move(path), best_->strategy);
    const Machine& shorter = run->replay.machine();
    const bool is_better = is_confirmed(run->replay) && shorter.conflicts.empty() && shorter.world.is_exact() &&
                           shorter.events.size() < best().machine().events.size();
    if (is_better) best_ = std::move(run);
    if (!is_better) start += length;
  }
}

}  // namespace hindsight::engine
