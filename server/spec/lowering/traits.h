#pragma once

#include "spec/lowering/context.h"

namespace hindsight::spec::lowering {

/// Makes the context's definition a trait, and checks what its kind asks of its messages.
void lower_trait(Context& context, const syntax::Trait& written);

}  // namespace hindsight::spec::lowering
