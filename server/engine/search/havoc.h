#pragma once

#include <optional>

#include "engine/search/semantics.h"

namespace hindsight::engine {

/// The state without the facts that an entry inside the call could make true. It holds at the start of the call if the
/// state holds anywhere in it. Empty if there are no such facts, or if the call's result is among them.
std::optional<Cube> havoc(const Semantics& semantics, const Position& inside, const State& state);

}  // namespace hindsight::engine
