#pragma once

#include <cstddef>
#include <set>

#include "logic/history.h"
#include "oracle/sample.h"

namespace hindsight::oracle {

/// With more, the interpreter seldom finds the run of a witness.
inline constexpr int kThreads = 3;

struct Exploration {
  std::set<Failure> failures;
  /// Every run of up to this many turns was tried, within the bounds on a world's size.
  int depth = 0;
  /// No longer run reaches a new state.
  bool closed = false;
};

/// Tries runs, shortest first, until there is no new state or `turns` turns have been taken in all. With traits, twice
/// as many random turns follow.
Exploration explore(const Sample& sample, std::size_t turns);

/// Whether some run that the rules allow has the witness's messages, and then fails in this way.
bool accepts(const Sample& sample, const logic::History& witness, Failure failure);

}  // namespace hindsight::oracle
