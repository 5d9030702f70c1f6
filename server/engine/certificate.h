#pragma once

#include "engine/search/invariant_map.h"
#include "smt/solver.h"

namespace hindsight::engine {

/// Checks with Z3, and without the matcher, that the map refutes the goal:
///
/// - it has the goal, and is inductive: each step back from one of its cubes, calls and returns included, gives a cube
///   that those at the earlier position entail;
/// - none of its cubes between callbacks includes the initial state;
/// - those steps include the steps of other threads, or else no other thread can affect any of its cubes.
///
/// It trusts the model, the transfer functions and the skipping of code that has no effect on a cube.
bool certify(const Semantics& semantics, const Goal& goal, const InvariantMap& map, smt::Solver& solver);

}  // namespace hindsight::engine
