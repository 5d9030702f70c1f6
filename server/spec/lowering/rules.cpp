#include "spec/lowering/rules.h"

#include <algorithm>
#include <cctype>
#include <ranges>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "logic/printing.h"
#include "logic/rule_kinds.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/lowering/formulas.h"
#include "spec/scope.h"
#include "spec/well_formed.h"
#include "support/overloaded.h"
#include "support/text.h"

namespace hindsight::spec::lowering {
namespace {

using logic::MessageKind;

/// `prepare_async` for `ci p.prepareAsync()`, `new_intent` for `cb a.onNewIntent(_)`, `new` for a constructor.
std::string name_of_method(const logic::MessagePattern& target) {
  std::string_view method = target.method;
  if (method == logic::kConstructor) return "new";
  if (target.kind != MessageKind::Callin && is_named_as_callback(method)) method.remove_prefix(2);
  const auto is_capital = [&](std::size_t at) { return is_capitalised(method.substr(at)); };
  std::string name;
  for (std::size_t at = 0; at < method.size(); ++at) {
    // A run of capitals is one word, as in `getURLString`.
    const bool ends_run = at + 1 < method.size() && std::islower(static_cast<unsigned char>(method[at + 1])) != 0;
    if (at > 0 && is_capital(at) && method[at - 1] != '_' && (!is_capital(at - 1) || ends_run)) name += '_';
    name += method[at];
  }
  return lower_case(name);
}

/// A tag runs to the next one, so the prose of both comes before the tags of either.
std::string join_documentation(std::string_view own, std::string_view shared) {
  const auto tags_of = [](std::string_view text) {
    const std::string lines = "\n" + std::string(text);
    return std::min({lines.find("\nProves:"), lines.find("\nAssumes:"), lines.find("\nSource:"),
                     lines.find("\nOtherwise:"), lines.find("\nFix:"), text.size()});
  };
  std::string joined;
  for (const std::string_view part : {own.substr(0, tags_of(own)), shared, own.substr(tags_of(own))}) {
    if (!trim(part).empty()) joined.append(joined.empty() ? "" : "\n").append(trim(part));
  }
  return joined;
}

/// Makes the head that of the target alone: without the variables that only other targets have, and with one for each
/// `_: T`. Those of the head must come before the others.
void fit_head(Definition& definition) {
  logic::Rule& rule = definition.rule;
  const auto before = std::exchange(rule.variables, {});
  const std::size_t written = rule.head_size;
  std::vector<logic::RuleVariableId> renumbered;
  for (const logic::RuleVariableId id : before.ids() | std::views::take(written))
    renumbered.push_back(logic::count_uses(rule.target, id) > 0 ? rule.variables.add(before[id])
                                                                : logic::RuleVariableId());
  std::map<std::size_t, logic::RuleVariableId> parameters;
  for (const auto& [index, type] : definition.target->parameter_types)
    parameters[index] = rule.variables.add({fmt::format("_{}", index + 1), type});
  rule.head_size = rule.variables.size();
  for (const logic::RuleVariable& each : before | std::views::drop(written))
    renumbered.push_back(rule.variables.add(each));

  const auto renumber = [&](logic::RuleVariableId& id) { id = renumbered[id.index]; };
  const auto renumber_slot = [&](logic::Argument& slot) {
    if (auto* id = std::get_if<logic::RuleVariableId>(&slot)) renumber(*id);
  };
  logic::for_each_argument(rule.formula, renumber_slot);
  logic::for_each_node(
      rule.formula,
      Overloaded{[&](logic::Quantified& each) { std::ranges::for_each(each.variables, renumber); }, [](auto&) {}});
  logic::for_each_slot(rule.target, renumber_slot);
  for (logic::MessagePattern& ignored : rule.ignored) logic::for_each_slot(ignored, renumber_slot);
  for (WrittenMessage& message : definition.messages) logic::for_each_slot(message.pattern, renumber_slot);
  for (const auto& [index, id] : parameters) rule.target.arguments[index] = id;
}

class RuleLowering {
 public:
  RuleLowering(Context& context, const syntax::Rule& written)
      : context_(context), shared_(context.definition()), written_(written) {}

  std::vector<Definition> run() && {
    shared_.rule.head_size = context_.bind(written_.head).size();
    const std::vector<Alternatives> targets = lower_targets();
    check_head(targets);
    target_messages_ = std::exchange(shared_.messages, {});
    const Definition blank = shared_;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      add_rules(written_.clauses[i], targets[i]);
      context_.keep_only_head();
      const bool valid = context_.valid();
      shared_ = blank;
      shared_.valid = valid;
    }
    if (rules_.empty()) return {shared_};
    if (context_.valid()) check_complete();
    for (Definition& each : rules_) each.valid = context_.valid();
    return std::move(rules_);
  }

 private:
  /// For each clause. None if there are too many.
  std::vector<Alternatives> lower_targets() {
    std::vector<Alternatives> all;
    for (const syntax::Clause& clause : written_.clauses) {
      Alternatives& targets = all.emplace_back();
      for (const syntax::Target& target : clause.targets) {
        std::ranges::move(lower_plain_messages(context_, std::span(&target.message, 1)), std::back_inserter(targets));
        if (target.label)
          context_.unit().mention({Role::Rule, target.label->range, Place{context_.unit().file, target.label->range}});
      }
      target_count_ += targets.size();
    }
    if (target_count_ <= kMaxTargets) return all;
    context_.fail(shared_.syntax->name.range, fmt::format("a rule may have at most {} targets; split it", kMaxTargets));
    return {};
  }

  void check_head(const std::vector<Alternatives>& targets) {
    for (const auto& [name, id] : context_.visible()) {
      const auto has_it = [&id = id](const Alternative& each) { return logic::count_uses(each.pattern, id) > 0; };
      if (target_count_ == 0 || targets.empty() || std::ranges::any_of(targets | std::views::join, has_it)) continue;
      unmatched_.insert(id);
      context_.fail(
          name->range,
          fmt::format("`{}` is in the head but not in {} message; bind it with `exists` or `forall` in the formula",
                      name->text, target_count_ == 1 ? "the target" : "any target"));
    }
  }

  /// By the clause that is being lowered, apart from its targets.
  bool is_used(logic::RuleVariableId variable) const {
    const auto has_it = [&](const logic::MessagePattern& pattern) { return logic::count_uses(pattern, variable) > 0; };
    return logic::count_uses(shared_.rule.formula, variable) > 0 || std::ranges::any_of(shared_.rule.ignored, has_it) ||
           std::ranges::any_of(shared_.messages, has_it, &WrittenMessage::pattern);
  }

  void add_rules(const syntax::Clause& clause, const Alternatives& targets) {
    shared_.clause = &clause;
    shared_.rule.waits = clause.waits;
    shared_.rule.unless_escaped = clause.unless_escaped.has_value();
    lower_formula(context_, clause.formula, targets);
    if (clause.thrown) lower_thrown(*clause.thrown);
    lower_ignored(clause);
    for (const Alternative& target : targets) {
      check(target, clause);
      rules_.push_back(rule_for(target, targets));
    }
  }

  void lower_thrown(const syntax::Name& name) {
    const logic::TypeNames thrown = context_.types({name});
    if (thrown.size() > 1) context_.fail(name.range, "`throws` takes one type, not a union");
    context_.reject_packages(thrown, name.range);
    if (!thrown.empty()) shared_.rule.thrown_type = thrown.front();
  }

  void lower_ignored(const syntax::Clause& clause) {
    for (Alternative& each : lower_plain_messages(context_, clause.ignored)) {
      if (each.pattern.kind != MessageKind::Callin)
        context_.fail(each.syntax->range, "`ignoring` lists calls, so this must be a `ci` message");
      if (!each.parameter_types.empty())
        context_.fail(each.syntax->range, "`ignoring` does not tell overloads apart by type; write a plain `_`");
      shared_.rule.ignored.push_back(std::move(each.pattern));
    }
  }

  void check(const Alternative& target, const syntax::Clause& clause) {
    const logic::MessagePattern& pattern = target.pattern;
    const syntax::Message& message = *target.syntax;
    for (const auto& [name, id] : context_.visible()) {
      if (logic::count_uses(pattern, id) > 0 || !is_used(id) || unmatched_.contains(id)) continue;
      context_.fail(message.range, fmt::format("`{}` is used after `=>`, so this target must have it too; or bind "
                                               "another name with `exists` or `forall`",
                                               name->text));
    }
    if (shared_.rule.usual && (clause.thrown || clause.waits)) {
      context_.fail(message.range, fmt::format("a usual rule cannot have `{}`", clause.waits ? "returns" : "throws"));
    } else if (pattern.kind != MessageKind::Callin && (clause.thrown || clause.waits)) {
      context_.fail(message.range,
                    fmt::format("only a `ci` message can have `{}`", clause.waits ? "returns" : "throws"));
    } else if (clause.thrown && pattern.result && pattern.method != logic::kConstructor) {
      context_.fail(message.result ? message.result->range : message.range, "a call that throws has no result");
    }
    if (pattern.kind != MessageKind::Callback && !clause.ignored.empty())
      context_.fail(clause.ignored.front().range, "only a rule with a `cb` target can have `ignoring`");
  }

  void check_complete() {
    const syntax::Message* warned = nullptr;
    for (const Definition& each : rules_) {
      if (each.clause->unless_escaped && !logic::may_have_exemptions(each.rule)) {
        context_.fail(
            *each.clause->unless_escaped,
            "`unless escaped` is for a rule that allows a callback only after a call that takes its receiver, as in "
            "`cb r.run() => once ci Handler.post(r)`");
      }
      // It hides no execution, so it may say what apps usually do too.
      if (each.rule.usual) continue;
      const auto fault = fault_in_target(each.rule);
      if (fault && std::exchange(warned, each.target->syntax) != each.target->syntax)
        context_.unit().report(warned->range, *fault, Severity::Warning);
    }
  }

  /// `peers` are all the targets of its clause.
  Definition rule_for(const Alternative& target, const Alternatives& peers) {
    const syntax::Target& listed = *std::ranges::find(shared_.clause->targets, target.syntax,
                                                      [](const syntax::Target& each) { return &each.message; });
    Definition definition = shared_;
    std::ranges::copy_if(target_messages_, std::back_inserter(definition.messages),
                         [&](const WrittenMessage& each) { return each.method->range == target.place; });
    definition.target = target;
    if (listed.label) definition.written_name = &*listed.label;
    logic::Rule& rule = definition.rule;
    rule.name = name_for(target, listed, peers);
    if (!listed.documentation.empty())
      rule.documentation = join_documentation(listed.documentation, rule.documentation);
    rule.target = target.pattern;
    if (context_.valid()) fit_head(definition);
    if (target_count_ > 1) charge_copy(definition);
    return definition;
  }

  /// A name that several targets share has their methods for its `*`, or else at its end.
  std::string name_for(const Alternative& target, const syntax::Target& listed, const Alternatives& peers) {
    const syntax::Name& written = listed.label ? *listed.label : shared_.syntax->name;
    const bool shared =
        listed.label ? std::ranges::count(peers, target.syntax, &Alternative::syntax) > 1 : target_count_ > 1;
    std::string name = written.text;
    if (std::ranges::count(name, '*') > 1)
      context_.fail(written.range, "a rule's name has at most one `*`, for the method of its target");
    if (shared && !logic::has_wildcard(name)) name += "_*";
    const std::size_t star = name.find('*');
    return star == std::string::npos ? name : name.replace(star, 1, name_of_method(target.pattern));
  }

  void charge_copy(const Definition& copy) {
    Unit& unit = context_.unit();
    unit.charge(weigh(copy.rule) + copy.rule.name.size() + copy.rule.documentation.size());
    for (const WrittenMessage& message : copy.messages) unit.charge(weigh(message.pattern));
    for (const logic::MessagePattern& ignored : copy.rule.ignored) unit.charge(weigh(ignored));
  }

  Context& context_;
  Definition& shared_;
  const syntax::Rule& written_;
  std::size_t target_count_ = 0;
  /// The variables of the head that no target has.
  std::set<logic::RuleVariableId> unmatched_;
  std::vector<WrittenMessage> target_messages_;
  std::vector<Definition> rules_;
};

}  // namespace

std::vector<Definition> lower_rule(Context& context, const syntax::Rule& written) {
  return RuleLowering(context, written).run();
}

}  // namespace hindsight::spec::lowering
