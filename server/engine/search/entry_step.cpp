#include <algorithm>
#include <functional>

#include "engine/search/steps.h"
#include "logic/heap_step.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

using logic::kReceiverSlot;
using logic::kResultSlot;
using logic::MessageKind;

bool is_heard(const Semantics& semantics, const Cube& cube, MessageKind kind, const model::Entry& entry) {
  return entry.kind == model::Entry::Kind::Callback && semantics.system.mentions(entry.form.name) &&
         (semantics.has_atom_on(cube, kind, entry.form) || !semantics.rules_on(kind, entry.form).empty());
}

/// The atom says that the entry is running: its return has not come since its start.
bool awaits_unfinished(const logic::Atom& atom, const model::Entry& entry) {
  if (!atom.seen || !atom.unseen) return false;
  const logic::Shape& start = *atom.seen.shape;
  const logic::Shape& end = *atom.unseen.shape;
  return start.kind == MessageKind::Callback && end.kind == MessageKind::CallbackReturn && !end.needs_result &&
         start.name == entry.form.name && end.name == start.name && start.tests == end.tests &&
         start.needs_receiver == end.needs_receiver && start.more_arguments == end.more_arguments &&
         atom.seen.slots == atom.unseen.slots;
}

/// The states before a callback whose return has been crossed. Its start cannot be one that `after` needs to be
/// unfinished, which a draft would forget of a foreign receiver that was only taken to lack a type.
Drafts before_finished(const Semantics& semantics, const model::Entry& entry, const std::vector<Term>& slots, Lane lane,
                       const State& after, Draft inside) {
  std::vector<logic::Atom> unfinished;
  for (const logic::Atom& atom : after.cube.atoms) {
    if (!is_observed(lane) && awaits_unfinished(atom, entry) && std::erase(inside.cube().atoms, atom) > 0)
      unfinished.push_back(atom);
  }
  Drafts drafts = semantics.before_message(std::move(inside), {MessageKind::Callback, &entry.form, slots}, lane);
  for (Draft& draft : drafts) std::ranges::copy(unfinished, std::back_inserter(draft.cube().atoms));
  return drafts;
}

void imply_callback(const Semantics& semantics, EntryId id, Lane lane, const State& after, bool returns,
                    Transitions& out) {
  const model::Entry& entry = semantics.system.entry(id);
  Draft draft = semantics.draft(after);
  std::vector<Term> slots;
  for (const logic::Shape::Test& slot : entry.form.slots) {
    slots.push_back(draft.fresh(slots.size() == kReceiverSlot ? entry.receivers : semantics.declared(slot)));
  }
  Drafts entered;
  if (returns) {
    entered = semantics.before_message(std::move(draft), {MessageKind::CallbackReturn, &entry.form, slots}, lane);
  } else {
    entered.push_back(std::move(draft));
  }
  for (Draft& inside : entered) {
    Drafts drafts =
        returns ? before_finished(semantics, entry, slots, lane, after, std::move(inside))
                : semantics.before_message(std::move(inside), {MessageKind::Callback, &entry.form, slots}, lane);
    for (Draft& entering : drafts) {
      for (const Term value : slots) semantics.from_framework(entering, {value}, {}, true);
    }
    add_transitions(out, {.move = Move::Imply, .values = slots, .entry = id}, std::move(drafts));
  }
}

/// The message's values go into the registers that keep them throughout, to meet the entry's own message later.
Drafts before_return_message(const Semantics& semantics, const model::Entry& entry, Lane lane, Draft draft,
                             std::vector<Term>& slots) {
  const model::Procedure& procedure = semantics.model.procedures[entry.method];
  slots = {entry.form.has_result ? draft.fresh(semantics.declared(entry.form.slots[kResultSlot])) : Term::any()};
  for (std::size_t slot = kReceiverSlot; slot < entry.form.slots.size(); ++slot) {
    const Register parameter = procedure.parameter_in(slot);
    slots.push_back(procedure.definitions.is_unique(parameter)
                        ? semantics.read(draft, entry.method, parameter)
                        : draft.fresh(semantics.declared(entry.form.slots[slot])));
  }
  Drafts drafts = semantics.before_message(std::move(draft), {MessageKind::CallbackReturn, &entry.form, slots}, lane);
  for (Draft& returning : drafts) {
    if (slots[kResultSlot].is_any() || !returning.simplify()) continue;
    const Term result = returning.resolve(slots[kResultSlot]);
    if (!result.is_variable() || logic::occurrences(returning.cube())[result.value] > 0)
      returning.bind(kReturned, {result});
  }
  return drafts;
}

/// What an entry returns is handed over.
void hand_over_result(const Semantics& semantics, const model::Entry& entry, Drafts& drafts) {
  const logic::Shape::Test& result = entry.form.slots[kResultSlot];
  if (result.sort != logic::Sort::Reference) return;
  logic::split_each(drafts, [&](Draft draft, Drafts& cases) {
    const auto returns_awaited = [&](const program::Instruction& instruction) {
      const auto* exit = std::get_if<program::Return>(&instruction.operation);
      return exit != nullptr && exit->value && semantics.awaits_hand_over(draft.cube(), entry.method, exit->value);
    };
    if (std::ranges::none_of(semantics.model.procedures[entry.method].body().code, returns_awaited))
      return cases.push_back(std::move(draft));
    const logic::Binding* known = logic::find_binding(draft.cube(), kReturned);
    const bool followed = known != nullptr;
    const Term value = followed ? known->content.term : draft.fresh(semantics.declared(result));
    for (Draft& handed : logic::before_hand_over(draft, value)) {
      if (handed.revision() != draft.revision()) handed.bind(kReturned, {value});
      cases.push_back(std::move(handed));
    }
  });
}

/// The framework passes a blamed null only where a `counts` trait says so.
Drafts before_passing(const Semantics& semantics, const model::Entry& entry, Draft entering, Content content,
                      std::size_t slot, const std::vector<Term>& slots) {
  Drafts cases;
  if (!content.blamed) {
    semantics.from_framework(entering, content, {entry.method, 0}, slot == kReceiverSlot);
    logic::offer(cases, std::move(entering));
    return cases;
  }
  for (const model::CountedNull* counted : semantics.system.counted_nulls(entry, slot)) {
    std::ranges::move(logic::instantiate(entering, {MessageKind::Callback, &entry.form, slots}, counted->implication),
                      std::back_inserter(cases));
  }
  return cases;
}

}  // namespace

void leave_entry(const Semantics& semantics, EntryId id, Lane lane, const State& after, Transitions& out) {
  const model::Entry& entry = semantics.system.entry(id);
  if (!entry.method) return imply_callback(semantics, id, lane, after, true, out);
  semantics.note_step_in(entry.method);
  const bool heard = is_heard(semantics, after.cube, MessageKind::CallbackReturn, entry);
  const bool code_matters = semantics.has_guard(entry.method) || semantics.matters({entry.method}, after);
  const int distance =
      semantics.has_atom_on(after.cube, entry) ? 0 : semantics.concerns(after).extra_distance(entry.method);
  Transition transition{.move = Move::Leave,
                        .from = Position::exit(entry.method, false),
                        .entry = id,
                        .is_remote = !semantics.system.is_enabled(entry),
                        .surprise = kFartherCall * distance};
  Drafts drafts;
  if (heard) {
    drafts = before_return_message(semantics, entry, lane, semantics.draft(after), transition.values);
  } else {
    drafts.push_back(semantics.draft(after));
  }
  if (code_matters) hand_over_result(semantics, entry, drafts);
  for (Draft& draft : drafts) {
    if (!draft.simplify()) continue;
    out.push_back(transition);
    // A rule on the return may have brought in facts that the code affects.
    if (!code_matters && logic::find_binding(draft.cube(), kReturned) == nullptr &&
        (!heard || !semantics.matters({entry.method}, State(semantics.compact(draft, transition.from).cube)))) {
      out.back().move = Move::RunOut;
      out.back().from = Position::before({entry.method, 0});
    }
    out.back().draft = std::move(draft);
  }
  if ((code_matters || heard) && semantics.may_abort(id)) {
    abort_entry(semantics, id, out);
    out.back().is_remote = !entry.may_be_caught;
    out.back().surprise = transition.surprise + (entry.may_be_caught ? 0 : kLastResort);
  }
}

void abort_entry(const Semantics& semantics, EntryId id, Transitions& out) {
  out.push_back({.move = Move::Leave, .from = Position::exit(semantics.system.entry(id).method, true), .entry = id});
}

void leave_entries(const Semantics& semantics, const State& after, Transitions& out) {
  for (const EntryId id : semantics.concerns(after).entries) {
    // What other threads do is interference then.
    if (semantics.precision.interference == Interference::Abstract && !semantics.system.threads().of(id).main) continue;
    leave_entry(semantics, id, Lane::Main, after, out);
  }
  std::vector<std::size_t> stubbed;
  for (const Concerns::Stubbed one : semantics.concerns(after).stubbed) stubbed.push_back(one.atom);
  stub_messages(semantics, stubbed, after, out);
}

void enter_entry(const Semantics& semantics, EntryId id, const Situation& situation, const State& after,
                 Transitions& out) {
  const model::Entry& entry = semantics.system.entry(id);
  if (!entry.method) return imply_callback(semantics, id, situation.position.lane, after, false, out);
  const model::Procedure& procedure = semantics.model.procedures[entry.method];
  const bool heard =
      is_heard(semantics, after.cube, MessageKind::Callback, entry) ||
      (semantics.system.mentions(entry.form.name) &&
       std::ranges::any_of(after.cube.bindings, [](const logic::Binding& one) { return one.content.blamed; }));
  Draft draft = semantics.draft(after);
  std::vector<Content> contents(entry.form.slots.size());
  for (std::size_t slot = entry.form.first_passed(); slot < contents.size(); ++slot) {
    const Domain passed = slot == kReceiverSlot ? entry.receivers : semantics.declared(entry.form.slots[slot]);
    if (const auto known = draft.take(procedure.parameter_in(slot).index)) {
      draft.restrict((contents[slot] = *known).term, passed);
    } else if (heard || slot == kReceiverSlot) {
      contents[slot].term = draft.fresh(passed);
    }
  }
  std::erase_if(draft.cube().bindings, std::not_fn(is_anchor));

  Transition transition{.move = Move::Enter, .entry = id};
  for (const Content& content : contents) transition.values.push_back(content.term);
  Drafts drafts;
  if (heard) {
    // Most callbacks that run inside or around another are on the path only for that reason.
    const bool incidental = situation.caller == Caller::Callin || situation.caller == Caller::Suspended;
    drafts = semantics.before_message(std::move(draft), {MessageKind::Callback, &entry.form, transition.values},
                                      situation.position.lane, incidental);
  } else {
    drafts.push_back(std::move(draft));
  }
  for (std::size_t slot = 0; slot < contents.size(); ++slot) {
    if (contents[slot].term.is_any()) continue;
    logic::split_each(drafts, [&](Draft entering, Drafts& cases) {
      std::ranges::move(before_passing(semantics, entry, std::move(entering), contents[slot], slot, transition.values),
                        std::back_inserter(cases));
    });
  }
  add_transitions(out, transition, std::move(drafts));
}

}  // namespace hindsight::engine
