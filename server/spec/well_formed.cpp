#include "spec/well_formed.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/traversal.h"
#include "spec/limits.h"
#include "support/overloaded.h"

namespace hindsight::spec {
namespace {

bool has_never_on(const logic::Formula& formula, const std::vector<logic::RuleVariableId>& variables) {
  bool found = false;
  logic::for_each_pattern(formula, [&](const logic::MessagePattern& pattern) {
    found = found || std::ranges::any_of(variables, [&](auto id) { return logic::count_uses(pattern, id) > 0; });
  });
  return found;
}

struct Extent {
  std::size_t depth = 1;
  /// How many conjunctions the formula is a disjunction of. Under `forall`, the other way round.
  std::size_t cases = 1;
};

Extent measure(const logic::Formula& formula, bool under_forall) {
  const auto combine = [](const std::vector<logic::Formula>& parts, bool multiply, bool universal) {
    Extent whole{1, multiply ? 1U : 0U};
    for (const logic::Formula& part : parts) {
      const Extent own = measure(part, universal);
      whole.depth = std::max(whole.depth, own.depth + 1);
      whole.cases = std::min(multiply ? whole.cases * own.cases : whole.cases + own.cases, kMaxCases + 1);
    }
    return Extent{whole.depth, std::max<std::size_t>(whole.cases, 1)};
  };
  return match(
      formula.node, [&](const logic::AllOf& all) { return combine(all.parts, !under_forall, under_forall); },
      [&](const logic::AnyOf& any) { return combine(any.parts, under_forall, under_forall); },
      [&](const logic::Quantified& quantified) { return combine(quantified.body, true, quantified.universal); },
      [](const auto&) { return Extent{}; });
}

bool restricts_result(const logic::Rule& rule) {
  const std::optional<logic::Argument>& result = rule.target.result;
  if (!result || std::holds_alternative<logic::Wildcard>(*result)) return false;
  const auto* variable = std::get_if<logic::RuleVariableId>(&*result);
  return variable == nullptr || logic::count_uses(rule.formula, *variable) > 0 ||
         logic::count_uses(rule.target, *variable) > 1;
}

}  // namespace

std::optional<std::string> fault_under_forall(const logic::Formula& formula,
                                              const std::vector<logic::RuleVariableId>& universal) {
  std::optional<std::string> fault;
  const auto forbid = [&](std::string_view what, std::string_view advice) {
    if (fault) return;
    fault = fmt::format("{} cannot stand under `forall`, which allows only `never`, comparisons, `and` and `or`; {}",
                        what, advice);
  };
  constexpr std::string_view kEndScope = "if it does not belong there, put the `forall` in parentheses";
  const auto check_or = [&](const logic::AnyOf& any) {
    if (fault || std::ranges::count_if(any.parts, [&](const auto& part) { return has_never_on(part, universal); }) < 2)
      return;
    fault = "under `forall`, one `or` may not join two `never`s that both use a variable of the `forall`";
  };
  logic::for_each_node(formula, Overloaded{[&](const logic::Once&) { forbid("`once`", kEndScope); },
                                           [&](const logic::NotSince&) { forbid("`not since`", kEndScope); },
                                           [&](const logic::Quantified& inner) {
                                             if (!inner.universal) forbid("`exists`", kEndScope);
                                             forbid("another `forall`", "give one `forall` all the variables");
                                           },
                                           check_or, [](const auto&) {}});
  return fault;
}

std::optional<std::string> fault_in_size(const logic::Formula& formula) {
  // Each level of parentheses can hold an `or` and an `and`.
  const Extent extent = measure(formula, false);
  if (extent.depth > 3 * kMaxNesting)
    return fmt::format("with its `let`s expanded, this is nested more than {} deep", kMaxNesting);
  if (extent.cases > kMaxCases) {
    return fmt::format(
        "the `or`s of this formula multiply out to more than {} cases; write a rule for each part of its `and`",
        kMaxCases);
  }
  return std::nullopt;
}

std::optional<std::string> fault_in_target(const logic::Rule& rule) {
  if (rule.target.kind == logic::MessageKind::CallbackReturn) {
    return "the app decides when a callback returns, so this rule can hide real executions; did you mean `cb`?";
  }
  if (rule.target.kind == logic::MessageKind::Callin && !rule.thrown_type && !rule.waits && !restricts_result(rule)) {
    return "the app decides when to make this call, so this rule can hide real executions; say what the call returns, "
           "or add `throws` to have it checked";
  }
  return std::nullopt;
}

std::size_t weigh(const logic::TypeNames& types) {
  std::size_t bytes = 0;
  for (const std::string& type : types) bytes += sizeof(std::string) + type.size();
  return bytes;
}

std::size_t weigh(const logic::Rule& rule) {
  std::size_t bytes = count_parts(rule.formula) * sizeof(logic::Formula);
  for (const logic::RuleVariable& variable : rule.variables) bytes += variable.name.size() + weigh(variable.type);
  logic::for_each_pattern(rule.formula,
                          [&](const auto& pattern) { bytes += pattern.method.size() + weigh(pattern.receiver_type); });
  logic::for_each_argument(rule.formula, [&](const logic::Argument& argument) { bytes += weigh(argument); });
  return bytes;
}

std::size_t weigh(const logic::Argument& argument) {
  const auto* text = std::get_if<std::string>(&argument);
  return sizeof(logic::Argument) + (text != nullptr ? text->size() : 0);
}

std::size_t weigh(const logic::MessagePattern& pattern) {
  std::size_t bytes = sizeof(pattern) + pattern.method.size() + weigh(pattern.receiver_type);
  logic::for_each_slot(pattern, [&](const logic::Argument& slot) { bytes += weigh(slot); });
  return bytes;
}

std::size_t weigh(const Alternative& alternative) {
  std::size_t bytes = weigh(alternative.pattern);
  for (const auto& [index, type] : alternative.parameter_types) bytes += weigh(type);
  return bytes;
}

std::size_t count_parts(const logic::Formula& formula) {
  std::size_t parts = 0;
  logic::for_each_node(formula, [&](const auto&) { ++parts; });
  return parts;
}

}  // namespace hindsight::spec
