#include "spec/lowering.h"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "logic/printing.h"
#include "logic/rule_kinds.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/scope.h"
#include "spec/trait_faults.h"
#include "spec/well_formed.h"
#include "support/overloaded.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

using logic::MessageKind;
using logic::RuleVariableId;

/// Lowers one `let` or rule. The `let`s that it uses must have had their turn.
class DefinitionLowering {
 public:
  DefinitionLowering(Unit& unit, Definition& definition)
      : unit_(unit), definition_(definition), rule_(definition.rule) {}

  void run() {
    const syntax::Declaration& declaration = *definition_.syntax;
    definition_.valid = !declaration.broken;
    if (const auto* let = std::get_if<syntax::Let>(&declaration.body)) lower_head_and_formula(let->head, let->formula);
    if (const auto* rule = std::get_if<syntax::Rule>(&declaration.body)) lower_rule(*rule);
    if (const auto* trait = std::get_if<syntax::Trait>(&declaration.body)) lower_trait(*trait);
  }

 private:
  struct Variable {
    const syntax::Name* name;
    RuleVariableId id;
  };

  void lower_head_and_formula(const std::vector<syntax::Binder>& head, const syntax::Formula& formula) {
    rule_.head_size = bind(head).size();
    lower_formula(formula);
  }

  void lower_formula(const syntax::Formula& formula) {
    syntax::for_each_part(formula, [&](const syntax::Formula& /*part*/) { ++parts_; });
    if (parts_ > kMaxFormulaParts) {
      fail(definition_.syntax->name.range,
           fmt::format("this formula has more than {} parts; split the rule", kMaxFormulaParts));
      return;
    }
    rule_.formula = lower(formula);
    if (!definition_.valid) return;
    if (const auto fault = fault_in_size(rule_.formula)) fail(definition_.syntax->name.range, *fault);
  }

  void lower_rule(const syntax::Rule& rule) {
    lower_head_and_formula(rule.head, rule.formula);
    rule_.target = lower(rule.target);
    const bool receiver_known = !definition_.messages.empty() && definition_.messages.back().syntax == &rule.target;
    for (const auto& [name, id] : visible_) {
      if (!receiver_known || logic::count_uses(rule_.target, id) > 0) continue;
      fail(name->range, fmt::format("`{}` is in the head but not in the target message; bind it with `exists` or "
                                    "`forall` in the formula",
                                    name->text));
    }
    if (rule.thrown) lower_throws(rule);
    rule_.waits = rule.waits;
    if (rule.waits && rule.target.kind != MessageKind::Callin)
      fail(rule.target.range, "only a `ci` message can have `returns`");
    for (const syntax::Message& ignored : rule.ignored) {
      if (rule.target.kind != MessageKind::Callback)
        fail(ignored.range, "only a rule with a `cb` target can have `ignoring`");
      if (ignored.kind != MessageKind::Callin)
        fail(ignored.range, "`ignoring` lists calls, so this must be a `ci` message");
      rule_.ignored.push_back(lower(ignored));
    }
    if (!definition_.valid) return;
    rule_.unless_escaped = rule.unless_escaped.has_value();
    if (rule.unless_escaped && !logic::may_have_exemptions(rule_)) {
      fail(*rule.unless_escaped,
           "`unless escaped` is for a rule that allows a callback only after a call that takes its receiver, as in "
           "`cb r.run() => once ci Handler.post(r)`");
    }
    if (const auto fault = fault_in_target(rule_)) unit_.report(rule.target.range, *fault, Severity::Warning);
  }

  void lower_trait(const syntax::Trait& written) {
    logic::Trait& trait = definition_.trait.emplace(logic::Trait{written.kind});
    rule_.head_size = bind(written.head).size();
    if (written.condition) lower_formula(*written.condition);
    trait.messages = lower_patterns(written.messages);
    trait.callbacks = lower_patterns(written.callbacks);
    if (written.subject) trait.subject = head_variable(*written.subject);
    if (written.thread) lower_thread(*written.thread, trait);
    trait.rule = rule_;
    if (!definition_.valid) return;
    for (auto& [range, message] : faults_in_trait(written, trait)) fail(range, std::move(message));
    warn_of_unused(0);
  }

  /// One pattern for each alternative of each message.
  std::vector<logic::MessagePattern> lower_patterns(const std::vector<syntax::Message>& messages) {
    std::vector<logic::MessagePattern> patterns;
    for (const syntax::Message& message : messages) {
      logic::MessagePattern pattern = lower_slots(message);
      if (!lower_receiver(message, pattern)) continue;
      for (const syntax::Name& method : message.methods()) {
        pattern.method = method.text;
        logic::for_each_slot(pattern, [&](const logic::Argument& slot) { unit_.charge(weigh(slot)); });
        note(message, method, pattern);
        patterns.push_back(pattern);
      }
    }
    return patterns;
  }

  RuleVariableId head_variable(const syntax::Name& name) {
    const logic::Argument lowered = lower(syntax::Term{name.range, name.text});
    const auto* variable = std::get_if<RuleVariableId>(&lowered);
    return variable != nullptr ? *variable : RuleVariableId();
  }

  void lower_thread(const syntax::Name& name, logic::Trait& trait) {
    using enum logic::ThreadName;
    const bool binds = trait.kind == logic::Trait::Kind::Binds;
    if (binds && find_variable(name.text) != nullptr) {
      trait.thread = head_variable(name);
      return;
    }
    std::vector<std::string> candidates;
    for (const logic::ThreadName thread : {Main, Any, Caller}) {
      trait.thread = thread;
      if (name.text == candidates.emplace_back(logic::keyword(thread))) return;
    }
    fail(name.range, fmt::format("`{}` is not a thread: write `main`, `any`{}", name.text,
                                 binds ? ", `caller` or a variable of the head" : " or `caller`"))
        .suggest(name.text, candidates);
  }

  void lower_throws(const syntax::Rule& rule) {
    if (rule.target.kind != MessageKind::Callin) {
      fail(rule.target.range, "only a `ci` message can have `throws`");
    } else if (rule.target.result && rule.target.method.text != logic::kConstructor) {
      fail(rule.target.result->range, "a call that throws has no result");
    }
    const logic::TypeNames thrown = types({*rule.thrown});
    if (thrown.size() > 1) fail(rule.thrown->range, "`throws` takes one type, not a union");
    reject_packages(thrown, rule.thrown->range);
    if (!thrown.empty()) rule_.thrown_type = thrown.front();
  }

  logic::Formula lower(const syntax::Formula& formula) {
    logic::Formula lowered = std::visit([&](const auto& node) { return lower_node(node); }, formula.node);
    // Parts are checked before the whole, so the smallest one at fault is blamed, and only that one.
    if (const auto fault = universal_.empty() ? std::nullopt : fault_under_forall(lowered, universal_)) {
      fail(formula.range, *fault);
      return {};
    }
    return lowered;
  }

  static logic::Formula lower_node(const syntax::Constant& constant) {
    return constant.value ? logic::Formula{logic::AllOf{}} : logic::Formula{logic::AnyOf{}};
  }

  logic::Formula lower_node(const syntax::Temporal& temporal) {
    if (temporal.once) return {logic::Once{lower(temporal.message)}};
    return {logic::Never{lower(temporal.message)}};
  }

  logic::Formula lower_node(const syntax::NotSince& since) {
    return {logic::NotSince{lower(since.unseen), lower(since.seen)}};
  }

  logic::Formula lower_node(const syntax::Comparison& comparison) {
    return {logic::Equality{definite(comparison.left), definite(comparison.right), comparison.equal}};
  }

  logic::Formula lower_node(const syntax::Group& group) { return lower(group.body.front()); }

  logic::Formula lower_node(const syntax::Junction& junction) {
    return junction.conjunction ? flatten<logic::AllOf>(junction) : flatten<logic::AnyOf>(junction);
  }

  template <class Joined>
  logic::Formula flatten(const syntax::Junction& junction) {
    Joined joined;
    for (const syntax::Formula& part : junction.parts) {
      logic::Formula lowered = lower(part);
      if (auto* same = std::get_if<Joined>(&lowered.node)) {
        std::ranges::move(same->parts, std::back_inserter(joined.parts));
      } else {
        joined.parts.push_back(std::move(lowered));
      }
    }
    return {std::move(joined)};
  }

  logic::Formula lower_node(const syntax::Quantified& quantified) {
    if (quantified.binders.empty()) fail(quantified.prefix, "a quantifier needs at least one variable");
    const std::size_t outer = visible_.size();
    logic::Quantified lowered{quantified.universal, bind(quantified.binders), {}};
    const auto outer_universal =
        std::exchange(universal_, quantified.universal ? lowered.variables : decltype(universal_)());
    lowered.body.push_back(lower(quantified.body.front()));
    universal_ = outer_universal;
    warn_of_unused(outer);
    visible_.resize(outer);
    return {std::move(lowered)};
  }

  void warn_of_unused(std::size_t outer) {
    for (const auto& [name, id] : std::span(visible_).subspan(outer)) {
      if (!used_.contains(id))
        unit_.report(name->range, fmt::format("`{}` is not used", name->text), Severity::Warning);
    }
  }

  logic::Formula lower_node(const syntax::Call& call) {
    std::vector<logic::Argument> arguments;
    arguments.reserve(call.arguments.size());
    for (const syntax::Term& argument : call.arguments) arguments.push_back(definite(argument));
    const logic::Rule* let = find_let(call);
    if (let == nullptr || !definition_.valid || !has_room_for(*let, call.let.range)) {
      definition_.valid = false;
      return {};
    }
    return expand(*let, std::move(arguments), call);
  }

  const logic::Rule* find_let(const syntax::Call& call) {
    const auto found = unit_.scope.lets.find(call.let.text);
    if (found == unit_.scope.lets.end()) {
      std::vector<std::string> candidates = names_in(unit_.scope.lets);
      candidates.insert(candidates.end(), {"exists", "forall"});
      fail(call.let.range,
           fmt::format("there is no `let` named `{}` here or in a file that this one uses", call.let.text))
          .suggest(call.let.text, candidates);
      return nullptr;
    }
    const Binding& binding = found->second;
    unit_.mention({Role::Let, call.let.range, binding.place});
    if (is_ambiguous(unit_, call.let, binding) || binding.let == &definition_ || !binding.let->valid) return nullptr;
    definition_.lets.push_back(binding.let);
    const logic::Rule& let = binding.let->rule;
    if (let.head_size == call.arguments.size()) return &let;
    fail(call.let.range, fmt::format("`{}` takes {} argument{}, not {}", let.name, let.head_size,
                                     let.head_size == 1 ? "" : "s", call.arguments.size()));
    return nullptr;
  }

  bool has_room_for(const logic::Rule& let, Range call) {
    unit_.charge(weigh(let));
    parts_ += count_parts(let.formula);
    if (parts_ > kMaxFormulaParts || rule_.variables.size() + let.variables.size() > kMaxVariables) {
      fail(call, fmt::format("with its `let`s expanded, this formula has more than {} parts or {} variables",
                             kMaxFormulaParts, kMaxVariables));
    }
    return definition_.valid;
  }

  /// The formula of `let` with the arguments for its parameters, and fresh variables for those that it binds.
  logic::Formula expand(const logic::Rule& let, std::vector<logic::Argument> replacement, const syntax::Call& call) {
    for (const RuleVariableId id : let.variables.ids() | std::views::drop(let.head_size)) {
      replacement.emplace_back(add_variable(let.variables[id]));
    }
    logic::Formula formula = let.formula;
    logic::for_each_pattern(formula, [&](const logic::MessagePattern& pattern) {
      const auto* receiver = std::get_if<RuleVariableId>(&pattern.receiver);
      if (receiver == nullptr || std::holds_alternative<RuleVariableId>(replacement[receiver->index]) ||
          !definition_.valid)
        return;
      fail(call.arguments[receiver->index].range,
           fmt::format("`{}` uses this argument as a receiver, so it must be a variable", let.name));
    });
    logic::for_each_argument(formula, [&](logic::Argument& argument) {
      if (const auto* id = std::get_if<RuleVariableId>(&argument)) argument = replacement[id->index];
      unit_.charge(weigh(argument));
    });
    logic::for_each_node(formula, Overloaded{[&](logic::Quantified& quantified) {
                                               for (RuleVariableId& id : quantified.variables) {
                                                 id = std::get<RuleVariableId>(replacement[id.index]);
                                               }
                                             },
                                             [](auto&) {}});
    return formula;
  }

  /// A message of a formula or a target, which names one method.
  logic::MessagePattern lower(const syntax::Message& message) {
    logic::MessagePattern pattern = lower_slots(message);
    if (pattern.method == logic::kConstructor && message.kind != MessageKind::Callin) {
      fail(message.method.range, "only the app constructs objects here; write `ci`");
    }
    if (!message.alternatives.empty() || logic::has_wildcard(pattern.method)) {
      fail({message.method.range.begin, message.methods().back().range.end},
           "only a rule such as `may run` or `defers` can list methods with `*` or `|`; name one method here");
    }
    if (lower_receiver(message, pattern)) note(message, message.method, pattern);
    reject_packages(pattern.receiver_type, message.receiver.range);
    return pattern;
  }

  void reject_packages(const logic::TypeNames& types, Range range) {
    const auto package = std::ranges::find_if(types, logic::has_wildcard);
    if (package == types.end()) return;
    fail(range, fmt::format("a package such as `{}` can only be the receiver in a rule such as `may run` or `defers`; "
                            "name a type here",
                            *package));
  }

  void note(const syntax::Message& message, const syntax::Name& method, const logic::MessagePattern& pattern) {
    definition_.messages.push_back({&message, &method, pattern});
    if (method.text != logic::kConstructor)
      unit_.mention({Role::Method, method.range, std::nullopt, logic::receiver_types(pattern, rule_)});
  }

  /// All but the receiver.
  logic::MessagePattern lower_slots(const syntax::Message& message) {
    logic::MessagePattern pattern{
        .kind = message.kind, .method = message.method.text, .more_arguments = message.more_arguments};
    if (message.result) pattern.result = lower(*message.result);
    for (const syntax::Term& argument : message.arguments) pattern.arguments.push_back(lower(argument));
    if (message.result && message.kind == MessageKind::Callback) {
      fail(message.result->range, "a callback has no result when it is entered; write `cbret` for its return");
    }
    return pattern;
  }

  bool lower_receiver(const syntax::Message& message, logic::MessagePattern& pattern) {
    const syntax::Name& receiver = message.receiver;
    const bool constructs = pattern.method == logic::kConstructor;
    const bool plain = receiver.text.find('.') == std::string::npos && !is_capitalised(receiver.text) &&
                       !logic::has_wildcard(receiver.text) && !unit_.scope.types.contains(receiver.text);
    if (receiver.text.empty()) {
      fail(message.method.range,
           fmt::format("`{0}` needs a receiver, a variable or a type, as in `x.{0}(...)`", pattern.method));
      return false;
    }
    if (constructs || (!plain && find_variable(receiver.text) == nullptr)) {
      pattern.receiver_type = types({receiver});
      return !pattern.receiver_type.empty();
    }
    if (receiver.text == "_") return true;
    pattern.receiver = lower(syntax::Term{receiver.range, receiver.text});
    return std::holds_alternative<RuleVariableId>(pattern.receiver);
  }

  logic::Argument lower(const syntax::Term& term) {
    if (term.variable.empty()) return term.constant;
    if (const Variable* variable = find_variable(term.variable)) {
      used_.insert(variable->id);
      unit_.mention(
          {Role::Variable, term.range, Place{unit_.file, variable->name->range}, rule_.variables[variable->id].type});
      return variable->id;
    }
    std::vector<std::string> candidates{"null", "true", "false"};
    for (const Variable& variable : visible_) candidates.push_back(variable.name->text);
    fail(term.range,
         fmt::format("unknown variable `{}`: declare it in the head, or with `exists` or `forall`", term.variable))
        .suggest(term.variable, candidates);
    return logic::Wildcard{};
  }

  /// A term where one particular value is needed.
  logic::Argument definite(const syntax::Term& term) {
    if (term.variable.empty() && std::holds_alternative<logic::Wildcard>(term.constant)) {
      fail(term.range, "`_` can stand only in a message; bind a variable with `exists` to use here");
    }
    return lower(term);
  }

  std::vector<RuleVariableId> bind(const std::vector<syntax::Binder>& binders) {
    const std::size_t outer = visible_.size();
    std::vector<RuleVariableId> ids;
    for (const auto& [name, type] : binders) {
      if (rule_.variables.size() >= kMaxVariables) {
        fail(name.range, fmt::format("a rule may have at most {} variables", kMaxVariables));
        break;
      }
      if (const Variable* earlier = find_variable(name.text);
          earlier != nullptr && earlier >= visible_.data() + outer) {
        fail(name.range, fmt::format("`{}` is declared twice", name.text));
        continue;
      } else if (earlier != nullptr) {
        unit_.report(name.range, fmt::format("this `{0}` is a new variable, which hides the outer `{0}`", name.text),
                     Severity::Warning);
      }
      ids.push_back(add_variable({name.text, types(type)}));
      visible_.push_back({&name, ids.back()});
      reject_packages(rule_.variables[ids.back()].type, name.range);
      unit_.mention({Role::Variable, name.range, Place{unit_.file, name.range}, rule_.variables[ids.back()].type});
    }
    return ids;
  }

  /// Numbers the variable if its name is taken, so that the printed formula means the same.
  RuleVariableId add_variable(logic::RuleVariable variable) {
    const std::string stem = variable.name;
    for (int number = 2; !names_.insert(variable.name).second; ++number) variable.name = stem + std::to_string(number);
    return rule_.variables.add(std::move(variable));
  }

  const Variable* find_variable(const std::string& name) const {
    const auto found =
        std::find_if(visible_.rbegin(), visible_.rend(), [&](const Variable& each) { return each.name->text == name; });
    return found == visible_.rend() ? nullptr : &*found;
  }

  logic::TypeNames types(const std::vector<syntax::Name>& members) {
    logic::TypeNames resolved = resolve_types(unit_, members);
    if (resolved.empty() && !members.empty()) definition_.valid = false;
    return resolved;
  }

  Diagnostic& fail(Range range, std::string message) {
    definition_.valid = false;
    return unit_.report(range, std::move(message));
  }

  Unit& unit_;
  Definition& definition_;
  logic::Rule& rule_;

  /// Of the formula as written, and of the expansions so far.
  std::size_t parts_ = 0;
  /// The innermost last.
  std::vector<Variable> visible_;
  /// The variables of the innermost quantifier, if it is a `forall`.
  std::vector<RuleVariableId> universal_;
  std::set<RuleVariableId> used_;
  std::set<std::string> names_;
};

/// Gives each definition its turn after the `let`s that it uses, which may stand anywhere in the file.
class LoweringOrder {
 public:
  explicit LoweringOrder(Unit& unit) : unit_(unit), lines_(unit.syntax->text) {
    for (Definition& definition : unit.definitions) waiting_[&definition] = &definition;
  }

  void lower(Definition& definition) {
    if (waiting_.erase(&definition) == 0) return;
    const syntax::Declaration& declaration = *definition.syntax;
    active_.push_back(&definition);
    if (const auto* let = std::get_if<syntax::Let>(&declaration.body)) lower_used(let->formula);
    if (const auto* rule = std::get_if<syntax::Rule>(&declaration.body)) lower_used(rule->formula);
    if (const auto* trait = std::get_if<syntax::Trait>(&declaration.body); trait != nullptr && trait->condition)
      lower_used(*trait->condition);
    active_.pop_back();
    definition.rule = {.name = declaration.name.text,
                       .documentation = declaration.documentation,
                       .bundled = unit_.bundled,
                       .file = unit_.file,
                       .line = static_cast<int>(lines_.line_at(declaration.range.begin) + 1)};
    DefinitionLowering(unit_, definition).run();
  }

 private:
  void lower_used(const syntax::Formula& formula) {
    std::vector<const syntax::Name*> calls;
    syntax::for_each_part(formula, [&](const syntax::Formula& part) {
      if (const auto* call = std::get_if<syntax::Call>(&part.node)) calls.push_back(&call->let);
    });
    for (const syntax::Name* name : calls) {
      const auto found = unit_.scope.lets.find(name->text);
      const Definition* let = found == unit_.scope.lets.end() ? nullptr : found->second.let;
      if (std::ranges::find(active_, let) != active_.end()) {
        unit_.report(name->range, fmt::format("`{}` uses itself, but a `let` cannot be recursive", name->text));
      } else if (waiting_.contains(let) && active_.size() > kMaxNesting) {
        unit_.report(name->range, fmt::format("`let`s are nested more than {} deep here", kMaxNesting));
      } else if (waiting_.contains(let)) {
        lower(*waiting_.at(let));
      }
    }
  }

  Unit& unit_;
  LineIndex lines_;
  std::map<const Definition*, Definition*> waiting_;
  std::vector<const Definition*> active_;
};

}  // namespace

void lower_definitions(Unit& unit) {
  LoweringOrder order(unit);
  for (Definition& definition : unit.definitions) order.lower(definition);
}

}  // namespace hindsight::spec
