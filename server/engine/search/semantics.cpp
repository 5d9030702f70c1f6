#include "engine/search/semantics.h"

#include <algorithm>

#include "logic/heap_step.h"
#include "logic/stability.h"
#include "logic/terms.h"
#include "model/lowering/initialisation.h"

namespace hindsight::engine {
namespace {

/// Some cell or atom of the draft has the value.
bool is_spoken_of(const Draft& draft, Term value) {
  const auto is_value = [&](Term term) { return draft.resolve(term) == draft.resolve(value); };
  const auto in_cell = [&](const logic::Cell& cell) { return is_value(cell.base) || is_value(cell.content.term); };
  const auto in_atom = [&](const logic::Atom& atom) {
    return std::ranges::any_of(atom.seen.slots, is_value) || std::ranges::any_of(atom.unseen.slots, is_value);
  };
  return std::ranges::any_of(draft.cube().cells, in_cell) || std::ranges::any_of(draft.cube().atoms, in_atom);
}

/// The method runs only inside a serial callback of its own receiver.
bool runs_serially(const Semantics& semantics, MethodId method, int depth = 4) {
  const model::Procedure& procedure = semantics.model.procedures[method];
  const auto is_on_own_receiver = [&](CallId id) {
    const model::Call& call = semantics.model.calls[id];
    const Register receiver = semantics.model.invoke(call).arguments.front();
    return model::parameter_behind(semantics.model.procedures[call.point.method], receiver) == 0U &&
           runs_serially(semantics, call.point.method, depth - 1);
  };
  return depth > 0 && procedure.has_receiver() &&
         procedure.definitions.is_unique(procedure.body().parameters.front()) &&
         (!procedure.entry || semantics.system.threads().is_serial(procedure.entry)) &&
         std::ranges::all_of(procedure.callers, is_on_own_receiver);
}

}  // namespace

Semantics::Semantics(const model::System& system, Precision precision, logic::Universe& universe, Relevance& relevance)
    : system(system),
      model(system.model()),
      types(system.vocabulary()),
      precision(std::move(precision)),
      universe_(universe),
      relevance_(relevance),
      eager_(relevance.callers_of(this->precision.eager_rules)),
      has_guard_(model.procedures.size()) {
  for (const Point guard : this->precision.guards) has_guard_[guard.method.index] = true;
}

const Concerns& Semantics::concerns(const State& state) const {
  if (!state.concerns) state.concerns = relevance_.concerns_of(state.cube, precision);
  return *state.concerns;
}

const FactEffects& Semantics::effects(const State& state) const {
  if (!state.effects) state.effects = relevance_.effects_on(state.cube);
  return *state.effects;
}

bool Semantics::matters(Callee callee, const State& state) const {
  return eager_->has(callee) || concerns(state).touch(callee);
}

bool Semantics::matters_remotely(Callee callee, const State& state) const {
  return !is_near(*eager_, callee, precision) && concerns(state).touch_only_remotely(callee, precision);
}

bool Semantics::affects(const model::Entry& entry, const State& state) const {
  return (entry.method && concerns(state).touch({entry.method})) || has_atom_on(state.cube, entry);
}

bool Semantics::has_atom_on(const Cube& cube, const model::Entry& entry) const {
  return has_atom_on(cube, logic::MessageKind::Callback, entry.form) ||
         has_atom_on(cube, logic::MessageKind::CallbackReturn, entry.form);
}

bool Semantics::is_guard(Point point) const {
  if (!point.method) return false;
  if (point.pc == model::kOnceOnlyTest && model.procedures[point.method].role != model::Procedure::Role::Declared &&
      std::holds_alternative<program::Branch>(model.operation(point))) {
    return true;
  }
  return has_guard(point.method) && precision.guards.contains(point);
}

bool Semantics::can_nest(CallId call, EntryId entry, Lane lane) const {
  // What belongs on the main thread is posted there, as by `runOnUiThread`.
  const bool is_off_main = lane == Lane::Background || !system.threads().of(model.calls[call].point.method).main;
  return !is_off_main || system.threads().of(entry).background ||
         system.entry(entry).kind == model::Entry::Kind::Initialisation;
}

bool Semantics::may_abort(EntryId entry) const {
  return system.entry(entry).may_be_caught || (stands_for_nesters(entry) && nesters_of(entry)->may_recover);
}

bool Semantics::nests_help(Callee callee, const State& state) const {
  return std::ranges::any_of(concerns(state).entries, [&](EntryId entry) {
    const Reach* nesters = nesters_of(entry);
    return nesters != nullptr && nesters->has(callee);
  });
}

Register Semantics::busy_receiver(MethodId method, const model::Nest& nest) const {
  const bool is_busy =
      system.threads().is_serial(nest.entry) && !nest.slot_of_receiver() && runs_serially(*this, method);
  return is_busy ? model.procedures[method].body().parameters.front() : Register();
}

bool Semantics::helps_only_busy_receiver(CallId call, NestId id, const State& state) const {
  const model::Nest& nest = system.nesting()[id];
  const Register holder = busy_receiver(model.calls[call].point.method, nest);
  const logic::Binding* busy = holder ? logic::find_binding(state.cube, holder.index) : nullptr;
  if (busy == nullptr || !precision.enclosing.empty()) return false;
  const auto has_code = [&](const Reach* reach) { return std::ranges::binary_search(reach->entries, nest.entry); };
  const auto awaits_other = [&](const logic::Atom& atom) {
    return atom.seen && atom.seen.shape->name == system.entry(nest.entry).form.name &&
           atom.seen.slots[logic::kReceiverSlot] != busy->content.term;
  };
  const Concerns& wanted = concerns(state);
  return std::ranges::none_of(wanted.helpful, has_code) && std::ranges::none_of(wanted.nesting, has_code) &&
         std::ranges::none_of(state.cube.atoms, awaits_other);
}

bool Semantics::helps_when_nested(EntryId id, const State& state) const {
  const model::Entry& entry = system.entry(id);
  const Concerns& wanted = concerns(state);
  if (!precision.follows_nesting) return wanted.is_helped_by(id);
  const auto awaits_it = [&](const logic::Atom& atom) {
    return atom.seen && atom.seen.shape->kind != logic::MessageKind::Callin &&
           atom.seen.shape->name == entry.form.name &&
           std::ranges::count(relevance_.senders(atom.seen, state.cube), id) > 0;
  };
  return (entry.method && wanted.distance_to_help({entry.method}) != Reach::kNever) ||
         std::ranges::any_of(state.cube.atoms, awaits_it);
}

std::vector<NestId> Semantics::nests_for(CallId call, const State& state, Lane lane) const {
  std::vector<NestId> found;
  const model::Nesting& nesting = system.nesting();
  // Whatever such a callback did to help the cube is interference of its own.
  if (is_observed(lane) || nesting.groups_of(call).empty()) return found;
  const bool can_help = concerns(state).is_helped_inside(call);
  for (const model::Nesting::Group* group : nesting.groups_of(call)) {
    const bool is_owed = nesting[group->nests.front()].required && std::ranges::any_of(group->nests, [&](NestId id) {
                           return affects(system.entry(nesting[id].entry), state);
                         });
    if (!is_owed && !can_help) continue;
    std::ranges::copy_if(group->nests, std::back_inserter(found), [&](NestId id) {
      return (is_owed || helps_when_nested(nesting[id].entry, state)) && can_nest(call, nesting[id].entry, lane);
    });
  }
  if (!can_help || precision.follows_nesting) return found;
  for (const EntryId entry : concerns(state).entries) {
    const Reach* nesters = nesters_of(entry);
    const auto leads_there = [&](const model::Nesting::Group* group) {
      return std::ranges::binary_search(nesters->groups, group->number, {}, &model::Nesting::Group::number);
    };
    if (system.entry(entry).kind == model::Entry::Kind::Initialisation && !stands_for_nesters(entry)) continue;
    if (nesters != nullptr && nesters->callins[call.index] &&
        std::ranges::any_of(nesting.groups_of(call), leads_there) && can_nest(call, entry, lane)) {
      found.push_back(model::Nesting::indirect(entry));
    }
  }
  std::erase_if(found, [&](NestId id) { return helps_only_busy_receiver(call, id, state); });
  return found;
}

std::vector<NestId> Semantics::remote_nests_for(CallId call, const State& state, Lane lane) const {
  std::vector<NestId> found;
  for (const auto* entries : {&concerns(state).entries, &concerns(state).initialisers}) {
    for (const EntryId entry : *entries) {
      const Reach* nesters = nesters_of(entry);
      if (nesters == nullptr || !nesters->calls[call.index] || !can_nest(call, entry, lane)) continue;
      if (!is_observed(lane) || system.entry(entry).kind == model::Entry::Kind::Initialisation)
        found.push_back(model::Nesting::indirect(entry));
    }
  }
  return found;
}

std::vector<std::size_t> Semantics::stubs_for(CallId call, const State& state, Lane lane, bool is_remote) const {
  std::vector<std::size_t> atoms;
  if (precision.follows_nesting || is_observed(lane) || (!is_remote && system.nesting().groups_of(call).empty()))
    return atoms;
  for (const auto [atom, reach] : concerns(state).stubbed) {
    if (reach != nullptr && (is_remote ? reach->calls : reach->callins)[call.index]) atoms.push_back(atom);
  }
  return atoms;
}

model::ThreadSet Semantics::interferers(const State& state) const {
  if (state.interferers) return *state.interferers;
  const Helps helps = helps_of(state);
  model::ThreadSet& threads = state.interferers.emplace();
  for (const Point point : helps.instructions) threads |= system.threads().of(point.method);
  for (const EntryId entry : helps.entries) threads |= system.threads().of(entry);
  return threads;
}

Term Semantics::read(Draft& draft, MethodId method, Register holder) const {
  const model::RegisterInfo& info = model.procedures[method].registers[holder];
  if (info.constant) return Term::integer(*info.constant);
  if (const logic::Binding* known = logic::find_binding(draft.cube(), holder.index)) return known->content.term;
  const Term value = draft.fresh(info.domain);
  draft.bind(holder.index, {value});
  return value;
}

void Semantics::assign(Draft& draft, MethodId method, Register holder, Content content) const {
  const model::RegisterInfo& info = model.procedures[method].registers[holder];
  if (content.blamed && !system.may_hold_null(method, holder)) {
    taken_as_non_null_.emplace(method, holder);
    return draft.contradict();
  }
  draft.restrict(content.term, info.domain);
  if (!info.constant) draft.bind(holder.index, content);
}

bool Semantics::follows_reference(const Cube& cube, MethodId method, Register holder) const {
  if (logic::find_binding(cube, holder.index) != nullptr) return true;
  const model::Procedure& procedure = model.procedures[method];
  if (procedure.definition<program::LoadField>(holder) == nullptr) return false;
  const auto field = model.link<FieldId>({method, *procedure.definitions.only(holder)});
  return std::ranges::any_of(
      cube.cells, [&](const logic::Cell& cell) { return cell.field == field && cell.content.term.is_constant(); });
}

void Semantics::complete_dereference(Draft& draft, Point point) const {
  const Register holder = model::dereferenced_by(model.operation(point));
  if (holder && (is_guard(point) || follows_reference(draft.cube(), point.method, holder))) {
    require_object(draft, read(draft, point.method, holder));
  }
}

void Semantics::require_object(Draft& draft, Term term) const {
  draft.restrict(term, logic::only_objects(draft.domain(term)));
}

Domain Semantics::declared(const logic::Shape::Test& slot) const {
  switch (slot.sort) {
    case logic::Sort::Boolean: return {.low = 0, .high = 1};
    case logic::Sort::Number: return logic::kIntegers;
    case logic::Sort::Reference:
      return logic::or_null(logic::objects_of(slot.type ? slot.type : types.object_type(), types));
    case logic::Sort::Any: break;
  }
  return logic::every_value(types);
}

void Semantics::from_framework(Draft& draft, Content content, Point point, bool is_receiver) const {
  if (content.blamed) return draft.contradict();
  Domain supplied = logic::every_value(types);
  supplied.sites = logic::unless_empty(model.held);
  draft.restrict(content.term, supplied);
  // A value that may be foreign seldom needs a hand-over, and looking for one would be costly.
  const Domain domain = draft.domain(content.term);
  supplied.held = (precision.detail == Detail::Origins || !is_receiver) && domain.sites != nullptr &&
                  (!domain.foreign || is_guard(point)) && !domain.sites->intersects(model.held_indirectly);
  if (supplied.held) draft.restrict(content.term, supplied);
}

bool Semantics::awaits_hand_over(const Cube& cube, MethodId method, Register holder) const {
  const BitSet* handed = model.procedures[method].registers[holder].own;
  return handed != nullptr && std::ranges::any_of(cube.variables, [&](const Domain& domain) {
           return domain.held && domain.sites->intersects(*handed);
         });
}

void Semantics::hand_over(Drafts& drafts, MethodId method, Register holder) const {
  const auto is_concerned = [&](const Draft& draft) { return awaits_hand_over(draft.cube(), method, holder); };
  if (std::ranges::none_of(drafts, is_concerned)) return;
  logic::split_each(drafts, [&](Draft draft, Drafts& cases) {
    const Term value = read(draft, method, holder);
    std::ranges::move(logic::before_hand_over(std::move(draft), value), std::back_inserter(cases));
  });
}

std::vector<const logic::Implication*> Semantics::rules_on(logic::MessageKind kind, const logic::MessageForm& form,
                                                           bool only_eager) const {
  std::vector<const logic::Implication*> found;
  for (const RuleId rule : system.rules_on(form.name)) {
    const logic::Implication& implication = system.implication(rule);
    if ((only_eager ? precision.eager_rules : precision.rules).contains(rule) && !system.thrown_by(rule) &&
        logic::may_have_shape(kind, form, *implication.target.unseen.shape, types)) {
      found.push_back(&use(rule));
    }
  }
  return found;
}

const logic::Implication& Semantics::use(RuleId rule) const {
  used_rules_.insert(rule);
  return system.implication(rule);
}

Drafts Semantics::before_message(Draft after, const logic::SymbolicMessage& message, Lane lane, bool incidental) const {
  const bool is_lazy = incidental && !is_spoken_of(after, message.slots[logic::kReceiverSlot]);
  std::vector<const logic::Implication*> rules = rules_on(message.kind, *message.form, is_lazy);
  if (!is_observed(lane)) return logic::before_message(std::move(after), message, rules);
  for (const logic::Implication*& rule : rules) {
    if (!stable_parts_.contains(rule)) stable_parts_.emplace(rule, logic::stable_part(*rule));
    rule = &stable_parts_.at(rule);
  }
  // What `q not since p` waits for may have come from another thread after this `q`.
  for (logic::Atom& atom : after.cube().atoms) {
    if (atom.seen && atom.unseen && logic::may_have_shape(message.kind, *message.form, *atom.unseen.shape, types))
      atom.unseen = {};
  }
  return logic::before_message(std::move(after), message, rules);
}

bool Semantics::has_atom_on(const Cube& cube, logic::MessageKind kind, const logic::MessageForm& form) const {
  const auto fits = [&](const logic::Pattern& pattern) {
    return pattern && logic::may_have_shape(kind, form, *pattern.shape, types);
  };
  return std::ranges::any_of(cube.atoms, [&](const logic::Atom& atom) { return fits(atom.seen) || fits(atom.unseen); });
}

void Semantics::forget_far_cells(Cube& cube) const {
  std::set<Term> core;
  for (const logic::Atom& atom : cube.atoms) {
    for (const logic::Pattern* pattern : {&atom.seen, &atom.unseen})
      core.insert(pattern->slots.begin(), pattern->slots.end());
  }
  for (const logic::Cell& cell : cube.cells) {
    if (std::ranges::count(cube.cells, cell.content, &logic::Cell::content) > 1) core.insert(cell.content.term);
  }
  const auto is_core = [&](Term term) { return term.is_variable() && core.contains(term); };
  std::set<Term> holders{Term::any()};
  for (const logic::Cell& cell : cube.cells) {
    if (cell.content.blamed || is_core(cell.content.term)) holders.insert(cell.base);
  }
  const auto is_near = [&](const logic::Cell& cell) {
    const Term value = cell.content.term;
    const bool is_flag = value.is_constant() || !cube.variables[value.value].has_objects();
    return is_core(cell.base) || is_core(value) || (is_flag && holders.contains(cell.base));
  };
  has_forgotten_ |= std::erase_if(cube.cells, [&](const logic::Cell& cell) {
                      return !cell.content.blamed && (precision.detail == Detail::Null || !is_near(cell));
                    }) > 0;
}

logic::Compacted Semantics::compact(const Draft& draft, const Position& position) const {
  const auto place_domain = [&](std::uint32_t place) -> std::optional<Domain> {
    if (place == kThrown) return logic::objects_of(model.exceptions.any, types);
    if (place >= kReturned) return std::nullopt;
    return model.procedures[position.point.method].registers[Register(place)].domain;
  };
  return logic::compact(draft, {place_domain, [&](FieldId field) { return model.fields[field].domain; },
                                precision.detail == Detail::Origins});
}

bool Semantics::includes_initial(const State& state) const {
  const Cube& cube = state.cube;
  if (std::ranges::any_of(cube.atoms, [](const logic::Atom& atom) { return static_cast<bool>(atom.seen); }) ||
      std::ranges::any_of(cube.variables, logic::needs_allocation)) {
    return false;
  }
  Draft initial = draft(state);
  Domain unallocated = logic::every_value(types);
  unallocated.sites = nullptr;
  for (std::size_t i = 0; i < cube.variables.size(); ++i) initial.restrict(Term::variable(i), unallocated);
  for (const logic::Cell& cell : cube.cells) {
    if (cell.assigned) return false;
    if (cell.base.is_any()) {
      initial.unify(cell.content.term, model.fields[cell.field].initial);
    } else if (cell.content.blamed) {
      return false;
    }
  }
  return initial.simplify();
}

}  // namespace hindsight::engine
