#pragma once

// The part of a model that an invariant map speaks of. Code outside it matters to the map only by its effects: writes
// to these fields, allocations and hand-overs of these values, and the messages that the atoms of the used rules name.

#include <vector>

#include "engine/outcome.h"
#include "logic/cube.h"

namespace hindsight::engine {

struct Footprint {
  /// The methods in which the map has a state.
  BitSet entered;
  /// Those that call a method in which the goal lies. Their code may be the reason why they were not entered.
  BitSet callers;
  /// The fields of all cells.
  BitSet fields;
  /// The objects that each variable can stand for. They point into the proof.
  std::vector<logic::Domain> values;
  /// It has the steps of other threads, which depend on more than these.
  bool interleaves = false;
};

Footprint footprint_of(const Proof& proof);

}  // namespace hindsight::engine
