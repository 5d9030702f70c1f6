#include "logic/trait.h"

#include <algorithm>

namespace hindsight::logic {

bool matches_method(std::string_view pattern, std::string_view method) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == method;
  if (method == kConstructor || !method.starts_with(pattern.substr(0, star))) return false;
  // Each later piece but the last is best matched as early as it can be.
  method.remove_prefix(star);
  pattern.remove_prefix(star + 1);
  for (std::size_t next = 0; (next = pattern.find('*')) != std::string_view::npos; pattern.remove_prefix(next + 1)) {
    const std::size_t found = method.find(pattern.substr(0, next));
    if (found == std::string_view::npos) return false;
    method.remove_prefix(found + next);
  }
  return method.ends_with(pattern);
}

bool matches_type(std::string_view pattern, std::string_view type) {
  return pattern.ends_with(".*") ? type.starts_with(pattern.substr(0, pattern.size() - 1)) : pattern == type;
}

bool describes_nesting(const Specification& rules) {
  using enum Trait::Kind;
  return std::ranges::any_of(rules.traits, [](const Trait& trait) {
    return trait.kind == MayRun || trait.kind == MustRun || trait.kind == Defers || trait.kind == IsDeferred;
  });
}

bool describes_threads(const Specification& rules) {
  return std::ranges::any_of(rules.traits, [](const Trait& trait) {
    return trait.kind == Trait::Kind::RunsOn || trait.kind == Trait::Kind::Binds;
  });
}

}  // namespace hindsight::logic
