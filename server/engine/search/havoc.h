#pragma once

#include <optional>
#include <span>

#include "engine/search/semantics.h"

namespace hindsight::engine {

/// The state without the facts that an entry inside the call could make true. It holds at the start of the call if the
/// state holds anywhere in it. Empty if there are no such facts.
std::optional<Cube> havoc(const Semantics& semantics, const Position& inside, const State& state);

/// The draft is the state before an entry that started somewhere deep in the call, inside one of these `nesters`. The
/// search does not read the unfinished code on the way there, so this gives up what that code could have made true.
void havoc_unread_callers(const Semantics& semantics, const Position& inside, std::span<const Reach* const> nesters,
                          const State& after, Draft& draft);

}  // namespace hindsight::engine
