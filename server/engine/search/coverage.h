#pragma once

#include <span>

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>

#include "engine/search/entailment.h"
#include "engine/search/invariant_map.h"
#include "smt/solver.h"

namespace hindsight::engine {

/// Decides whether a node adds anything to the cubes that are already at its place.
class Coverage {
 public:
  Coverage(const Semantics& semantics, smt::Solver& solver, Entailment entailment)
      : semantics_(semantics), solver_(solver), entailment_(entailment) {}

  /// Empty if the node is new. Otherwise the node that covers it, or no node if it takes several or the cube is empty.
  std::optional<NodeId> cover(const Node& node);
  /// A state between callbacks that covers this one, if there is one.
  const State* find_between_callbacks(const State& state);
  /// A node between callbacks whose steps include those of the state at an `InCallback` position, if there is one.
  NodeId cover_between_callbacks(const Position& nested, const State& state);
  void add(NodeId id, const Node& node);
  /// Forgets the cubes at the node's place that its own covers, and returns their nodes.
  std::vector<NodeId> remove_covered_by(const Node& node);
  /// See `Allowance::work`.
  std::size_t work() const;

 private:
  struct Known {
    logic::Outline outline;
    const State* state;
    NodeId node;
  };
  struct BetweenCallbacks : Known {
    /// Its steps stand in for those of a nested callback, which a wider cube might not take.
    bool is_pinned = false;
    bool is_removed = false;
  };

  bool covers(const State& general, const State& specific, const Position& position) const;
  const std::vector<std::uint32_t>& covers_between_callbacks(const State& state);
  bool solver_covers(const Node& node, std::span<const Known> known);

  const Semantics& semantics_;
  smt::Solver& solver_;
  Entailment entailment_;
  boost::unordered_flat_map<Locus, boost::container::small_vector<Known, 1>, Locus::Hash> known_;
  /// It only grows, so a state need not be compared with any twice.
  std::vector<BetweenCallbacks> between_;
  int solver_failures_ = 0;
  mutable std::size_t matches_ = 0;
  std::size_t queries_ = 0;
};

}  // namespace hindsight::engine
