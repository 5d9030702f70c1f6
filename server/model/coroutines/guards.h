#pragma once

#include <vector>

#include "model/system.h"

namespace hindsight::model {

/// The branches by which state machines and their continuations find their way. Every path through a coroutine depends
/// on them, so a search follows them from the start. Those that only other threads take are left to refinement.
std::set<Point> find_coroutine_guards(const System& system);

/// The rules that say when a coroutine is cancelled.
std::vector<RuleId> coroutine_rules(const System& system);

}  // namespace hindsight::model
