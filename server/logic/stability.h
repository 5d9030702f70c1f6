#pragma once

// What a rule tells of another thread. That thread sent its messages some time ago, so of their rules only those parts
// can be used that stay true whatever happens afterwards.

#include "logic/implication.h"

namespace hindsight::logic {

/// Keeps of each atom only that its message was seen.
Implication stable_part(Implication rule);

/// The same, for a callback that runs twice on its receiver: without the cases that allow it only the first time.
Implication stable_part_of_repetition(Implication rule);

}  // namespace hindsight::logic
