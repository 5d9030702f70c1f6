#pragma once

// A witness as what a person does, in the words of the `Step:` and `Comeback:` tags.

#include <string>
#include <vector>

#include "engine/ranking/advice.h"
#include "engine/replay/witness.h"

namespace hindsight::engine {

struct Reproduction {
  std::vector<std::string> instructions;
  /// See `Outcome::effort`.
  int effort = 0;
};

Reproduction reproduce(const model::Model& model, const Witness& witness, const Adviser& adviser);

}  // namespace hindsight::engine
