#include "spec/lowering/rewriting.h"

#include <algorithm>

#include "logic/traversal.h"
#include "support/overloaded.h"

namespace hindsight::spec::lowering {
namespace {

template <class Joined>
logic::Formula join_flat(std::vector<logic::Formula> parts) {
  Joined joined;
  for (logic::Formula& part : parts) {
    if (auto* same = std::get_if<Joined>(&part.node)) {
      std::ranges::move(same->parts, std::back_inserter(joined.parts));
    } else {
      joined.parts.push_back(std::move(part));
    }
  }
  if (joined.parts.size() == 1) return std::move(joined.parts.front());
  return {std::move(joined)};
}

bool are_distinct_literals(const logic::Argument& left, const logic::Argument& right) {
  return left.index() == right.index() && !std::holds_alternative<logic::RuleVariableId>(left) && left != right;
}

bool may_overlap(const logic::MessagePattern& left, const logic::MessagePattern& right) {
  if (left.kind != right.kind || left.method != right.method) return false;
  const auto& [shorter, longer] =
      std::ranges::minmax(left, right, {}, [](const logic::MessagePattern& each) { return each.arguments.size(); });
  if (shorter.arguments.size() < longer.arguments.size() && !shorter.more_arguments) return false;
  for (std::size_t i = 0; i < shorter.arguments.size(); ++i) {
    if (are_distinct_literals(shorter.arguments[i], longer.arguments[i])) return false;
  }
  return !left.result || !right.result || !are_distinct_literals(*left.result, *right.result);
}

std::vector<logic::Formula> negate_each(const std::vector<logic::Formula>& parts) {
  std::vector<logic::Formula> negated;
  negated.reserve(parts.size());
  for (const logic::Formula& part : parts) negated.push_back(negate(part));
  return negated;
}

logic::Formula negate_quantified(const logic::Quantified& quantified) {
  logic::Formula body = negate(quantified.body.front());
  auto* inner = std::get_if<logic::Quantified>(&body.node);
  if (inner == nullptr || inner->universal == quantified.universal)
    return quantify(!quantified.universal, quantified.variables, std::move(body));
  // One `forall` cannot stand under another, so they become one.
  inner->variables.insert(inner->variables.begin(), quantified.variables.begin(), quantified.variables.end());
  return body;
}

}  // namespace

logic::Formula all_hold(std::vector<logic::Formula> parts) { return join_flat<logic::AllOf>(std::move(parts)); }

logic::Formula any_holds(std::vector<logic::Formula> parts) { return join_flat<logic::AnyOf>(std::move(parts)); }

logic::Formula quantify(bool universal, std::vector<logic::RuleVariableId> variables, logic::Formula body) {
  if (variables.empty()) return body;
  logic::Quantified quantified{universal, std::move(variables), {}};
  quantified.body.push_back(std::move(body));
  return {std::move(quantified)};
}

const logic::NotSince* find_overlap(const logic::Formula& formula) {
  const logic::NotSince* found = nullptr;
  logic::for_each_node(formula, Overloaded{[&](const logic::NotSince& since) {
                                             if (found == nullptr && may_overlap(since.unseen, since.seen))
                                               found = &since;
                                           },
                                           [](const auto&) {}});
  return found;
}

logic::Formula negate(const logic::Formula& formula) {
  return match(
      formula.node, [](const logic::AllOf& all) { return any_holds(negate_each(all.parts)); },
      [](const logic::AnyOf& any) { return all_hold(negate_each(any.parts)); },
      [](const logic::Once& once) { return logic::Formula{logic::Never{once.message}}; },
      [](const logic::Never& never) { return logic::Formula{logic::Once{never.message}}; },
      [](const logic::NotSince& since) {
        return any_holds({{logic::Never{since.seen}}, {logic::NotSince{since.seen, since.unseen}}});
      },
      [](const logic::Equality& equality) {
        return logic::Formula{logic::Equality{equality.left, equality.right, !equality.equal}};
      },
      [](const logic::Quantified& quantified) { return negate_quantified(quantified); });
}

}  // namespace hindsight::spec::lowering
