#pragma once

#include "engine/replay/replay.h"

namespace hindsight::engine {

/// The run failed as its path promised, within the rules, and met no conflict that is certain to be the path's fault.
bool confirms(const Replay& replay, const Precision& precision);

/// The rules allow the run, and nothing on its path contradicts it, though what the run filled in may have crashed.
bool is_plausible(const Replay& replay);

/// Raises the precision so that the search will not offer this run's path again. False if there is nothing to raise.
///
/// It learns from the latest entry that has something to teach. What lies nearest to the failure is the likeliest to
/// give a proof, and everything that is switched on makes the search larger.
bool refine_from(const Replay& replay, Precision& precision);

// For a path with abstract interference, which cannot be run. Those that give a `bool` tell whether they raised
// anything.

/// Switches on the rules by which one thread waits for another.
void follow_waits(const model::System& system, Precision& precision);
/// Switches on the rules on the callbacks that interfere, or that are interfered with off the main thread.
bool follow_other_threads(const model::System& system, const Path& path, Precision& precision);
/// Switches on the rules and branches of the latest entry that has any left.
bool follow_path(const model::System& system, const Path& path, Precision& precision);

}  // namespace hindsight::engine
