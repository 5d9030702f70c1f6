// A commonplace message may have come from much of the app, and what the rules say of it is the same everywhere. So the
// search does not look for its source: it lets the message happen between callbacks, with any values.
//
// The state before a callin lies inside a callback, whose earlier part no step will cross. That part can send
// commonplace messages, but cannot help the cube's other old facts, or the callback would have been entered. So the
// step keeps no new fact that the part could make true in any other way.

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

struct Variety {
  logic::MessageForm form;
  const logic::MessageForm* example;
};

/// The app's messages that can have the shape, without the declared types by which they differ.
std::vector<Variety> varieties_of(const Semantics& semantics, const logic::Shape& shape) {
  std::vector<Variety> varieties;
  const auto add = [&](const logic::MessageForm& example) {
    if (!logic::may_have_shape(shape.kind, example, shape, semantics.types)) return;
    logic::MessageForm form = example;
    for (std::size_t slot = 0; slot < form.slots.size(); ++slot) {
      if (slot == logic::kReceiverSlot && !form.has_receiver) continue;
      form.slots[slot].type = slot < shape.tests.size() ? shape.tests[slot].type : TypeId();
    }
    if (std::ranges::count(varieties, form, &Variety::form) == 0) varieties.push_back({std::move(form), &example});
  };
  if (shape.kind == logic::MessageKind::Callin) {
    for (const CallId call : semantics.model.callins_named(shape.name)) add(semantics.model.calls[call].form);
  } else {
    for (const EntryId entry : semantics.system.callbacks_named(shape.name)) add(semantics.system.entry(entry).form);
  }
  return varieties;
}

logic::SymbolicMessage message_for(const Semantics& semantics, const logic::Pattern& awaited,
                                   const logic::MessageForm& form, Draft& draft) {
  logic::SymbolicMessage message{awaited.shape->kind, &form, std::vector<Term>(form.slots.size())};
  for (std::size_t slot = 0; slot < form.slots.size(); ++slot) {
    if ((slot == logic::kResultSlot && !form.has_result) || (slot == logic::kReceiverSlot && !form.has_receiver))
      continue;
    message.slots[slot] = draft.fresh(semantics.declared(form.slots[slot]));
    if (slot < awaited.slots.size() && !awaited.slots[slot].is_any())
      draft.unify(awaited.slots[slot], message.slots[slot]);
  }
  return message;
}

/// A return comes with its entry, since a callback that makes a stubbed callin in between is not stubbed.
Drafts before_stubbed(const Semantics& semantics, Draft after, logic::SymbolicMessage message) {
  Drafts drafts;
  drafts.push_back(std::move(after));
  if (message.kind == logic::MessageKind::CallbackReturn) {
    drafts = logic::quotient(std::move(drafts.front()), message);
    message.kind = logic::MessageKind::Callback;
  }
  logic::split_each(drafts, [&](Draft draft, Drafts& cases) {
    std::ranges::move(logic::before_message(std::move(draft), message, semantics.rules_on(message.kind, *message.form)),
                      std::back_inserter(cases));
  });
  for (Draft& entering : drafts) {
    if (message.kind == logic::MessageKind::Callback)
      semantics.from_framework(entering, {message.slots[logic::kReceiverSlot]}, {}, true);
  }
  return drafts;
}

/// A callback that is entered need not be stubbed as well, and a forward run could not make it harmless.
Domain other_receivers(const Semantics& semantics, const Concerns& concerns, logic::NameId name,
                       logic::SiteSets& sets) {
  BitSet sites;
  for (const EntryId id : semantics.system.callbacks_named(name)) {
    const model::Entry& entry = semantics.system.entry(id);
    if (entry.receivers.sites != nullptr && !(entry.method && concerns.is_helped_by(id)))
      sites.insert_all(*entry.receivers.sites);
  }
  return {.sites = sets.intern(std::move(sites)), .foreign = semantics.types.object_type()};
}

logic::Atom resolved(logic::Atom atom, const Draft& draft) {
  logic::for_each_term_of_atom(atom, [&](Term& term) { term = draft.resolve(term); });
  return atom;
}

/// Drops the atoms that could come true earlier in the same callback, other than by one more stubbed message.
void forget_rest_of_callback(const Semantics& semantics, const State& after, Draft& draft) {
  std::vector<logic::Atom> settled;
  for (std::size_t i = 0; i < after.cube.atoms.size(); ++i) {
    if (!semantics.concerns(after).stubs(i)) settled.push_back(resolved(after.cube.atoms[i], draft));
  }
  std::vector<logic::Atom>& atoms = draft.cube().atoms;
  const auto is_settled = [&](const logic::Atom& atom) { return std::ranges::count(settled, atom) > 0; };
  std::erase_if(atoms, [&](const logic::Atom& atom) {
    return std::ranges::count(atom.unless, Comparison::Equal, &logic::Condition::comparison) > 0 && !is_settled(atom);
  });
  const State before(draft.cube());
  for (std::size_t i = atoms.size(); i-- > 0;) {
    if (atoms[i].seen && !semantics.concerns(before).stubs(i) && !is_settled(atoms[i]))
      atoms.erase(atoms.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Some message of the app matches the pattern, and yet none of the cube's `never` atoms.
bool may_have_happened(const Semantics& semantics, const State& after, const logic::Pattern& awaited) {
  std::vector<logic::Atom> atoms;
  std::ranges::copy_if(after.cube.atoms, std::back_inserter(atoms), [&](const logic::Atom& atom) {
    return !atom.seen && atom.unseen.shape->name == awaited.shape->name &&
           atom.unseen.shape->kind == awaited.shape->kind;
  });
  if (atoms.empty()) return true;
  atoms.push_back({.seen = awaited});
  return std::ranges::any_of(varieties_of(semantics, *awaited.shape), [&](const Variety& variety) {
    Draft draft = semantics.draft(after);
    draft.cube().atoms = atoms;
    const logic::SymbolicMessage message = message_for(semantics, awaited, variety.form, draft);
    Drafts cases = logic::quotient(std::move(draft), message);
    return std::ranges::any_of(cases, [](Draft& one) {
      return one.simplify() &&
             std::ranges::none_of(one.cube().atoms, [](const logic::Atom& atom) { return bool(atom.seen); });
    });
  });
}

}  // namespace

bool waits_in_vain(const Semantics& semantics, const State& after) {
  return semantics.concerns(after).hopeless || std::ranges::any_of(after.cube.atoms, [&](const logic::Atom& atom) {
           return atom.seen && !may_have_happened(semantics, after, atom.seen);
         });
}

void stub_messages(const Semantics& semantics, std::span<const std::size_t> atoms, const State& after,
                   Transitions& out) {
  const Concerns& concerns = semantics.concerns(after);
  std::vector<logic::Pattern> done;
  for (const std::size_t index : atoms) {
    const logic::Pattern& awaited = after.cube.atoms[index].seen;
    if (std::ranges::count(done, awaited) > 0) continue;
    done.push_back(awaited);
    for (const auto& [form, example] : varieties_of(semantics, *awaited.shape)) {
      Draft draft = semantics.draft(after);
      const logic::SymbolicMessage message = message_for(semantics, awaited, form, draft);
      if (semantics.precision.detail == Detail::Origins && message.kind != logic::MessageKind::Callin) {
        draft.restrict(message.slots[logic::kReceiverSlot],
                       other_receivers(semantics, concerns, form.name, draft.universe().sets));
      }
      for (Draft& before : before_stubbed(semantics, std::move(draft), message)) {
        if (!before.simplify()) continue;
        if (message.kind == logic::MessageKind::Callin) forget_rest_of_callback(semantics, after, before);
        out.push_back({.move = Move::Stub,
                       .draft = std::move(before),
                       .values = message.slots,
                       .kind = message.kind,
                       .example = example,
                       .surprise = message.kind == logic::MessageKind::Callin ? kDetour : 0});
      }
    }
  }
}

}  // namespace hindsight::engine
