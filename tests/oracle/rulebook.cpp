#include "oracle/rulebook.h"

#include <algorithm>

namespace hindsight::oracle {
namespace {

class RuleEvaluation {
 public:
  RuleEvaluation(const Rule& rule, const World& world) : rule_(rule), world_(world) {}

  /// Empty if the message is not the rule's target.
  std::optional<bool> before(const Message& message) {
    if (message.event != rule_.target.event || message.method != rule_.target.method) return std::nullopt;
    values_.resize(rule_.variables.size());
    for (std::size_t i = 0; i < message.slots.size(); ++i) {
      const Slot slot = rule_.target.slots[i];
      if (slot.kind != Slot::Kind::Variable) continue;
      if (!ranges_over(slot, message.slots[i])) return std::nullopt;
      values_[slot.value] = message.slots[i];
    }
    return matches(rule_.target, message) ? std::optional(holds(rule_.formula)) : std::nullopt;
  }

 private:
  /// A negative value is an object that nobody has seen, which may be of any type.
  bool ranges_over(Slot variable, Bits value) const {
    return value <= 0 || world_.objects[value].is(rule_.variables[variable.value]);
  }

  Bits value_of(Slot slot) const { return slot.kind == Slot::Kind::Variable ? values_[slot.value] : slot.value; }

  bool matches(const Pattern& pattern, const Message& message) const {
    return pattern.event == message.event && pattern.method == message.method &&
           std::ranges::equal(pattern.slots, message.slots, [&](Slot slot, Bits value) {
             return slot.kind == Slot::Kind::Anything || value_of(slot) == value;
           });
  }

  bool occurred(const Pattern& pattern) const {
    return std::ranges::any_of(world_.history, [&](const Message& message) { return matches(pattern, message); });
  }

  bool not_since(const Formula& formula) const {
    bool result = false;
    for (const Message& message : world_.history) {
      result = matches(formula.seen, message) || (result && !matches(formula.unseen, message));
    }
    return result;
  }

  bool some_value_gives(bool wanted, const Formula& quantified) {
    const Slot variable = quantified.left;
    // One unseen object for each enclosing quantifier, and one more.
    for (Bits value = -1 - variable.value; value < std::ssize(world_.objects); ++value) {
      values_[variable.value] = value;
      if (ranges_over(variable, value) && holds(quantified.parts.front()) == wanted) return true;
    }
    return false;
  }

  bool holds(const Formula& formula) {
    const auto part_holds = [&](const Formula& part) { return holds(part); };
    switch (formula.kind) {
      case Formula::Kind::And: return std::ranges::all_of(formula.parts, part_holds);
      case Formula::Kind::Or: return std::ranges::any_of(formula.parts, part_holds);
      case Formula::Kind::Exists: return some_value_gives(true, formula);
      case Formula::Kind::Forall: return !some_value_gives(false, formula);
      case Formula::Kind::Once: return occurred(formula.seen);
      case Formula::Kind::Never: return !occurred(formula.unseen);
      case Formula::Kind::NotSince: return not_since(formula);
      case Formula::Kind::Equal: return value_of(formula.left) == value_of(formula.right);
      case Formula::Kind::Differ: return value_of(formula.left) != value_of(formula.right);
    }
    return false;
  }

  const Rule& rule_;
  const World& world_;
  std::vector<Bits> values_;
};

}  // namespace

Rulebook::Rulebook(const Sample& sample) : rules_(sample.rules) {
  for (const Trait& trait : sample.traits) {
    if (trait.source) observed_.at(index_of(Event::Callin)).set(index_of(*trait.source));
  }
  for (const Rule& rule : rules_) {
    named_.set(index_of(rule.target.method));
    note_patterns(rule.formula);
  }
}

void Rulebook::note_patterns(const Formula& formula) {
  using enum Formula::Kind;
  const auto note = [&](const Pattern& pattern) {
    named_.set(index_of(pattern.method));
    observed_.at(index_of(pattern.event)).set(index_of(pattern.method));
  };
  if (formula.kind == Once || formula.kind == NotSince) note(formula.seen);
  if (formula.kind == Never || formula.kind == NotSince) note(formula.unseen);
  for (const Formula& part : formula.parts) note_patterns(part);
}

bool Rulebook::allows(const Message& message, const World& world) const {
  return std::ranges::all_of(rules_, [&](const Rule& rule) {
    return rule.throws || RuleEvaluation(rule, world).before(message).value_or(true);
  });
}

std::optional<bool> Rulebook::allows_throw(const Message& call, const World& world) const {
  for (const Rule& rule : rules_) {
    if (rule.throws && rule.target.method == call.method) return RuleEvaluation(rule, world).before(call);
  }
  return std::nullopt;
}

bool Rulebook::blames_result(const Message& message, const World& world) const {
  return std::ranges::any_of(rules_, [&](const Rule& rule) {
    return rule.target.slots[kResult].kind == Slot::Kind::Constant &&
           RuleEvaluation(rule, world).before(message).has_value();
  });
}

void Rulebook::record(const Message& message, World& world) const {
  if (!observed_.at(index_of(message.event))[index_of(message.method)]) return;
  std::erase(world.history, message);
  world.history.push_back(message);
}

}  // namespace hindsight::oracle
