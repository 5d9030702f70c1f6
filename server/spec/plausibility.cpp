#include "spec/plausibility.h"

#include <algorithm>
#include <iterator>

#include "logic/monitor.h"
#include "logic/rule_kinds.h"
#include "logic/traversal.h"
#include "spec/examples.h"

namespace hindsight::spec {
namespace {

bool any_forbids(const std::vector<const logic::Rule*>& rules, const logic::History& history, std::size_t position) {
  return std::ranges::any_of(rules, [&](const logic::Rule* rule) {
    return !rule->thrown_type && logic::evaluate_at(*rule, history, position) == false;
  });
}

bool names_call(const logic::Rule& rule, const logic::Message& call, const logic::History& history) {
  const auto* object = call.receiver ? std::get_if<logic::ObjectId>(&*call.receiver) : nullptr;
  const logic::TypeNames& types = object != nullptr ? history.objects[*object].types : call.static_owner;
  bool named = false;
  logic::for_each_pattern(rule.formula, [&](const logic::MessagePattern& pattern) {
    const logic::TypeNames& wanted = logic::receiver_types(pattern, rule);
    named = named || (pattern.method == call.method && pattern.arguments.size() == call.arguments.size() &&
                      (wanted.empty() || std::ranges::find_first_of(wanted, types) != wanted.end()));
  });
  return named;
}

/// The receiver of the callback at `position` was handed to a call that the rule does not name.
bool has_escaped(const logic::Rule& rule, const logic::History& history, std::size_t position) {
  const logic::Value& receiver = *history.messages[position].receiver;
  return std::ranges::any_of(history.messages, [&](const logic::Message& message) {
    return message.kind == logic::MessageKind::Callin && std::ranges::count(message.arguments, receiver) > 0 &&
           !names_call(rule, message, history);
  });
}

}  // namespace

Plausibility::Plausibility(const Analysis& known, const Catalog& catalog, const Deadline& deadline)
    : queries_(deadline, [&catalog](const auto& type, const auto& super) { return catalog.is_subtype(type, super); }) {
  for (const logic::Rule& rule : known.loaded.rules) {
    if (rule.bundled) bundled_.push_back(&rule);
    if (!logic::may_have_exemptions(rule)) premises_.push_back(&rule);
  }
  for (const logic::Trait& trait : known.loaded.rules.traits) {
    if (trait.kind != logic::Trait::Kind::Usually) continue;
    usual_.push_back(&trait.rule);
    if (!logic::may_have_exemptions(trait.rule)) premises_.push_back(&trait.rule);
  }
  for (const auto& unit : known.units)
    std::ranges::move(allowed_histories(*unit, catalog), std::back_inserter(examples_));
}

bool Plausibility::admits(const Candidate& candidate, const logic::History& witness) {
  const logic::Rule& rule = candidate.rule;
  return !is_known_step(witness, candidate.position) &&
         std::ranges::none_of(examples_, [&](const logic::History& example) { return contradicts(rule, example); }) &&
         !queries_.never_holds(rule) && !queries_.is_target_impossible(rule, premises_);
}

/// A bundled rule says all that the framework guarantees of its callback, so what it allows and is usual does happen.
bool Plausibility::is_known_step(const logic::History& history, std::size_t position) const {
  const auto allows = [&](const logic::Rule* rule) { return logic::evaluate_at(*rule, history, position) == true; };
  return std::ranges::any_of(bundled_, allows) && !any_forbids(bundled_, history, position) &&
         !any_forbids(usual_, history, position);
}

bool Plausibility::contradicts(const logic::Rule& rule, const logic::History& example) const {
  for (std::size_t position = 0; position < example.messages.size(); ++position) {
    if (logic::evaluate_at(rule, example, position) != false) continue;
    if (rule.unless_escaped && has_escaped(rule, example, position)) continue;
    // An example leaves out the callbacks that the rules of its own file do not ask for.
    if (!any_forbids(bundled_, example, position)) return true;
  }
  return false;
}

}  // namespace hindsight::spec
