#pragma once

// Guesses from a method's name whether it begins something or ends it. Only suggestions and lints may rest on these.

#include <string_view>

namespace hindsight::spec {

/// The name starts with the verb, perhaps after `on`.
bool has_verb(std::string_view method, std::string_view verb);

bool names_beginning(std::string_view method);
bool names_ending(std::string_view method);
/// Also true of names such as `shutdown`, which have no opposite.
bool may_end_something(std::string_view method);
/// As `post` and `removeCallbacks` do.
bool name_opposites(std::string_view beginning, std::string_view ending);

}  // namespace hindsight::spec
