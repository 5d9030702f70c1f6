#pragma once

#include <optional>

#include "model/lowering/rewriter.h"
#include "program/program.h"

namespace hindsight::model {

/// Turns `Objects.requireNonNull`, Kotlin's intrinsics, and its tests for `!!`, `lateinit`, `as` and `requireNotNull`
/// into `NullCheck`s. Empty if there are none.
std::optional<Code> lower_null_checks(const Code& code, const program::Program& program);

/// Gives a `NullCheck` to each test with which a Kotlin getter or delegate throws an `IllegalStateException` of its own
/// for null, as those that hold a view binding do. Empty if there are none.
std::optional<Code> lower_demanding_getter(const Code& code, const program::Class& owner, const program::Method& method,
                                           const program::Program& program);

}  // namespace hindsight::model
