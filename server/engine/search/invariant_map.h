#pragma once

#include <vector>

#include "engine/search/steps.h"
#include "logic/terms.h"
#include "support/hash.h"

namespace hindsight::engine {

using NodeId = Id<struct NodeTag>;
using ContextId = Id<struct ContextTag>;

/// States from which the goal may be reached. Following `next` leads there: that chain is the abstract message history.
struct Node {
  enum class Status : std::uint8_t { Open, Expanded, Covered };

  /// Its search owns it. Once a node is covered, its cube may be given up for that of `next`.
  const State* state = nullptr;
  Position position;
  ContextId context;
  /// The node that this one is a step back from, and which of the transitions to it. None for the goal and for the
  /// exit of a summary.
  NodeId next;
  std::uint32_t transition = 0;
  /// Set in place of `transition` just before a call: `next` is the callee's entry, and this node waited for it.
  NodeId waiting;
  /// If one cube covers this one, its node.
  NodeId covered_by;
  /// On the way to the goal: how many entries, how much surprise, and how many steps through arithmetic.
  std::uint16_t depth = 0;
  std::uint16_t surprise = 0;
  std::uint8_t computations = 0;
  Status status = Status::Open;
};

struct Context {
  Caller caller = Caller::Summarised;
  /// For a summary: the cube at its end, the nodes that wait for it, and the cubes found at its start.
  NodeId exit;
  std::vector<NodeId> waiting;
  std::vector<NodeId> entries;
  /// Those that the cube at its end covers, so that the summary's code has done nothing for them. See `is_optional`.
  std::vector<NodeId> idle_entries;
};

/// The context of the code that leads up to the goal, and that of all earlier callbacks and the framework.
inline constexpr ContextId kLastCallback{0};
inline constexpr ContextId kEarlierCallbacks{1};
/// That of other callbacks whose end is not on the path.
inline constexpr ContextId kSuspendedCallbacks{2};

/// For each position in each context, the disjunction of the cubes of its expanded nodes.
struct InvariantMap {
  Table<NodeId, Node> nodes;
  Table<ContextId, Context> contexts;

  Situation situation(const Goal& goal, const Node& node) const {
    // Enough for a counter to reach a small limit.
    constexpr int kMaxComputations = 48;
    const Context& context = contexts[node.context];
    return {goal, node.position, context.caller, node.computations < kMaxComputations,
            context.exit ? nodes[context.exit].position.lane : Lane::Main};
  }
};

inline std::uint64_t hash_of(const Cube& cube) {
  std::uint64_t hash = 0;
  for (const logic::Cell& cell : cube.cells) hash = mix(hash, cell.field.index);
  for (const logic::Atom& atom : cube.atoms) hash = mix(hash, (atom.seen ? atom.seen : atom.unseen).shape->number);
  logic::for_each_term(cube, [&](Term term) { hash = mix(hash, term.value); });
  return hash;
}

/// A key for the cubes that can cover each other.
struct Locus {
  ContextId context;
  Position position;
  friend bool operator==(const Locus&, const Locus&) = default;

  struct Hash {
    std::size_t operator()(const Locus& locus) const {
      const Point point = locus.position.point;
      return mix(mix(mix(mix(0, locus.context.index), point.method.index), point.pc),
                 locus.position.nest.index ^ locus.position.entry.index);
    }
  };
};

/// The context in which a transition from a node of `context` starts.
inline ContextId context_before(ContextId context, const Transition& transition) {
  if (transition.from.includes_start()) return kEarlierCallbacks;
  return transition.suspends && (context == kEarlierCallbacks || context == kLastCallback) ? kSuspendedCallbacks
                                                                                           : context;
}

}  // namespace hindsight::engine
