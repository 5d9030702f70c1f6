#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/outcome.h"
#include "engine/replay/free_run.h"
#include "engine/replay/path.h"
#include "engine/search/search.h"

namespace hindsight::engine {

class Replay;

/// Answers one question by searching at rising precision, until the map is inductive or a forward run confirms its
/// path.
class Inquiry {
 public:
  enum class Answer { Unreachable, Reached, OutOfAllowance, OutOfMemory, Sprawling, OutOfRefinements, Racy };

  Inquiry(std::shared_ptr<const model::System> system, Goal goal, Precision precision, Entailment entailment,
          Allowance allowance);

  Answer run();

  const model::System& system() const { return *system_; }
  const Goal& goal() const { return goal_; }
  /// Those of the last search.
  const Semantics& semantics() const { return *semantics_; }
  const InvariantMap& map() const { return search_->map(); }
  int proven_depth() const { return proven_depth_; }
  /// In the maps of all its searches.
  std::size_t nodes() const { return discarded_nodes_ + map().nodes.size(); }

  /// After `Reached`: the witness, and whether a run of it leaves no doubt.
  Witness& witness() { return *witness_; }
  bool is_demonstrated() const { return demonstrated_; }
  /// After `Racy`: the step of another thread that kept the proof from closing.
  Point interference() const { return interference_; }
  /// The history of each path's best run, in order.
  std::vector<logic::SharedHistory>& judged() { return judged_; }

 private:
  enum class Judgement { Confirmed, Refined, Stuck };

  std::optional<Answer> search_once();
  Search::End search_on();
  bool closes_with_havoc();
  std::optional<Answer> conclude();
  bool add_detail(const Path& path);
  bool order_threads(const Path& path);
  Judgement judge(const Path& path);
  void keep_witness(const Replay& replay);

  std::shared_ptr<const model::System> system_;
  Goal goal_;
  Precision precision_;
  Entailment entailment_;
  Allowance allowance_;
  logic::Universe universe_;
  Relevance relevance_;
  smt::Solver solver_;
  std::unique_ptr<Semantics> semantics_;
  std::unique_ptr<Search> search_;

  Strategy strategy_;
  std::optional<Witness> witness_;
  bool demonstrated_ = false;
  std::vector<logic::SharedHistory> judged_;
  int proven_depth_ = 0;
  std::size_t discarded_nodes_ = 0;
  Point interference_;
  bool has_tried_interleavings_ = false;
};

}  // namespace hindsight::engine
