#pragma once

#include <string>
#include <string_view>

#include "logic/rule.h"

namespace hindsight::logic {

/// The text after `Proves:`, `Assumes:` or `Source:` at the start of a line of the rule's documentation, up to the next
/// such tag, on one line. Empty if there is none.
std::string tagged(const Rule& rule, std::string_view tag);

}  // namespace hindsight::logic
