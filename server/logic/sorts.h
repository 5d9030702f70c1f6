#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "logic/cube.h"

namespace hindsight::logic {

/// That of a rule's variable of this type.
inline Sort sort_of(const TypeNames& type) {
  constexpr std::array<std::string_view, 7> kNumbers{"byte", "char", "short", "int", "long", "float", "double"};
  if (type.empty()) return Sort::Any;
  if (type.front() == "boolean") return Sort::Boolean;
  return std::ranges::count(kNumbers, type.front()) > 0 ? Sort::Number : Sort::Reference;
}

}  // namespace hindsight::logic
