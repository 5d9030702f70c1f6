#include "engine/repair/candidates.h"

#include <algorithm>

#include "logic/monitor.h"

namespace hindsight::engine {

bool Fault::is_excluded_in(const logic::History& variant) const {
  const bool throws = assertion.failure == model::Assertion::Failure::CallThrows;
  const std::size_t last = variant.messages.size() - 1;
  if (throws && logic::evaluate_at(system.rules()[assertion.rule], variant, last) != true) return true;
  // A call that throws is not one that returns, which is all that the other rules speak of.
  return std::ranges::any_of(logic::violations(system.rules(), variant),
                             [&](const logic::Violation& violation) { return !throws || violation.position != last; });
}

bool Fault::fits(Symbol type, const logic::Rule& rule, const logic::Argument& variable) const {
  return std::ranges::any_of(rule.variables[std::get<logic::RuleVariableId>(variable)].type,
                             [&](const std::string& name) {
                               return model().hierarchy.is_subtype(type, system.vocabulary().binary_name(name));
                             });
}

}  // namespace hindsight::engine
