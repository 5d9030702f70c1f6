#pragma once

// Rules with `=>`. The logic has one target for each, so a declaration with several becomes several rules.

#include <vector>

#include "spec/lowering/context.h"

namespace hindsight::spec::lowering {

/// One definition for each target, and at least one. That of the context is only a draft for them.
std::vector<Definition> lower_rule(Context& context, const syntax::Rule& written);

}  // namespace hindsight::spec::lowering
