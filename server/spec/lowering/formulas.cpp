#include "spec/lowering/formulas.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "logic/printing.h"
#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/lowering/rewriting.h"
#include "spec/well_formed.h"
#include "support/overloaded.h"

namespace hindsight::spec::lowering {
namespace {

using logic::RuleVariableId;

class FormulaLowering {
 public:
  FormulaLowering(Context& context, const Alternatives& targets)
      : context_(context), rule_(context.rule()), targets_(targets) {}

  void run(const syntax::Formula& formula) {
    const Range name = context_.definition().syntax->name.range;
    syntax::for_each_part(formula, [&](const syntax::Formula& /*part*/) { ++parts_; });
    if (parts_ > kMaxFormulaParts) {
      context_.fail(name, fmt::format("this formula has more than {} parts; split the rule", kMaxFormulaParts));
      return;
    }
    rule_.formula = lower(formula);
    if (!context_.valid()) return;
    if (const auto fault = fault_in_size(rule_.formula)) context_.fail(name, *fault);
  }

 private:
  logic::Formula lower(const syntax::Formula& formula) {
    logic::Formula lowered =
        std::visit([&](const auto& node) { return lower_node(node, formula.range); }, formula.node);
    // Parts are checked before the whole, so the smallest one at fault is blamed, and only that one.
    if (const auto fault = universal_.empty() ? std::nullopt : fault_under_forall(lowered, universal_)) {
      context_.fail(formula.range, *fault);
      return {};
    }
    return lowered;
  }

  /// `universal` are the variables of the `forall` that the formula stands directly under.
  logic::Formula lower_under(std::vector<RuleVariableId> universal, const syntax::Formula& formula) {
    std::vector<RuleVariableId> outer = std::exchange(universal_, std::move(universal));
    logic::Formula lowered = lower(formula);
    universal_ = std::move(outer);
    return lowered;
  }

  static logic::Formula lower_node(const syntax::Constant& constant, Range /*whole*/) {
    return constant.value ? all_hold({}) : any_holds({});
  }

  logic::Formula lower_node(const syntax::Temporal& temporal, Range whole) {
    Alternatives alternatives = lower_plain_messages(context_, temporal.messages);
    if (!temporal.once && !universal_.empty())
      reject_parameter_types(alternatives, "under `forall`, give it a variable of that type in place of `_: T`");
    if (!has_room_for(alternatives.size() - 1, whole)) return {};
    std::vector<logic::Formula> parts;
    for (Alternative& each : alternatives) {
      std::vector<RuleVariableId> parameters = name_parameters(context_, each);
      parts.push_back(quantify(
          !temporal.once, std::move(parameters),
          temporal.once ? logic::Formula{logic::Once{each.pattern}} : logic::Formula{logic::Never{each.pattern}}));
    }
    return temporal.once ? any_holds(std::move(parts)) : all_hold(std::move(parts));
  }

  /// One of the right side has occurred, and since then none of the left.
  logic::Formula lower_node(const syntax::NotSince& since, Range whole) {
    const Alternatives unseen = lower_plain_messages(context_, since.unseen);
    Alternatives seen = lower_plain_messages(context_, since.seen);
    reject_parameter_types(unseen, "a message before `not since` cannot have `_: T`, which would need a `forall`");
    if (!has_room_for(unseen.size() * seen.size() - 1, whole)) return {};
    std::vector<logic::Formula> cases;
    for (Alternative& start : seen) {
      std::vector<RuleVariableId> parameters = name_parameters(context_, start);
      std::vector<logic::Formula> parts;
      for (const Alternative& end : unseen) {
        context_.unit().charge(weigh(end) + weigh(start));
        parts.push_back({logic::NotSince{end.pattern, start.pattern}});
      }
      cases.push_back(quantify(false, std::move(parameters), all_hold(std::move(parts))));
    }
    return any_holds(std::move(cases));
  }

  void reject_parameter_types(const Alternatives& alternatives, const char* reason) {
    for (const Alternative& each : alternatives) {
      if (!each.parameter_types.empty()) context_.fail(each.syntax->range, reason);
    }
  }

  /// It is not null, and no earlier call of a target's method, on any receiver, has given it.
  logic::Formula lower_node(const syntax::Fresh& fresh, Range whole) {
    const logic::Argument result = context_.variable(fresh.variable);
    if (!context_.valid()) return {};
    const auto gives_it = [&](const Alternative& target) { return target.pattern.result == result; };
    if (targets_.empty() || !std::ranges::all_of(targets_, gives_it)) {
      context_.fail(whole, "`fresh` is for the result of a rule's target, as in `ci m = Maybe.create(_) => fresh m`");
      return {};
    }
    if (!has_room_for(targets_.size(), whole)) return {};
    std::vector<logic::Formula> parts{{logic::Equality{result, logic::Null{}, false}}};
    std::vector<logic::MessagePattern> calls;
    for (const Alternative& target : targets_) {
      const logic::MessagePattern call{.kind = target.pattern.kind,
                                       .method = target.pattern.method,
                                       .receiver_type = logic::receiver_types(target.pattern, rule_),
                                       .more_arguments = true,
                                       .result = result};
      if (std::ranges::count(calls, call) == 0) parts.push_back({logic::Never{calls.emplace_back(call)}});
    }
    return all_hold(std::move(parts));
  }

  logic::Formula lower_node(const syntax::Comparison& comparison, Range /*whole*/) {
    return {logic::Equality{context_.definite(comparison.left), context_.definite(comparison.right), comparison.equal}};
  }

  logic::Formula lower_node(const syntax::Group& group, Range /*whole*/) { return lower(group.body.front()); }

  logic::Formula lower_node(const syntax::Junction& junction, Range /*whole*/) {
    std::vector<logic::Formula> parts;
    parts.reserve(junction.parts.size());
    for (const syntax::Formula& part : junction.parts) parts.push_back(lower(part));
    return junction.conjunction ? all_hold(std::move(parts)) : any_holds(std::move(parts));
  }

  logic::Formula lower_node(const syntax::Quantified& quantified, Range /*whole*/) {
    if (quantified.binders.empty()) context_.fail(quantified.prefix, "a quantifier needs at least one variable");
    const std::size_t outer = context_.visible().size();
    std::vector<RuleVariableId> variables = context_.bind(quantified.binders);
    logic::Formula body =
        lower_under(quantified.universal ? variables : decltype(variables)(), quantified.body.front());
    context_.unbind(outer);
    return quantify(quantified.universal, std::move(variables), std::move(body));
  }

  logic::Formula lower_node(const syntax::Negation& negation, Range whole) {
    const logic::Formula operand = lower_under({}, negation.body.front());
    if (!context_.valid()) return {};
    if (const logic::NotSince* since = find_overlap(operand)) {
      context_.fail(whole, fmt::format("this `not` cannot be rewritten away: one message can match both `{}` and `{}`",
                                       logic::to_text(since->unseen, rule_), logic::to_text(since->seen, rule_)));
      return {};
    }
    logic::Formula negated = negate(operand);
    logic::for_each_node(
        std::as_const(negated),
        Overloaded{[&](const logic::Quantified& inner) {
                     if (!inner.universal || !fault_under_forall(inner.body.front(), inner.variables)) return;
                     context_.fail(
                         whole,
                         "this `not` cannot be rewritten away: it turns an `exists` into a `forall`, and the logic "
                         "allows no such `forall`. Under that `exists`, use one `once` and comparisons");
                   },
                   [](const auto&) {}});
    const std::size_t before = count_parts(operand);
    if (!has_room_for(std::max(count_parts(negated), before) - before, whole)) return {};
    return negated;
  }

  logic::Formula lower_node(const syntax::Call& call, Range whole) {
    const Definition* let = context_.use_let(call.let, call.arguments.size());
    const bool is_set = let != nullptr && let->set;
    std::vector<logic::Argument> arguments;
    arguments.reserve(call.arguments.size());
    for (const syntax::Term& argument : call.arguments)
      arguments.push_back(is_set ? context_.term(argument) : context_.definite(argument));
    if (is_set) {
      context_
          .fail(whole, fmt::format("`{}` is a set of messages, not a formula; write `once` or `never` before it",
                                   call.let.text))
          .offer_temporal_operators();
    }
    if (let == nullptr || !context_.valid()) return {};
    context_.unit().charge(weigh(let->rule));
    if (!has_room_for(count_parts(let->rule.formula), call.let.range, let->rule.variables.size())) return {};
    return expand(let->rule, std::move(arguments), call);
  }

  /// Also false if there has been an error, which may have left nothing to expand.
  bool has_room_for(std::size_t parts, Range place, std::size_t variables = 0) {
    if (!context_.valid()) return false;
    parts_ += parts;
    if (parts_ > kMaxFormulaParts || rule_.variables.size() + variables > kMaxVariables) {
      context_.fail(place, fmt::format("with its `let`s expanded, this formula has more than {} parts or {} variables",
                                       kMaxFormulaParts, kMaxVariables));
    }
    return context_.valid();
  }

  /// The formula of `let` with the arguments for its parameters, and fresh variables for those that it binds.
  logic::Formula expand(const logic::Rule& let, std::vector<logic::Argument> replacement, const syntax::Call& call) {
    for (const RuleVariableId id : let.variables.ids() | std::views::drop(let.head_size)) {
      replacement.emplace_back(context_.add_variable(let.variables[id]));
    }
    logic::Formula formula = let.formula;
    logic::for_each_pattern(formula, [&](const logic::MessagePattern& pattern) {
      const auto* receiver = std::get_if<RuleVariableId>(&pattern.receiver);
      if (receiver == nullptr || std::holds_alternative<RuleVariableId>(replacement[receiver->index]) ||
          !context_.valid())
        return;
      context_.fail(call.arguments[receiver->index].range,
                    fmt::format("`{}` uses this argument as a receiver, so it must be a variable", let.name));
    });
    logic::for_each_argument(formula, [&](logic::Argument& argument) {
      if (const auto* id = std::get_if<RuleVariableId>(&argument)) argument = replacement[id->index];
      context_.unit().charge(weigh(argument));
    });
    logic::for_each_node(formula, Overloaded{[&](logic::Quantified& quantified) {
                                               for (RuleVariableId& id : quantified.variables) {
                                                 id = std::get<RuleVariableId>(replacement[id.index]);
                                               }
                                             },
                                             [](auto&) {}});
    return formula;
  }

  Context& context_;
  logic::Rule& rule_;
  const Alternatives& targets_;
  /// Of the formula as written, and of the expansions so far.
  std::size_t parts_ = 0;
  /// The variables of the innermost quantifier, if it is a `forall`.
  std::vector<RuleVariableId> universal_;
};

}  // namespace

void lower_formula(Context& context, const syntax::Formula& formula, const Alternatives& targets) {
  FormulaLowering(context, targets).run(formula);
}

}  // namespace hindsight::spec::lowering
