#pragma once

#include <optional>

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// Takes out two calls by which Kotlin's functions would reach the framework, which could then run them at any time:
/// the constructor of a lambda's base class, and the `lazy` of a delegated property. Empty if there are none.
std::optional<Code> lower_kotlin_functions(const Code& code, const AppClasses& classes);

}  // namespace hindsight::model
