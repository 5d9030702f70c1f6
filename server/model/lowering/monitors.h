#pragma once

#include <optional>

#include "model/lowering/rewriter.h"
#include "program/program.h"

namespace hindsight::model {

/// Spells out how a `synchronized` method of a class file enters its monitor, and leaves it when it returns. In DEX the
/// compiler has done that. Empty for any other method.
std::optional<Code> lower_synchronized_method(const Code& code, const program::Class& owner,
                                              const program::Method& method);

}  // namespace hindsight::model
