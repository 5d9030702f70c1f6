#include "engine/replay/recording.h"

#include <algorithm>

#include "model/naming.h"

namespace hindsight::engine {

Transcript::Transcript(const model::System& system, const World& world, const std::vector<Event>& events)
    : system_(system), world_(world) {
  for (const Event& event : events) add(event);
}

Transcript Transcript::abridged(const model::System& system, const World& world, const std::vector<Event>& events,
                                std::span<const RuleId> rules) {
  BitSet context;
  for (const RuleId rule : rules) context.insert_all(system.context_of(rule));
  Transcript transcript(system, world, {});
  for (const Event& event : events) {
    if (context.contains(event.form->name.index)) transcript.add(event);
  }
  return transcript;
}

void Transcript::add(const Event& event) {
  const logic::MessageForm& form = *event.form;
  logic::Message message{.kind = event.kind,
                         .method = system_.vocabulary().spelling(form.name).str(),
                         .thread = event.level.thread,
                         .depth = event.level.depth};
  const auto value_in = [&](std::size_t slot) { return convert(event.slots[slot], form.slots[slot]); };
  if (!form.has_receiver) {
    message.static_owner = system_.vocabulary().supertype_names(form.slots[logic::kReceiverSlot].type);
  } else if (message.receiver = value_in(logic::kReceiverSlot);
             const auto* object = std::get_if<logic::ObjectId>(&*message.receiver)) {
    ++uses_[*object].weight;
    if (event.kind == logic::MessageKind::Callback) note_exemptions(event, *object);
  }
  for (std::size_t slot = logic::kFirstArgumentSlot; slot < form.slots.size(); ++slot)
    message.arguments.push_back(value_in(slot));
  if (form.has_result && !event.throws && event.kind != logic::MessageKind::Callback)
    message.result = value_in(logic::kResultSlot);
  // A return repeats its callback's arguments, which makes them no more interesting.
  for (const logic::Value& argument : message.arguments) {
    const auto* object = std::get_if<logic::ObjectId>(&argument);
    if (object != nullptr && event.kind == logic::MessageKind::CallbackReturn) --uses_[*object].weight;
  }
  history_.messages.push_back(std::move(message));
}

std::optional<logic::Value> Transcript::find(const Value& value, logic::Sort sort) const {
  const Value known = world_.preview(value);
  if (known.kind == Value::Kind::Text) return system_.vocabulary().spelling(Term::text(known.number)).str();
  if (known.kind != Value::Kind::Integer) {
    const auto found = ids_.find({known.kind, known.number});
    return found != ids_.end() ? std::optional<logic::Value>(found->second) : std::nullopt;
  }
  if (sort == logic::Sort::Boolean) return known.number != 0;
  return sort == logic::Sort::Number || known.number != 0 ? logic::Value(known.number) : logic::Null{};
}

logic::Value Transcript::convert(const Value& value, const logic::Shape::Test& slot) {
  const Value known = world_.preview(value);
  const bool primitive = slot.sort == logic::Sort::Boolean || slot.sort == logic::Sort::Number;
  if (primitive && known.kind == Value::Kind::Undecided) return *find(Value::integer(0), slot.sort);
  if (known.kind != Value::Kind::Object && known.kind != Value::Kind::Undecided) return *find(known, slot.sort);
  const auto [object, is_new] = ids_.try_emplace({known.kind, known.number});
  if (is_new) object->second = add_object(known);
  ++uses_[object->second].weight;
  return object->second;
}

logic::ObjectId Transcript::add_object(const Value& value) {
  std::vector<Symbol> classes;
  if (value.kind == Value::Kind::Object && world_.object(value).site) {
    classes.push_back(system_.model().sites[world_.object(value).site].type);
  } else {
    for (const TypeId type : world_.types_of(value)) classes.push_back(system_.vocabulary().members(type).front());
  }
  uses_.add({{value.kind, value.number}, classes.front()});
  std::vector<const char*> key;
  for (const Symbol type : classes) key.push_back(type.view().data());
  const auto [ancestry, is_new] = world_.ancestries.try_emplace(std::move(key));
  if (is_new) {
    logic::TypeNames types;
    for (const Symbol type : classes) add_type_names(type, types);
    ancestry->second = logic::Ancestry(std::move(types));
  }
  return history_.objects.add({.types = ancestry->second});
}

void Transcript::add_type_names(Symbol type, std::vector<std::string>& names) const {
  std::vector<std::string> more = system_.vocabulary().supertype_names(type);
  std::erase_if(more, [&](const std::string& name) { return std::ranges::find(names, name) != names.end(); });
  std::ranges::move(more, std::back_inserter(names));
}

void Transcript::note_exemptions(const Event& event, logic::ObjectId receiver) {
  std::vector<std::string>& exempt = history_.objects[receiver].exempt_from;
  for (const RuleId rule : system_.rules_on(event.form->name)) {
    const std::string& name = system_.rules()[rule].name;
    if (world_.admits(system_.implication(rule).exempt, world_.preview(event.slots[logic::kReceiverSlot])) &&
        std::ranges::find(exempt, name) == exempt.end()) {
      exempt.push_back(name);
    }
  }
}

void Transcript::name_objects() {
  std::map<std::string, int> counts;
  for (const logic::ObjectId id : history_.objects.ids()) {
    if (uses_[id].weight < 2 && !system_.model().classes.contains(uses_[id].type)) continue;
    const std::string stem = model::variable_name(system_.model(), uses_[id].type);
    history_.objects[id].name = stem + std::to_string(++counts[stem]);
  }
}

}  // namespace hindsight::engine
