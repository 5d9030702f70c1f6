#include "logic/rule_kinds.h"

#include <algorithm>

#include "support/overloaded.h"

namespace hindsight::logic {
namespace {

bool needs_callin_with(const Formula& formula, const Argument& object) {
  const auto takes_object = [&](const MessagePattern& pattern) {
    return pattern.kind == MessageKind::Callin &&
           (pattern.receiver == object || std::ranges::count(pattern.arguments, object) > 0);
  };
  const auto needs = [&](const Formula& part) { return needs_callin_with(part, object); };
  return match(
      formula.node, [&](const Once& once) { return takes_object(once.message); },
      [&](const NotSince& since) { return takes_object(since.seen); },
      [&](const AllOf& all) { return std::ranges::any_of(all.parts, needs); },
      [&](const AnyOf& any) { return !any.parts.empty() && std::ranges::all_of(any.parts, needs); },
      [&](const Quantified& quantified) { return needs(quantified.body.front()); }, [](const auto&) { return false; });
}

}  // namespace

bool makes_assertions(const Rule& rule) {
  return rule.thrown_type || (rule.target.kind == MessageKind::Callin && rule.target.result == Argument(Null{}));
}

bool may_have_exemptions(const Rule& rule) {
  return rule.unless_escaped && rule.target.kind == MessageKind::Callback &&
         std::holds_alternative<RuleVariableId>(rule.target.receiver) &&
         needs_callin_with(rule.formula, rule.target.receiver);
}

}  // namespace hindsight::logic
