#pragma once

// From written messages to the patterns that they stand for.

#include <span>
#include <vector>

#include "spec/lowering/context.h"

namespace hindsight::spec::lowering {

using Alternatives = std::vector<Alternative>;

/// One for each method of each message, and for each member of each set. Those that cannot be made out are missing.
Alternatives lower_messages(Context& context, std::span<const syntax::Message> messages);

/// The same, without what only a trait can have: `*`, packages and `cb new`.
Alternatives lower_plain_messages(Context& context, std::span<const syntax::Message> messages);

/// Puts a new variable in the place of each `_: T`, and returns them.
std::vector<logic::RuleVariableId> name_parameters(Context& context, Alternative& alternative);

}  // namespace hindsight::spec::lowering
