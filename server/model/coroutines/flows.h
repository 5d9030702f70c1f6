#pragma once

// A flow of the framework's gives any values at any time while its collector is active. An operator that keeps the
// collector's context becomes a flow of the app's, like those that the compiler inlines.

#include "model/coroutines/builders.h"

namespace hindsight::model::coroutines {

std::span<const Lowering> flow_lowerings();

}  // namespace hindsight::model::coroutines
