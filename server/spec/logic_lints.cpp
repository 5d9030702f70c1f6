#include <algorithm>

#include <fmt/format.h>

#include "logic/printing.h"
#include "logic/rule_kinds.h"
#include "smt/rule_queries.h"
#include "spec/lints.h"

namespace hindsight::spec {

std::vector<Diagnostic> lint_logic(const Unit& unit, const logic::Specification& rules, const Catalog& catalog,
                                   const Deadline& deadline, const std::set<std::string>& replacing) {
  smt::RuleQueries queries(deadline,
                           [&](const auto& type, const auto& super) { return catalog.is_subtype(type, super); });
  std::vector<const logic::Rule*> others;
  for (const logic::Rule& rule : rules) {
    // A rule that is off for some objects cannot stand in for another.
    if (!logic::may_have_exemptions(rule)) others.push_back(&rule);
  }
  std::vector<Diagnostic> found;
  // From the end, and without the rules already reported, so that of two equal rules only the second is.
  for (auto definition = unit.definitions.rbegin(); definition != unit.definitions.rend() && !deadline.passed();
       ++definition) {
    const syntax::Clause* written = definition->clause;
    if (written == nullptr || !definition->valid) continue;
    const auto own = std::ranges::find(rules, definition->rule.name, &logic::Rule::name);
    if (own == rules.end()) continue;
    const logic::Rule& rule = *own;
    const auto warn = [&](Range range, std::string message) {
      found.push_back({unit.file, range, Severity::Warning, std::move(message)});
      std::erase(others, &rule);
    };
    const std::string target = logic::to_text(rule.target, rule);
    if (!std::holds_alternative<syntax::Constant>(written->formula.node) && queries.never_holds(rule)) {
      warn(written->formula.range, fmt::format("this formula can never hold, so the rule says that `{}` never {}",
                                               target, rule.thrown_type ? "throws" : "happens"));
    } else if (rule.target.kind == logic::MessageKind::Callback && queries.is_target_impossible(rule, others)) {
      warn(definition->target->syntax->range,
           fmt::format("the rules make `{}` impossible, so everything in that callback would be refuted", target));
    } else if (!logic::makes_assertions(rule) && !replacing.contains(rule.name) && queries.is_implied(rule, others)) {
      warn(definition->written_name->range, fmt::format("`{}` adds nothing: the other rules imply it", rule.name));
    }
  }
  return found;
}

}  // namespace hindsight::spec
