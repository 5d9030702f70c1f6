#pragma once

#include "logic/rule.h"

namespace hindsight::logic {

/// It is a `throws` rule or a `ci null = ...` rule, and so a check.
bool makes_assertions(const Rule& rule);

/// It says `unless escaped`, and allows its callback only after the app has passed the receiver to a callin. Such a
/// rule is off for objects that are also handed over in ways that it does not name.
bool may_have_exemptions(const Rule& rule);

}  // namespace hindsight::logic
