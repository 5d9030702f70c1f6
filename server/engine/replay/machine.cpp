#include "engine/replay/machine.h"

#include <algorithm>
#include <ranges>

namespace hindsight::engine {

Machine::Machine(const Semantics& semantics, logic::Universe& universe)
    : world(universe), semantics_(semantics), model_(semantics.model) {}

Frame Machine::make_frame(MethodId method, const std::vector<Value>& arguments) {
  executed.insert(method.index);
  const program::Body& body = model_.procedures[method].body();
  Frame frame{method, std::vector<Value>(body.register_count)};
  for (std::size_t i = 0; i < arguments.size(); ++i) frame.registers[body.parameters[i].index] = arguments[i];
  return frame;
}

std::optional<Value> Machine::dereference(const Value& value) {
  if (!world.assume(Comparison::NotEqual, value, Value())) return conjure(world.resolve(value));
  const Value object = world.decide(value);
  if (object.kind == Value::Kind::Integer) return std::nullopt;
  return object.kind == Value::Kind::Text ? world.foreign(semantics_.types.text_type()) : object;
}

/// The framework holds nothing that the value could be, but may have made such an object without the app's asking.
std::optional<Value> Machine::conjure(const Value& value) {
  if (value.kind != Value::Kind::Undecided || world.options(value).sites == nullptr) return std::nullopt;
  const std::optional<Value> made = inflate(Domain(world.options(value)));
  if (!made) return std::nullopt;
  world.object(*made).held = true;
  world.object(*made).held_since = 0;
  return world.assume(Comparison::Equal, value, *made) ? made : std::nullopt;
}

bool Machine::is_premature(const Value& value) const {
  const Value known = world.preview(value);
  const int since = known.kind == Value::Kind::Object ? world.object(known).held_since : 0;
  return std::ranges::any_of(unasked_initialisers | std::views::values,
                             [&](std::pair<int, int> made) { return made.first < since && since <= made.second; });
}

void Machine::hand_over(const Value& value) {
  const Value known = world.resolve(value);
  if (known.kind != Value::Kind::Object || !world.hold(known)) return;
  for (const auto& [index, element] : world.object(known).elements) hand_over(element);
}

void Machine::remember(const PathStep* step, const Value& value, std::size_t slot) {
  if (step != nullptr && slot < step->choices.size() && step->choices[slot].identity.is_variable())
    identities_.try_emplace(step->choices[slot].identity.value, value);
}

void Machine::recognise(const PathStep& step, const Frame& frame) {
  for (const auto& [holder, identity] : step.holdings) {
    if (identity.is_variable()) identities_.try_emplace(identity.value, frame.get(holder));
  }
}

Value Machine::supply(const PathStep* step, std::size_t slot, const Domain& domain, Point point, Blame blame) {
  const Choice* choice = step != nullptr && slot < step->choices.size() ? &step->choices[slot] : nullptr;
  if (choice == nullptr || choice->identity.is_any()) return world.undecided(domain, {}, blame);
  Value value = Value::constant(choice->identity);
  if (choice->identity.is_variable()) {
    const auto [known, is_new] = identities_.try_emplace(choice->identity.value);
    if (is_new) known->second = world.undecided(choice->domain, choice->excluded);
    value = world.resolve(known->second);
    // Where the run has left the path, another value may have got this identity.
    if (!world.admits(choice->domain, value)) value = world.undecided(choice->domain, choice->excluded);
    world.take_for(value, choice->domain.foreign);
  }
  if (value.kind == Value::Kind::Object && !world.object(value).held) note({point});
  value.blame = blame;
  return value;
}

MethodId Machine::target_of(const model::Call& call, const Frame& frame) {
  if (!call.is_polymorphic()) return call.targets.empty() ? MethodId() : call.targets.front().callee;
  const Value receiver = world.resolve(frame.get(model::dereferenced_by(model_.operation(call.point))));
  const auto runs_on_receiver = [&](const model::Call::Target& target) {
    const bool is_foreign = receiver.kind != Value::Kind::Object || !world.object(receiver).site;
    return world.admits(target.receivers, receiver) && !(is_foreign && call.is_callin);
  };
  const auto found = std::ranges::find_if(call.targets, runs_on_receiver);
  return found != call.targets.end() ? found->callee : MethodId();
}

std::vector<Value> Machine::arguments_of(const model::Call& call, const Frame& frame) const {
  std::vector<Value> arguments;
  for (const Register argument : model_.invoke(call).arguments) arguments.push_back(frame.get(argument));
  return arguments;
}

void Machine::hand_over_arguments(const model::Call& call, const Frame& frame) {
  if (call.hands_over) std::ranges::for_each(arguments_of(call, frame), [&](const Value& value) { hand_over(value); });
}

Event Machine::callin_event(const model::Call& call, const Frame& frame, const Value& result) {
  Event event{.kind = logic::MessageKind::Callin,
              .form = &call.form,
              .slots = {result},
              .point = call.point,
              .stage = stage,
              .level = level};
  if (!call.form.has_receiver) event.slots.emplace_back();
  std::ranges::copy(arguments_of(call, frame), std::back_inserter(event.slots));
  if (model_.invoke(call).method.name == logic::kConstructor) event.slots.front() = event.slots[logic::kReceiverSlot];
  for (std::size_t slot = 0; slot < event.slots.size(); ++slot)
    world.take_for(event.slots[slot], call.form.slots[slot].type);
  return event;
}

Value Machine::call_framework(const model::Call& call, const Frame& frame, const PathStep* step) {
  const bool owes_callback = !semantics_.system.nesting()
                                  .nests_of(model_.link<CallId>(call.point), std::mem_fn(&model::Nest::required))
                                  .empty();
  const Value result = start_callin(call, frame, step, owes_callback);
  if (owes_callback) run_required(call, frame);
  return result;
}

Value Machine::call_out(const model::Call& call, const Frame& frame, const PathStep& step) {
  return start_callin(call, frame, &step, true);
}

Value Machine::return_from(const model::Call& call, const PathStep& step, const Value& promised) {
  const bool is_chosen = !step.choices.empty() && !step.choices.front().identity.is_any();
  if (!is_chosen && semantics_.system.mentions(call.form.name)) return promised;
  // It may be an object that a callback has made since.
  const Value result = result_of(call, &step);
  const auto event = std::ranges::find_if(
      std::views::reverse(events), [&](const Event& one) { return one.form == &call.form && one.level == level; });
  if (model_.invoke(call).method.name != logic::kConstructor) event->slots[logic::kResultSlot] = result;
  return result;
}

Value Machine::result_of(const model::Call& call, const PathStep* step) {
  const Symbol type = model_.invoke(call).method.signature->result;
  if (type == "void") return {};
  const model::System& system = semantics_.system;
  const bool may_blame = system.mentions(call.form.name) &&
                         (!system.null_result_rules(call).empty() || !system.counted_nulls(call).empty());
  Domain domain = semantics_.declared(call.form.slots[logic::kResultSlot]);
  if (!model_.may_be_foreign(type)) domain.foreign = {};
  return supply(step, logic::kResultSlot, domain, call.point,
                may_blame ? Blame{Blame::Kind::Returned, call.point} : Blame{});
}

void Machine::cross_lock(const Frame& frame, Point point) {
  const model::Locking locking = semantics_.system.threads().locking_at(point);
  if (locking == model::Locking::None) return;
  const auto* exit = std::get_if<program::MonitorExit>(&model_.operation(point));
  const Register holder = exit != nullptr ? exit->monitor : model::dereferenced_by(model_.operation(point));
  if (locking == model::Locking::Yields || !holder) return locks.release_all(level.thread);
  const std::optional<Term> of_class = model_.class_monitor(point.method, holder);
  const Value object = of_class ? Value::constant(*of_class) : world.resolve(frame.get(holder));
  if (locking == model::Locking::Releases) return locks.release(object, level.thread);
  if (!locks.acquire(object, level.thread)) note({point});
}

/// Gives the result. A callin that `encloses` callbacks is in the history whether or not a rule names it.
Value Machine::start_callin(const model::Call& call, const Frame& frame, const PathStep* step, bool encloses) {
  hand_over_arguments(call, frame);
  cross_lock(frame, call.point);
  callins.emplace_back(stage, call.point);
  const bool mentioned = semantics_.system.mentions(call.form.name);
  const bool returns = model_.invoke(call).method.signature->result != "void";
  Value result = result_of(call, step);
  if (is_clone(model_, call)) result = copy_of(frame.get(model_.invoke(call).arguments.front()), result);
  const bool essential = step != nullptr && step->essential;
  if (!mentioned && !essential && !encloses) return result;
  if (step == nullptr && depended_on != nullptr &&
      semantics_.has_atom_on(*depended_on, logic::MessageKind::Callin, call.form))
    note_disturbance(call.point);
  events.push_back(callin_event(call, frame, result));
  events.back().essential = essential;
  const auto waits = [&](RuleId rule) { return semantics_.system.rules()[rule].waits; };
  if (std::ranges::any_of(semantics_.system.rules_on(call.form.name), waits) && !essential &&
      std::ranges::any_of(monitor().broken(), waits))
    run_awaited();
  if (returns && mentioned) heed_rules(essential);
  return result;
}

Value Machine::copy_of(const Value& original, const Value& result) {
  const std::optional<Value> source = dereference(original);
  const std::optional<Value> copy = dereference(result);
  if (source && copy && !world.object(*copy).site) world.object(*copy).fields = world.object(*source).fields;
  return result;
}

void Machine::note(const std::vector<RuleId>& rules, bool interfere) {
  for (const RuleId rule : rules) demands.push_back({rule, stage, interfere});
}

std::vector<Value> Machine::any_slots(const model::Entry& entry, const Value& receiver) {
  std::vector<Value> slots;
  for (const logic::Shape::Test& slot : entry.form.slots) {
    Domain domain = semantics_.declared(slot);
    if (domain.foreign && !model_.may_be_foreign(semantics_.system.vocabulary().members(domain.foreign).front()))
      domain.foreign = {};
    slots.push_back(slots.size() == logic::kReceiverSlot ? receiver : world.undecided(domain));
    if (slots.size() != logic::kReceiverSlot + 1)
      world.take_for(slots.back(), semantics_.system.likely_type(entry.form, slots.size() - 1));
  }
  return slots;
}

/// Keeps the framework from answering the last callin in a way that the rules forbid. What the answer says of the past
/// can still be made true, if that takes only callbacks with no code: they are put before the running one.
void Machine::heed_rules(bool followed) {
  const std::vector<RuleId> binding = monitor().choose_values();
  note(binding, followed);
  constexpr int kMaxPrerequisites = 3;
  for (int prerequisites = 0; prerequisites < kMaxPrerequisites && !binding.empty() && !monitor().broken().empty();
       ++prerequisites) {
    const std::optional<OnlineMonitor::Prerequisite> prerequisite =
        monitor().find_prerequisite(entry_start.event, true);
    if (!prerequisite) return;
    const Value receiver = *dereference(prerequisite->receiver);
    if (world.object(receiver).held_since > entry_start.hand_overs) return;
    for (const EntryId id : prerequisite->entries) {
      const model::Entry& entry = semantics_.system.entry(id);
      const std::vector<Value> slots = any_slots(entry, receiver);
      for (const logic::MessageKind kind : {logic::MessageKind::Callback, logic::MessageKind::CallbackReturn}) {
        events.insert(events.begin() + static_cast<std::ptrdiff_t>(entry_start.event++),
                      {.kind = kind, .form = &entry.form, .slots = slots, .stage = stage});
      }
    }
  }
}

}  // namespace hindsight::engine
