#pragma once

// The wildcards in the patterns of traits.

#include <string_view>

#include "logic/rule.h"

namespace hindsight::logic {

/// `*` stands for any run of characters, as in `set*Listener`. It never matches a constructor.
bool matches_method(std::string_view pattern, std::string_view method);

/// `android.view.*` stands for every type in that package or below it. Any other pattern is one type.
bool matches_type(std::string_view pattern, std::string_view type);

inline bool has_wildcard(std::string_view pattern) { return pattern.find('*') != std::string_view::npos; }

/// Some rule says which calls run callbacks. Without any, as in the paper, none does.
bool describes_nesting(const Specification& rules);

/// Some rule says on which thread callbacks run. Without any, as in the paper, there is one thread.
bool describes_threads(const Specification& rules);

}  // namespace hindsight::logic
