#include "spec/judging.h"

namespace hindsight::spec {
namespace {

/// A call that throws is judged by the `throws` rules for that exception, and one that returns by all the others.
bool governs(const logic::Rule& rule, const WrittenHistory& written, std::size_t position) {
  if (!written.thrown_type || position + 1 < written.places.size()) return !rule.thrown_type;
  return rule.thrown_type && ("." + *rule.thrown_type).ends_with("." + *written.thrown_type);
}

}  // namespace

std::vector<logic::Violation> find_violations(const WrittenHistory& written, const logic::Specification& rules) {
  std::vector<logic::Violation> found = logic::violations(rules, written.history);
  if (!written.thrown_type) return found;
  const std::size_t last = written.places.size() - 1;
  std::erase_if(found, [&](const logic::Violation& each) { return each.position == last; });
  for (const logic::RuleId id : rules.ids()) {
    if (governs(rules[id], written, last) && !logic::evaluate_at(rules[id], written.history, last).value_or(true))
      found.push_back({id, last});
  }
  return found;
}

std::set<std::string> applied_rules(const WrittenHistory& written, const logic::Specification& rules) {
  std::set<std::string> applied;
  for (const logic::Rule& rule : rules) {
    for (std::size_t position = 0; position < written.places.size() && !applied.contains(rule.name); ++position) {
      if (governs(rule, written, position) && logic::evaluate_at(rule, written.history, position).has_value())
        applied.insert(rule.name);
    }
  }
  return applied;
}

}  // namespace hindsight::spec
