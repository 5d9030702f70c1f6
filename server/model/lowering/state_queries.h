#pragma once

#include <optional>

#include "model/conventions.h"
#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// Rules cannot name the framework's enum constants. So where the answer of a call that `is symbolic` is only compared
/// with constants, the call answers with a constant's name instead.
/// The code has split registers. Empty if it has no such call.
std::optional<Code> lower_state_queries(const Code& code, const AppClasses& classes, const Conventions& conventions);

}  // namespace hindsight::model
