#pragma once

#include <memory>

#include "engine/replay/replay.h"

namespace hindsight::engine {

/// Runs one path forwards in several ways, and keeps the run that went best.
class FeasibilityCheck {
 public:
  FeasibilityCheck(const Semantics& semantics, logic::Universe& universe, const Goal& goal, const Deadline& deadline)
      : semantics_(semantics), universe_(universe), goal_(goal), deadline_(deadline) {}

  /// Whether some run confirms the path. If so, `best` lacks the entries that the failure can do without.
  /// Adds to `strategy` what to avoid. Means nothing if the deadline passes.
  bool try_path(const Path& path, Strategy& strategy);
  const Replay& best() const { return best_->replay; }
  /// Apart from those that only shorten a confirmed path.
  std::size_t runs() const { return runs_; }

 private:
  /// A replay refers to its path and strategy.
  struct Run {
    Run(const FeasibilityCheck& owner, Path script, Strategy ways)
        : path(std::move(script)),
          strategy(std::move(ways)),
          replay(owner.semantics_, owner.universe_, owner.goal_, path, strategy, owner.deadline_) {}

    Path path;
    Strategy strategy;
    Replay replay;
  };

  bool is_confirmed(const Replay& replay) const;
  void shorten();

  const Semantics& semantics_;
  logic::Universe& universe_;
  const Goal& goal_;
  const Deadline& deadline_;
  std::unique_ptr<Run> best_;
  std::size_t runs_ = 0;
};

}  // namespace hindsight::engine
