#pragma once

#include "model/coroutines/builders.h"
#include "model/lowering/app_classes.h"

namespace hindsight::model::coroutines {

/// How the call is spelled out, or null if it stays. A call `suspends` if it is given its caller's continuation.
const Lowering* lowering_for(const Operands& operands, bool suspends, const AppClasses& classes);

}  // namespace hindsight::model::coroutines
