#pragma once

// A callee is searched once for each cube at its exit, whichever call asks. So is a callback inside a callin, and what
// another thread does at an interruption. The *frame* stays behind: the registers of whoever waits, and the facts that
// the summary's code cannot affect. Anchors stand in for the values that the frame shares with the rest.

#include <vector>

#include "engine/search/steps.h"

namespace hindsight::engine {

/// Where the summary for a waiting position ends, and whom its code returns to.
Position end_of_summary(const Semantics& semantics, const Position& waiting);
Caller caller_in_summary(const Position& end);
Position start_of_summary(const Position& end);
/// The call has a transition of its own for not running the callback, which covers any run that does not help.
bool is_optional(const Semantics& semantics, const Position& waiting);
/// Where control was before all that the summary does.
Position resumed_position(const Semantics& semantics, const Position& waiting);

/// The states at the summary's end.
Draft project(const Semantics& semantics, const Position& position, const State& waiting);

struct Resumption {
  /// At the resumed position. It starts from the cube at the summary's start.
  Draft draft;
  /// For each variable of the waiting cube that the frame has, its term in the draft.
  std::vector<Term> images;
};

Resumption resume(const Semantics& semantics, const Position& position, const State& waiting, const State& entered);

}  // namespace hindsight::engine
