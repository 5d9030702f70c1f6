#pragma once

#include "spec/lowering/messages.h"

namespace hindsight::spec::lowering {

/// Sets the formula of the context's rule. `fresh` speaks of the `targets`, which only a rule with `=>` has.
void lower_formula(Context& context, const syntax::Formula& formula, const Alternatives& targets = {});

}  // namespace hindsight::spec::lowering
