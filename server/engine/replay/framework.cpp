#include "engine/replay/framework.h"

#include <algorithm>
#include <utility>

#include "model/analysis/creation.h"

namespace hindsight::engine {

using logic::kReceiverSlot;
using logic::kResultSlot;
using Kind = model::Entry::Kind;

Framework::Framework(const Semantics& semantics, Machine& machine, FreeRunner& free)
    : system_(semantics.system), machine_(machine), free_(free) {
  machine.inflate = [this](const Domain& domain) { return inflate(domain); };
  machine.run_required = [this](const model::Call& call, const Frame& frame) { run_required(call, frame); };
  machine.run_awaited = [this] { run_awaited(); };
}

std::vector<EntryId> Framework::startup_callbacks() const {
  const model::Model& model = system_.model();
  const Symbol application = model.procedures[model.entries[model.application].method].owner->name;
  std::vector<EntryId> found;
  std::ranges::copy_if(model.entries.ids(), std::back_inserter(found), [&](EntryId id) {
    const model::Procedure& procedure = model.procedures[model.entries[id].method];
    return model.entries[id].kind == Kind::Callback &&
           model.conventions.holds(logic::Convention::Startup, application, *procedure.source) &&
           model.hierarchy.is_subtype(application, procedure.owner->name);
  });
  return found;
}

Level Framework::level_for(EntryId id, Start start, Lane lane) const {
  if (start == Start::Nested) return machine_.level.inner();
  const model::ThreadSet threads = system_.threads().of(id);
  if (!threads.background || (threads.main && machine_.entries_on_main == 0 && lane != Lane::Background)) return {};
  int latest = machine_.level.thread;
  for (const Event& event : machine_.events) latest = std::max(latest, event.level.thread);
  return {latest + 1};
}

void Framework::announce(const model::Entry& entry, const std::vector<Value>& slots, Level level) {
  if (std::ranges::any_of(slots, [&](const Value& value) { return machine_.is_premature(value); }))
    machine_.world.give_up_exactness();
  if (level.depth == 0) machine_.start_entry();
  machine_.events.push_back(
      {.form = &entry.form, .slots = slots, .point = start_of(entry), .stage = machine_.stage, .level = level});
}

Ending Framework::run_at(Level level, const model::Entry& entry, const std::function<Ending()>& code) {
  // An initialiser runs wherever its class is first used.
  if (entry.kind == Kind::Initialisation) return code();
  const bool is_on_main = level.thread == 0;
  if (is_on_main && level.depth == 0 && machine_.entries_on_main > 0) machine_.note({start_of(entry)});
  machine_.entries_on_main += is_on_main ? 1 : 0;
  const Level outer = std::exchange(machine_.level, entry.kind == Kind::Callback ? level.inner() : level);
  Ending ending = code();
  machine_.level = outer;
  if (level.depth == 0 && !ending.is_open()) machine_.locks.release_all(level.thread);
  machine_.entries_on_main -= is_on_main && !ending.is_open() ? 1 : 0;
  return ending;
}

bool Framework::run_if_allowed(EntryId id, const Value& receiver, Start start) {
  const model::Entry& entry = system_.entry(id);
  return run_if_allowed(entry, machine_.any_slots(entry, receiver), level_for(id, start));
}

bool Framework::run_if_allowed(const model::Entry& entry, const std::vector<Value>& slots, Level level) {
  announce(entry, slots, level);
  machine_.monitor().choose_values();
  if (!machine_.monitor().broken().empty()) {
    machine_.events.pop_back();
    return false;
  }
  run_freely(entry, slots, level);
  return true;
}

void Framework::run_freely(const model::Entry& entry, const std::vector<Value>& slots, Level level) {
  Frame frame = entry.method ? frame_for(entry, slots) : Frame();
  const Ending ending =
      run_at(level, entry, [&] { return entry.method ? free_.run(frame, 0) : Ending{.value = slots[kResultSlot]}; });
  if (ending.kind != Ending::Kind::Returned) machine_.note(ending.culprit);
  record_return(entry, slots, ending.kind == Ending::Kind::Returned ? ending.value : Value(), level);
}

Frame Framework::frame_for(const model::Entry& entry, const std::vector<Value>& slots) const {
  return machine_.make_frame(entry.method,
                             {slots.begin() + static_cast<std::ptrdiff_t>(entry.form.first_passed()), slots.end()});
}

void Framework::record_return(const model::Entry& entry, std::vector<Value> slots, const Value& result, Level level) {
  machine_.hand_over(result);
  if (entry.kind != Kind::Callback) return;
  slots[kResultSlot] = result;
  machine_.events.push_back({.kind = logic::MessageKind::CallbackReturn,
                             .form = &entry.form,
                             .slots = std::move(slots),
                             .point = start_of(entry),
                             .stage = machine_.stage,
                             .level = level});
}

std::optional<Value> Framework::inflate(const Domain& domain) {
  const model::Model& model = system_.model();
  for (const std::uint32_t site : *domain.sites) {
    const MethodId maker = model.sites[SiteId(site)].point.method;
    if (model.procedures[maker].role != model::Procedure::Role::Construction ||
        model.procedures[maker].entry == model.application)
      continue;
    const model::Entry& construction = model.entries[model.procedures[maker].entry];
    Frame frame = frame_for(construction, machine_.any_slots(construction, {}));
    const Ending ending = free_.run(frame, 0);
    return ending.kind == Ending::Kind::Returned ? std::optional(ending.value) : std::nullopt;
  }
  return std::nullopt;
}

void Framework::run_required(const model::Call& call, const Frame& frame) {
  const model::Nesting& nesting = system_.nesting();
  const std::vector<Value> operands = machine_.callin_event(call, frame, {}).slots;
  for (const model::Nesting::Group* group : nesting.groups_of(system_.model().link<CallId>(call.point))) {
    for (const NestId id : group->nests) {
      if (!nesting[id].required) break;
      const model::Entry& entry = system_.entry(nesting[id].entry);
      std::vector<Value> slots = machine_.any_slots(entry, {});
      for (const auto [of_call, of_callback] : nesting[id].ties) slots[of_callback] = operands[of_call];
      const std::optional<Value> receiver = machine_.dereference(slots[kReceiverSlot]);
      if (!receiver || !machine_.monitor().is_among(*receiver, nesting[id].receivers)) continue;
      if (run_if_allowed(entry, slots, machine_.level.inner())) break;
      if (entry.method) machine_.note({call.point});
    }
  }
}

/// The last callin waits for another thread, as `AsyncTask.get` does, so that thread runs now.
void Framework::run_awaited() {
  const auto awaited = machine_.monitor().find_prerequisite(machine_.events.size() - 1, false);
  const auto is_off_main = [&](EntryId id) { return system_.threads().of(id).background; };
  if (!awaited || !std::ranges::all_of(awaited->entries, is_off_main)) return;
  Event waiting = std::move(machine_.events.back());
  machine_.events.pop_back();
  const Machine::Mark interrupted = machine_.entry_start;
  for (const EntryId id : awaited->entries) {
    const model::Entry& entry = system_.entry(id);
    run_if_allowed(entry, machine_.any_slots(entry, *machine_.dereference(awaited->receiver)),
                   level_for(id, Start::Interrupting, Lane::Background));
  }
  machine_.entry_start = interrupted;
  machine_.events.push_back(std::move(waiting));
}

}  // namespace hindsight::engine
