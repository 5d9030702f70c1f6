#pragma once

#include <map>
#include <memory>
#include <queue>
#include <unordered_map>
#include <vector>

#include "engine/search/entailment.h"
#include "engine/search/invariant_map.h"
#include "smt/solver.h"

namespace hindsight::engine {

class Coverage;

/// What all the searches for one question may spend between them.
struct Allowance {
  Deadline deadline;
  /// In nodes, and their worth in other work. It is the same on every machine, and so keeps results deterministic.
  std::size_t work = SIZE_MAX;
  std::size_t forward_runs = SIZE_MAX;
  /// For the map of any one search, by estimate.
  std::size_t bytes = SIZE_MAX;
  /// The nodes that any one search may have beyond its fair share for each node between callbacks. A search with many
  /// orders to try tends to close in the end. One that spreads through the code seldom does.
  std::size_t sprawl = SIZE_MAX;
  /// A larger allowance follows if this one runs out, so a doubtful witness is no answer yet.
  bool is_provisional = false;

  void spend(std::size_t amount) { work -= std::min(work, amount); }
};

/// The backward search at one precision. It grows an invariant map from the goal, smallest cube first, until the map is
/// inductive or has a cube that includes the initial state.
class Search {
 public:
  enum class End { Inductive, Initial, OutOfAllowance, OutOfMemory, Sprawling };

  Search(const Semantics& semantics, const Goal& goal, smt::Solver& solver, Entailment entailment);

  ~Search();

  /// After `Initial` it can be called again, to look for another.
  End run(Allowance& allowance);

  /// It has come to the steps that wait for all others, so no path without them is left.
  bool is_at_last_resort() const;
  NodeId initial() const { return initial_; }
  /// The callins whose callers the path from `initial` leaves unfinished, though later callbacks follow.
  std::vector<CallId> unfinished_callins() const;
  /// The path from `initial` has a gap, so the invariant that it jumped to is false.
  bool has_jumped() const;
  /// Another thread can affect the map, or the goal can be on one.
  bool has_met_race() const;
  const InvariantMap& map() const { return map_; }
  /// No history of up to this many relevant entries reaches the goal.
  int proven_depth() const;

 private:
  struct Ranked {
    int cost;
    NodeId node;
    /// The cheapest comes first, and among equals the newest.
    bool operator<(const Ranked& other) const { return cost != other.cost ? cost > other.cost : node < other.node; }
  };

  NodeId take_next();
  void widen(NodeId id);
  void supersede(NodeId id);
  bool is_obsolete(const Node& node) const;
  void expand(NodeId id);
  void add_step(Node node, const Draft& draft);
  void add(const Node& node, bool at_once);
  void add_with(Cube cube, Node node, bool at_once);
  void mark_covered(NodeId id, NodeId cover);
  void wait_for_summary(NodeId id);
  ContextId summary_for(NodeId id);
  void add_start_of_summary(NodeId id);
  void return_to(NodeId waiting, NodeId entry);
  void note_shortcut(const Node& node, const Node& stand_in);

  const Semantics& semantics_;
  const Goal& goal_;
  smt::Solver& solver_;
  std::unique_ptr<Coverage> coverage_;
  InvariantMap map_;
  /// For each node, the state that it brought into the map, if any.
  Table<NodeId, std::unique_ptr<State>> states_;
  std::priority_queue<Ranked> queue_;
  /// Nodes with the same cube as the one just expanded, or an initial one: they need no ranking.
  std::vector<NodeId> at_once_;
  std::unordered_multimap<std::uint64_t, ContextId> summaries_;
  /// That of a nested entry or of another thread depends on nothing but the state that waits, and the end of the
  /// summary.
  std::map<std::pair<const State*, Position>, ContextId> shared_summaries_;
  NodeId initial_;
  std::size_t repeated_nodes_ = 0;
  std::size_t bytes_ = 0;
  std::size_t paid_work_ = 0;
  std::size_t nodes_between_callbacks_ = 0;
  int unproven_depth_ = INT32_MAX;
};

}  // namespace hindsight::engine
