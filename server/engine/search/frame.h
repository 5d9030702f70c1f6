#pragma once

#include <vector>

#include "engine/search/semantics.h"

namespace hindsight::engine {

/// A cube that waits for a summary, in two parts. Both number the variables as it does.
struct Framing {
  /// What the summary has to follow.
  Cube footprint;
  /// What holds before the summary's code if it holds after.
  Cube frame;
  /// For each variable, whether the frame has it.
  std::vector<bool> is_framed;
  /// For the frame's variables of which the summary can learn something. Weak for a value that it may make.
  std::vector<logic::Binding> anchors;
};

Framing frame_for_summary(const Semantics& semantics, const Position& position, const State& waiting);

}  // namespace hindsight::engine
