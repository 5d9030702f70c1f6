#pragma once

// What the steps into a callin and those out of a nested entry have in common.

#include <algorithm>

#include "engine/search/steps.h"

namespace hindsight::engine {

inline Position inside_of(Point point) { return {.kind = Position::Kind::InCallin, .point = point}; }

inline int surprise_of_nest(const model::Nest& nest) { return nest.is_indirect ? 3 * kDetour : 1; }

/// Rules are learnt far more cheaply from paths without optional nesting, so those come first. By then the cubes
/// between callbacks are as wide as they get, and cover the most.
inline int surprise_of_nesting(const Semantics& semantics, std::span<const model::Nesting::Group* const> groups) {
  const auto is_owed = [&](const model::Nesting::Group* group) {
    return semantics.system.nesting()[group->nests.front()].required;
  };
  return semantics.precision.follows_nesting || std::ranges::any_of(groups, is_owed) ? kNesting : kLastResort;
}

}  // namespace hindsight::engine
