#include "spec/lowering/lowering.h"

#include <algorithm>

#include <fmt/format.h>

#include "spec/limits.h"
#include "spec/lowering/formulas.h"
#include "spec/lowering/rules.h"
#include "spec/lowering/traits.h"
#include "support/overloaded.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

/// The names of the formulas and sets that a `let` uses.
std::vector<const syntax::Name*> lets_used_by(const syntax::Declaration& declaration) {
  std::vector<const syntax::Name*> names;
  const auto add_sets = [&](const syntax::Choice& messages) {
    for (const syntax::Message& message : messages) {
      if (message.set) names.push_back(&*message.set);
    }
  };
  if (const auto* set = std::get_if<syntax::MessageSet>(&declaration.body)) add_sets(set->messages);
  const auto* let = std::get_if<syntax::Let>(&declaration.body);
  if (let == nullptr) return names;
  syntax::for_each_part(let->formula, [&](const syntax::Formula& part) {
    match(
        part.node, [&](const syntax::Call& call) { names.push_back(&call.let); },
        [&](const syntax::Temporal& temporal) { add_sets(temporal.messages); },
        [&](const syntax::NotSince& since) {
          add_sets(since.unseen);
          add_sets(since.seen);
        },
        [](const auto&) {});
  });
  return names;
}

class FileLowering {
 public:
  explicit FileLowering(Unit& unit) : unit_(unit), lines_(unit.syntax->text) {
    for (Definition& let : unit.definitions) waiting_[&let] = &let;
  }

  void run() {
    for (Definition& let : unit_.definitions) lower_in_turn(let);
    for (const syntax::Declaration& declaration : unit_.syntax->declarations) {
      if (declaration.keyword == syntax::TokenKind::Rule && !declaration.name.text.empty()) add_rules(declaration);
    }
  }

 private:
  /// After the `let`s that it uses, which may stand anywhere in the file.
  void lower_in_turn(Definition& let) {
    if (waiting_.erase(&let) == 0) return;
    active_.push_back(&let);
    for (const syntax::Name* name : lets_used_by(*let.syntax)) {
      const Definition* used = find_let(*name);
      if (std::ranges::find(active_, used) != active_.end()) {
        unit_.report(name->range, fmt::format("`{}` uses itself, but a `let` cannot be recursive", name->text));
      } else if (waiting_.contains(used) && active_.size() > kMaxNesting) {
        unit_.report(name->range, fmt::format("`let`s are nested more than {} deep here", kMaxNesting));
      } else if (waiting_.contains(used)) {
        lower_in_turn(*waiting_.at(used));
      }
    }
    active_.pop_back();
    lower_let(let);
  }

  void lower_let(Definition& definition) {
    lowering::Context context = begin(definition);
    if (const auto* set = std::get_if<syntax::MessageSet>(&definition.syntax->body)) {
      definition.rule.head_size = context.bind(set->head).size();
      lower_set(context, set->messages);
    } else if (const auto* let = std::get_if<syntax::Let>(&definition.syntax->body)) {
      definition.rule.head_size = context.bind(let->head).size();
      // Only here does it show whether `let a(x) = b(x)` names a formula or a set.
      const auto* call = std::get_if<syntax::Call>(&let->formula.node);
      const Definition* called = call != nullptr ? find_let(call->let) : nullptr;
      if (called != nullptr && called->set) {
        lower_set(context, {{.range = let->formula.range, .arguments = call->arguments, .set = call->let}});
      } else {
        lowering::lower_formula(context, let->formula);
      }
    }
  }

  static void lower_set(lowering::Context& context, const syntax::Choice& messages) {
    Definition& definition = context.definition();
    definition.set = lowering::lower_messages(context, messages);
    // Each use of the set stands in for the text of its members.
    for (Alternative& member : *definition.set) member.syntax = nullptr;
    if (definition.set->size() > kMaxMessagesInSet)
      context.fail(definition.syntax->name.range, fmt::format("a set may hold at most {} messages", kMaxMessagesInSet));
  }

  void add_rules(const syntax::Declaration& declaration) {
    unit_.mention({Role::Rule, declaration.name.range, Place{unit_.file, declaration.name.range}});
    Definition definition{&declaration};
    lowering::Context context = begin(definition);
    if (const auto* rule = std::get_if<syntax::Rule>(&declaration.body)) {
      std::vector<Definition> rules = lowering::lower_rule(context, *rule);
      for (Definition& one : rules) {
        if (rules.size() > 1 && one.target)
          one.rule.line = static_cast<int>(lines_.line_at(one.target->place.begin) + 1);
      }
      std::ranges::move(rules, std::back_inserter(unit_.definitions));
      return;
    }
    if (const auto* trait = std::get_if<syntax::Trait>(&declaration.body)) lowering::lower_trait(context, *trait);
    unit_.definitions.push_back(std::move(definition));
  }

  lowering::Context begin(Definition& definition) {
    const syntax::Declaration& declaration = *definition.syntax;
    definition.rule = {.name = declaration.name.text,
                       .documentation = declaration.documentation,
                       .usual = declaration.usual,
                       .bundled = unit_.bundled,
                       .file = unit_.file,
                       .line = static_cast<int>(lines_.line_at(declaration.range.begin) + 1)};
    definition.written_name = &declaration.name;
    definition.valid = !declaration.broken;
    return {unit_, definition};
  }

  const Definition* find_let(const syntax::Name& name) const {
    const auto found = unit_.scope.lets.find(name.text);
    return found == unit_.scope.lets.end() ? nullptr : found->second.let;
  }

  Unit& unit_;
  LineIndex lines_;
  std::map<const Definition*, Definition*> waiting_;
  std::vector<const Definition*> active_;
};

}  // namespace

void lower_definitions(Unit& unit) { FileLowering(unit).run(); }

}  // namespace hindsight::spec
