#pragma once

#include <optional>

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// Spells out the calls that a library method is known to make before it returns, as `list.forEach(action)` does and as
/// the end of a stream does for all of its stages. The framework does not get a function that no such method keeps.
/// The code has split registers. Empty if it has no such calls.
std::optional<Code> lower_nested_calls(const Code& code, const AppClasses& classes);

}  // namespace hindsight::model
