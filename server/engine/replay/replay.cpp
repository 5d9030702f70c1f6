#include "engine/replay/replay.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace hindsight::engine {
namespace {

using logic::kReceiverSlot;
using logic::kResultSlot;
using Kind = model::Entry::Kind;

constexpr int kMaxPrerequisitesPerCallback = 6;

}  // namespace

Replay::Replay(const Semantics& semantics, logic::Universe& universe, const Goal& goal, const Path& path,
               const Strategy& strategy, const Deadline& deadline)
    : semantics_(semantics),
      path_(path),
      machine_(semantics, universe),
      free_(semantics, machine_, strategy, deadline, [this](MethodId method) { return initialise_on_use(method); }),
      framework_(semantics, machine_, free_),
      guided_(semantics, goal, path, machine_, free_, [this] { return run_inner_entry(); }) {
  for (std::size_t step = 0; step < path.size(); ++step) {
    if (const MethodId method = initialiser_at(step)) pending_initialisers_.emplace(method, step);
  }
  start_application();
  for (std::size_t& next = guided_.next; next < path.size(); ++machine_.stage) {
    if (const MethodId initialiser = initialiser_at(next); initialiser && !waits_for_use(next))
      initialise_unasked(initialiser);
    if (run_early_.contains(next) || waits_for_use(next)) {
      next = end_of_entry(next);
    } else if (path[next].move == Move::Stub) {
      run_stubbed(path[next++]);
    } else {
      run_entry();
    }
  }
  history_ = Transcript(semantics.system, machine_.world, machine_.events).history();
  violations_ = violations_of(semantics.system, machine_, history_);
}

void Replay::start_application() {
  const model::Model& model = semantics_.model;
  if (!model.application) return;
  const auto disturbs = [&](const model::Entry& entry) {
    return semantics_.concerns(*path_.front().before).touch({entry.method});
  };
  const model::Entry& construction = model.entries[model.application];
  if (!run_early(model.application)) {
    if (disturbs(construction)) return;
    Frame frame = machine_.make_frame(construction.method, {});
    machine_.hand_over(free_.run(frame, 0).value);
  }
  for (const EntryId id : framework_.startup_callbacks()) {
    const model::Entry& entry = model.entries[id];
    const std::vector<Value> application = machine_.world.held_in(entry.receivers);
    if (!application.empty() && !run_early(id) && !disturbs(entry)) run_filler(id, application.front());
  }
}

/// Runs the entry's first occurrence on the path now. False if it has none before the last callback.
bool Replay::run_early(EntryId entry) {
  const auto first = static_cast<std::size_t>(std::ranges::find(path_, entry, &PathStep::entry) - path_.begin());
  if (first == path_.size() || path_[first].start != Start::Between || !is_whole(first)) return false;
  run_out_of_turn(first);
  return true;
}

void Replay::run_out_of_turn(std::size_t first) {
  run_early_.insert(first);
  const std::size_t interrupted = std::exchange(guided_.next, first);
  run_entry();
  guided_.next = interrupted;
}

MethodId Replay::initialiser_at(std::size_t step) const {
  const bool starts =
      path_[step].move == Move::Enter && semantics_.system.entry(path_[step].entry).kind == Kind::Initialisation;
  return starts && path_[step].start != Start::Interrupting && is_whole(step) ? path_[step].point.method : MethodId();
}

/// The step starts an initialiser on behalf of remote code, so it runs if and when the code uses its class.
bool Replay::waits_for_use(std::size_t step) const {
  return initialiser_at(step) && (path_[step].start == Start::Nested ||
                                  !semantics_.system.is_enabled(semantics_.system.entry(path_[step].entry)));
}

Ending Replay::run_inner_entry() {
  if (!waits_for_use(guided_.next)) return run_entry();
  guided_.next = end_of_entry(guided_.next);
  return {};
}

/// The entry that starts at this step ends on the path.
bool Replay::is_whole(std::size_t start) const {
  return end_of_entry(start) < path_.size() && !path_[end_of_entry(start) - 1].suspends;
}

bool Replay::run_pending_initialiser(MethodId method) {
  const auto pending = pending_initialisers_.extract(method);
  if (!pending.empty()) run_out_of_turn(pending.mapped());
  return !pending.empty();
}

bool Replay::initialise_on_use(MethodId method) {
  machine_.unasked_initialisers.erase(method);
  return run_pending_initialiser(method);
}

void Replay::initialise_unasked(MethodId method) {
  const int before = machine_.world.hand_overs();
  const model::Model& model = semantics_.model;
  if (run_pending_initialiser(method) && !model.entries[model.procedures[method].entry].spontaneous)
    machine_.unasked_initialisers[method] = {before, machine_.world.hand_overs()};
}

Ending Replay::run_entry() {
  const std::size_t first = guided_.next++;
  const PathStep& step = path_[first];
  const model::Entry& entry = semantics_.system.entry(step.entry);
  const std::vector<Value> slots = slots_for(step);
  const Machine::Mark interrupted = machine_.entry_start;
  Ending ending{.value = slots[kResultSlot]};
  if (entry.kind == Kind::Construction && step.start != Start::Nested) machine_.start_entry();
  if (entry.kind == Kind::Callback && !clear_the_way(step, slots, !has_essential_code(first) && is_optional(entry))) {
    guided_.next = end_of_entry(first);
  } else {
    const Level level = entry.kind == Kind::Callback ? machine_.events.back().level
                                                     : framework_.level_for(step.entry, step.start, step.lane);
    if (entry.kind == Kind::Callback) machine_.events.back().essential = has_essential_code(first);
    Frame frame = entry.method ? framework_.frame_for(entry, slots) : Frame();
    ending = framework_.run_at(level, entry, [&] { return entry.method ? guided_.run(frame) : ending; });
    if (!ending.is_open()) guided_.next = end_of_entry(first);
    if (ending.kind == Ending::Kind::Returned) framework_.record_return(entry, slots, ending.value, level);
  }
  if (step.start == Start::Interrupting) machine_.entry_start = interrupted;
  return ending;
}

/// The path has the callback's name alone. Its receiver tells whose code runs.
void Replay::run_stubbed(PathStep step) {
  const std::optional<Value> receiver = machine_.dereference(machine_.supply(&step, kReceiverSlot, {}, {}));
  const std::vector<EntryId>& named = semantics_.system.callbacks_named(step.example->name);
  const auto found = std::ranges::find_if(named, [&](EntryId id) {
    const model::Entry& entry = semantics_.system.entry(id);
    return receiver && entry.form.slots.size() == step.choices.size() &&
           machine_.monitor().is_among(*receiver, entry.receivers);
  });
  if (found == named.end()) return;
  const model::Entry& entry = semantics_.system.entry(step.entry = *found);
  const std::vector<Value> slots = slots_for(step);
  machine_.depended_on = &step.before->cube;
  if (clear_the_way(step, slots, is_optional(entry))) framework_.run_freely(entry, slots, machine_.events.back().level);
}

std::vector<Value> Replay::slots_for(const PathStep& step) {
  const model::Entry& entry = semantics_.system.entry(step.entry);
  std::vector<Value> slots = machine_.any_slots(entry, {});
  const std::vector<model::Nest::Tie> ties =
      step.nest ? semantics_.system.nesting()[step.nest].ties : std::vector<model::Nest::Tie>();
  for (const auto [of_call, of_callback] : ties)
    machine_.remember(&step, slots[of_callback] = guided_.operands[of_call], of_callback);
  for (std::size_t slot = 0; slot < step.choices.size(); ++slot) {
    if (step.choices[slot].identity.is_any()) continue;
    const bool may_count = entry.method && !semantics_.system.counted_nulls(entry, slot).empty();
    slots[slot] = machine_.supply(&step, slot, {}, start_of(entry),
                                  may_count ? Blame{Blame::Kind::Passed, start_of(entry)} : Blame{});
    if (slot != kReceiverSlot && machine_.world.resolve(slots[slot]).kind == Value::Kind::Undecided) {
      machine_.world.take_for(slots[slot], semantics_.system.likely_type(entry.form, slot));
    }
  }
  for (const auto [of_call, of_callback] : ties) {
    if (!machine_.world.assume(Comparison::Equal, slots[of_callback], guided_.operands[of_call]))
      machine_.note({start_of(entry)});
  }
  if (entry.kind == Kind::Callback && !machine_.dereference(slots[kReceiverSlot])) {
    machine_.note({start_of(entry)});
    slots[kReceiverSlot] = machine_.world.foreign(entry.form.slots[kReceiverSlot].type);
  }
  return slots;
}

bool Replay::has_essential_code(std::size_t first) const {
  return path_[first].move == Move::Enter &&
         std::any_of(&path_[first + 1], path_.data() + end_of_entry(first), [](const PathStep& step) {
           return step.move == Move::Fail || (step.essential && step.move != Move::RunOut && step.move != Move::Leave);
         });
}

/// The callback is on the path only because a rule on another callback asks for it. The search knows too few rules to
/// put those in a lawful order, so the run may leave it out and see to the rule in its own way.
bool Replay::is_optional(const model::Entry& entry) const {
  const model::System& system = semantics_.system;
  return std::ranges::none_of(semantics_.precision.rules, [&](RuleId rule) {
    return system.rules()[rule].target.kind == logic::MessageKind::Callin &&
           std::ranges::count(system.awaited_callbacks(rule), entry.form.name) > 0;
  });
}

/// Announces the step's callback, after whichever others the rules demand first. False if it leaves it out instead.
bool Replay::clear_the_way(const PathStep& step, const std::vector<Value>& slots, bool optional) {
  const model::Entry& entry = semantics_.system.entry(step.entry);
  const bool repeats = std::ranges::any_of(machine_.events, [&](const Event& event) {
    return event.form == &entry.form &&
           machine_.world.resolve(event.slots[kReceiverSlot]).same(machine_.world.resolve(slots[kReceiverSlot]));
  });
  const CallId enclosing = guided_.enclosing;
  const auto can_run_here = [&](const OnlineMonitor::Prerequisite& prerequisite) {
    return step.start != Start::Nested || std::ranges::all_of(prerequisite.entries, [&](EntryId id) {
             const auto runs_it = [&](const model::Nest& nest) {
               return nest.entry == id && nest.ties.empty() &&
                      machine_.monitor().is_among(prerequisite.receiver, nest.receivers);
             };
             return !semantics_.system.nesting().nests_of(enclosing, runs_it).empty();
           });
  };
  for (int prerequisites = 0;; ++prerequisites) {
    framework_.announce(entry, slots, framework_.level_for(step.entry, step.start, step.lane));
    machine_.note(machine_.monitor().choose_values(), false);
    const std::vector<RuleId> broken = machine_.monitor().broken();
    if (broken.empty()) return true;
    const bool may_try = prerequisites < kMaxPrerequisitesPerCallback && !(optional && repeats);
    std::optional<OnlineMonitor::Prerequisite> prerequisite =
        may_try ? machine_.monitor().find_prerequisite(machine_.events.size() - 1, false) : std::nullopt;
    if (prerequisite && !can_run_here(*prerequisite)) prerequisite.reset();
    if (!prerequisite && !optional) return true;
    if (!prerequisite) {
      machine_.events.pop_back();
      machine_.note(broken, true);
      return false;
    }
    machine_.events.pop_back();
    const std::size_t conflicts = machine_.conflicts.size();
    bool interferes = false;
    for (const EntryId id : prerequisite->entries) {
      const model::Entry& filler = semantics_.system.entry(id);
      if (!run_filler(id, *machine_.dereference(prerequisite->receiver), step.start)) break;
      interferes = interferes || semantics_.affects(filler, *step.before);
    }
    machine_.note(broken, interferes || machine_.conflicts.size() > conflicts);
  }
}

/// False if the rules do not allow the callback after all.
bool Replay::run_filler(EntryId id, const Value& receiver, Start start) {
  machine_.depended_on = nullptr;
  return framework_.run_if_allowed(id, receiver, start);
}

}  // namespace hindsight::engine
