#include "engine/replay/online_monitor.h"

#include <algorithm>
#include <array>
#include <ranges>
#include <set>

#include "engine/replay/planner.h"

namespace hindsight::engine {
namespace {

/// How many objects are tried for a prerequisite.
constexpr int kMaxPrerequisiteObjects = 4;

logic::Value& value_in(logic::Message& message, std::size_t slot) {
  return slot == logic::kResultSlot ? *message.result : message.arguments[slot - logic::kFirstArgumentSlot];
}

/// The strings that the rule compares with.
std::vector<Term> texts_in(const logic::Implication& rule) {
  std::vector<Term> texts;
  for (const logic::Implication::Disjunct& disjunct : rule.disjuncts) {
    for (const logic::Condition& condition : disjunct.conditions)
      std::ranges::copy_if(std::array{condition.left, condition.right}, std::back_inserter(texts),
                           [](Term term) { return term.kind == Term::Kind::Text; });
  }
  return texts;
}

}  // namespace

/// Those whose target the last event can match. Most `get`s, say, are of types that no rule speaks of.
std::vector<RuleId> OnlineMonitor::applicable_rules() const {
  const Event& event = events_.back();
  const Value receiver = world_.preview(event.slots[logic::kReceiverSlot]);
  std::vector<RuleId> rules;
  std::ranges::copy_if(system_.rules_on(event.form->name), std::back_inserter(rules), [&](RuleId id) {
    const logic::Shape& target = *system_.implication(id).target.unseen.shape;
    const TypeId type = target.tests[logic::kReceiverSlot].type;
    return !system_.thrown_by(id) && logic::may_have_shape(event.kind, *event.form, target, system_.vocabulary()) &&
           (!type || receiver.kind != Value::Kind::Object || world_.is_instance(receiver, type));
  });
  return rules;
}

std::vector<RuleId> OnlineMonitor::broken() const {
  const std::vector<RuleId> rules = applicable_rules();
  if (rules.empty()) return {};
  const Transcript transcript = Transcript::abridged(system_, world_, events_, rules);
  return broken_rules(system_, transcript.history(), transcript.history().messages.size() - 1, rules);
}

std::vector<RuleId> OnlineMonitor::choose_values() {
  const Event& event = events_.back();
  const std::vector<RuleId> rules = applicable_rules();
  if (rules.empty()) return {};
  if (event.kind == logic::MessageKind::Callin) return choose_value(logic::kResultSlot, rules);
  std::vector<RuleId> binding;
  for (const std::size_t slot : ruled_slots(system_, event.kind, *event.form))
    std::ranges::copy(choose_value(slot, rules), std::back_inserter(binding));
  return binding;
}

std::vector<RuleId> OnlineMonitor::choose_value(std::size_t slot, const std::vector<RuleId>& rules) {
  const Event& event = events_.back();
  const Value open = world_.resolve(event.slots[slot]);
  if (open.kind != Value::Kind::Undecided) return {};
  const Transcript transcript = Transcript::abridged(system_, world_, events_, rules);
  logic::History history = transcript.history();
  const auto broken_with = [&](const logic::Value& candidate) {
    value_in(history.messages.back(), slot) = candidate;
    return broken_rules(system_, history, history.messages.size() - 1, rules);
  };
  std::vector<RuleId> binding;
  const auto rule_out = [&](const Value& number) {
    const std::vector<RuleId> broken = broken_with(*transcript.find(number, event.form->slots[slot].sort));
    if (!broken.empty() && world_.assume(Comparison::NotEqual, open, number))
      std::ranges::copy(broken, std::back_inserter(binding));
  };
  const Domain options = world_.options(open);
  if (!options.has_objects()) {
    std::ranges::for_each(std::array{Value::integer(0), Value::integer(1)}, rule_out);
    return binding;
  }
  binding = broken_with(logic::Value(value_in(history.messages.back(), slot)));
  if (binding.empty()) {
    rule_out(Value());
    return binding;
  }

  // A value of its own will not do, so it has to be one that the history has already, or null.
  const auto gravity = [&](const std::vector<RuleId>& broken) {
    constexpr std::size_t kBeyondPrerequisites = 100;
    std::size_t sum = 0;
    for (const RuleId rule : broken) sum += system_.awaited_callbacks(rule).empty() ? kBeyondPrerequisites : 1;
    return sum;
  };
  const TypeId declared = event.form->slots[slot].type;
  const TypeId type = options.foreign ? options.foreign : declared ? declared : system_.vocabulary().object_type();
  std::vector<std::pair<std::size_t, Value>> better;
  for (const logic::ObjectId candidate : candidates_for(system_, history, type)) {
    // Taking it would make it a `type`, and so perhaps the subject of more rules.
    logic::Ancestry& types = history.objects[candidate].types;
    if (const auto wanted = system_.vocabulary().supertype_names(type);
        std::ranges::count(types.get(), wanted.front()) == 0)
      types = wanted;
    if (better.emplace_back(gravity(broken_with(candidate)), transcript.value_of(candidate)).first == 0) break;
  }
  for (const RuleId rule : binding) {
    for (const Term text : texts_in(system_.implication(rule)))
      better.emplace_back(gravity(broken_with(system_.vocabulary().spelling(text).str())), Value::constant(text));
  }
  better.emplace_back(gravity(broken_with(logic::Null{})), Value());
  std::ranges::stable_sort(better, {}, [](const auto& one) { return one.first; });
  for (const auto& [broken, candidate] : better) {
    if (broken >= gravity(binding) || world_.assume(Comparison::Equal, candidate, open)) break;
  }
  return binding;
}

bool OnlineMonitor::is_among(const Value& object, const Domain& receivers) const {
  const auto is_subtype = [&](TypeId type) {
    return receivers.foreign && system_.vocabulary().is_subtype(type, receivers.foreign);
  };
  if (object.kind == Value::Kind::Undecided) return is_subtype(world_.options(object).foreign);
  const HeapObject& found = world_.object(object);
  return found.held && (found.site ? world_.admits(receivers, object) : std::ranges::any_of(found.types, is_subtype));
}

/// The callbacks of the object that the rules ask to have happened, and those that these need in turn.
std::vector<EntryId> OnlineMonitor::enablers(const std::vector<RuleId>& broken, const Value& object,
                                             bool only_empty) const {
  std::vector<EntryId> found;
  std::vector<RuleId> pending = broken;
  std::set<logic::NameId> names;
  while (!pending.empty()) {
    const RuleId rule = pending.back();
    pending.pop_back();
    for (const logic::NameId name : system_.awaited_callbacks(rule)) {
      if (!names.insert(name).second) continue;
      for (const EntryId id : system_.callbacks_named(name)) {
        const model::Entry& entry = system_.entry(id);
        if (!is_among(object, entry.receivers) || (only_empty && entry.method)) continue;
        found.push_back(id);
        std::ranges::copy_if(system_.rules_on(name), std::back_inserter(pending), [&](RuleId next) {
          const logic::Shape& target = *system_.implication(next).target.unseen.shape;
          const TypeId type = target.tests[logic::kReceiverSlot].type;
          return target.kind == logic::MessageKind::Callback &&
                 (!type || is_among(object, logic::objects_of(type, system_.vocabulary())));
        });
        break;
      }
    }
  }
  return found;
}

std::optional<OnlineMonitor::Prerequisite> OnlineMonitor::find_prerequisite(std::size_t position,
                                                                            bool only_empty) const {
  const Event& event = events_.back();
  const Transcript transcript(system_, world_, events_);
  const logic::History& history = transcript.history();
  const std::vector<RuleId> broken =
      broken_rules(system_, history, events_.size() - 1, system_.rules_on(event.form->name));

  // The event's own objects come first, and then the others from the newest.
  std::vector<logic::ObjectId> objects;
  const auto consider = [&](logic::ObjectId object) {
    if (std::ranges::count(objects, object) == 0) objects.push_back(object);
  };
  for (const Value& value : event.slots) {
    const std::optional<logic::Value> known = transcript.find(value, logic::Sort::Reference);
    if (known && std::holds_alternative<logic::ObjectId>(*known)) consider(std::get<logic::ObjectId>(*known));
  }
  for (const logic::Message& message : std::views::reverse(history.messages)) {
    if (message.receiver && std::holds_alternative<logic::ObjectId>(*message.receiver))
      consider(std::get<logic::ObjectId>(*message.receiver));
  }

  int tried = 0;
  for (const logic::ObjectId object : objects) {
    const std::vector<EntryId> callbacks = enablers(broken, transcript.value_of(object), only_empty);
    if (callbacks.empty()) continue;
    if (auto plan = plan_callbacks(system_, history, event.form->name, position, object, callbacks)) {
      return Prerequisite{transcript.value_of(object), std::move(*plan)};
    }
    if (++tried == kMaxPrerequisiteObjects) break;
  }
  return std::nullopt;
}

}  // namespace hindsight::engine
