#pragma once

#include <cstdint>

#include "logic/rule.h"

namespace hindsight::logic {

/// Equal for rules that differ only in comments, layout, notation, place, or the names of the rule, its variables, its
/// `let`s and its type aliases. It is the same in every run.
std::uint64_t hash_meaning(const Rule& rule);
std::uint64_t hash_meaning(const Trait& trait);
/// Their order makes no difference.
std::uint64_t hash_meaning(const Conventions& conventions);

}  // namespace hindsight::logic
