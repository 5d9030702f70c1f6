#include "engine/search/relevance.h"

#include <algorithm>
#include <array>

#include "logic/heap_step.h"
#include "model/analysis/construction.h"
#include "model/analysis/hand_overs.h"
#include "support/sorting.h"

namespace hindsight::engine {
namespace {

constexpr int kFarCalls = 2;

enum KindOfEffect : std::int64_t { Write, Store, Allocation, HandOver, Callin, Nested, Enclosure };

std::int64_t address(const void* pointer) { return reinterpret_cast<std::intptr_t>(pointer); }

Domain domain_in(const Cube& cube, Term term, const logic::Types& types) {
  if (term.is_any()) return logic::every_value(types);
  return term.is_variable() ? cube.variables[term.value] : logic::domain_of(term, types);
}

/// The cube says more of one of the pattern's values than that it was in some messages and not in others.
bool is_tied(const Cube& cube, const logic::Pattern& pattern, Detail detail) {
  if (logic::asks_for_blame(*pattern.shape)) return true;
  // The callback may have made its result, and origins count.
  const Term result = pattern.slots[logic::kResultSlot];
  if (detail == Detail::Origins && pattern.shape->kind == logic::MessageKind::CallbackReturn && result.is_variable() &&
      cube.variables[result.value].sites != nullptr)
    return true;
  return std::ranges::any_of(pattern.slots, [&](Term term) {
    const auto compares = [&](const logic::Condition& one) {
      return one.comparison == Comparison::Equal && (one.left == term || one.right == term);
    };
    const auto excepts = [&](const logic::Atom& atom) { return std::ranges::any_of(atom.unless, compares); };
    return term.is_variable() && cube.variables[term.value].sites != nullptr &&
           (std::ranges::count(cube.cells, term, &logic::Cell::base) > 0 || std::ranges::any_of(cube.atoms, excepts));
  });
}

/// Where the rules imply the callback for a type that the receiver is sure to have, those that they imply for unrelated
/// types add nothing, and would only blur what the receiver is.
std::vector<EntryId> callbacks_matching(const model::System& system, const logic::Pattern& pattern, const Cube& cube) {
  const logic::Types& types = system.vocabulary();
  const Domain receiver = logic::only_objects(domain_in(cube, pattern.slots[logic::kReceiverSlot], types));
  const TypeId tested = pattern.shape->tests[logic::kReceiverSlot].type;
  std::vector<EntryId> found;
  std::vector<const logic::MessageForm*> certain;
  for (const EntryId id : system.callbacks_named(pattern.shape->name)) {
    const model::Entry& entry = system.entry(id);
    if (!logic::may_have_shape(pattern.shape->kind, entry.form, *pattern.shape, types)) continue;
    if (logic::overlap(entry.receivers, receiver, types)) found.push_back(id);
    const TypeId type = entry.receivers.foreign;
    if (!entry.method && ((tested && types.is_subtype(tested, type)) ||
                          logic::includes(logic::objects_of(type, types), receiver, types)))
      certain.push_back(&entry.form);
  }
  std::erase_if(found, [&](EntryId id) {
    const model::Entry& entry = system.entry(id);
    const auto has_arity = [&](const logic::MessageForm* form) {
      return form->slots.size() == entry.form.slots.size();
    };
    const auto includes = [&](const logic::MessageForm* form) {
      return has_arity(form) && types.is_subtype(entry.receivers.foreign, form->slots[logic::kReceiverSlot].type);
    };
    return !entry.method && std::ranges::any_of(certain, has_arity) && std::ranges::none_of(certain, includes);
  });
  return found;
}

/// The variables that the running thread has in its registers, or can get from there.
std::vector<bool> variables_at_hand(const Cube& cube) {
  std::vector<bool> at_hand(cube.variables.size());
  const auto mark = [&](Term term) {
    if (term.is_variable()) at_hand[term.value] = true;
  };
  for (const logic::Binding& binding : cube.bindings)
    mark(logic::is_weak(binding) ? Term::any() : binding.content.term);
  for (std::size_t round = 0; round < cube.cells.size(); ++round) {
    for (const logic::Cell& cell : cube.cells) {
      if (cell.base.is_variable() && at_hand[cell.base.value]) mark(cell.content.term);
    }
  }
  return at_hand;
}

/// The variables whose values are older than any code that leaves the way to them alone. Unlike
/// `logic::old_variables`, it does not count a cell whose own object may be new.
std::vector<bool> rooted_variables(const Cube& cube) {
  std::vector<bool> rooted = variables_at_hand(cube);
  const auto mark = [&](Term term) {
    if (term.is_variable()) rooted[term.value] = true;
  };
  for (const logic::Atom& atom : cube.atoms) std::ranges::for_each(atom.seen.slots, mark);
  for (std::size_t round = 0; round < cube.cells.size(); ++round) {
    for (const logic::Cell& cell : cube.cells) {
      if (!cell.base.is_variable() || rooted[cell.base.value]) mark(cell.content.term);
    }
  }
  return rooted;
}

/// The variables whose objects have been given away, and so are initialised.
std::vector<bool> published_variables(const model::Model& model, Cube cube) {
  std::erase_if(cube.cells, [&](const logic::Cell& cell) { return model.fields[cell.field].is_constant; });
  return logic::old_variables(cube);
}

}  // namespace

bool is_clone(const model::Model& model, const model::Call& call) {
  return call.form.name == model.clone && call.callin_receivers.has_objects() &&
         !model.invoke(call).method.owner.view().ends_with("[]");
}

int Concerns::distance_to_help(Callee callee) const {
  int nearest = Reach::kNever;
  for (const auto* effects : {&helpful, &commonplace, &nesting}) {
    for (const Reach* reach : *effects) nearest = std::min(nearest, reach->distance_of(callee));
  }
  return nearest;
}

int Concerns::extra_distance(MethodId method) const {
  int least = Reach::kNever;
  for (const Reach* reach : helpful) {
    if (reach->has({method})) least = std::min(least, reach->distance_of({method}) - reach->distance_of_nearest_entry);
  }
  return least == Reach::kNever ? 0 : std::max(least, 0);
}

bool Concerns::touch(Callee callee) const {
  return distance_to_help(callee) != Reach::kNever ||
         std::ranges::any_of(hindering, [&](const Reach* reach) { return reach->has(callee); });
}

bool Concerns::is_helped_inside(CallId callin) const {
  return std::ranges::any_of(std::array{&helpful, &commonplace, &nesting}, [&](const auto* effects) {
    return std::ranges::any_of(*effects, [&](const Reach* reach) { return reach->callins[callin.index]; });
  });
}

bool is_near(const Reach& reach, Callee callee, const Precision& precision) {
  return reach.has(callee) && (!precision.is_widespread(reach) || reach.distance_of(callee) < kFarCalls);
}

bool Concerns::touch_only_remotely(Callee callee, const Precision& precision) const {
  return std::ranges::none_of(std::array{&helpful, &commonplace, &nesting, &hindering}, [&](const auto* effects) {
    return std::ranges::any_of(*effects, [&](const Reach* reach) { return is_near(*reach, callee, precision); });
  });
}

bool Concerns::is_helped_directly_by(Callee callee) const {
  const auto leads_there = [&](const Reach* reach) { return reach->has_directly(callee); };
  return std::ranges::any_of(helpful, leads_there) || std::ranges::any_of(commonplace, leads_there);
}

template <class Describe>
const Reach* Relevance::reach(Key key, const Describe& describe) {
  std::shared_ptr<const Reach>& known = known_[std::move(key)];
  if (!known) {
    model::Effect effect;
    describe(effect);
    known = system_.effects().reach_of(std::move(effect));
  }
  return known.get();
}

const Reach* Relevance::nesters(const std::vector<EntryId>& entries) {
  Key key{Nested};
  std::vector<EntryId> nested;
  for (const EntryId id : entries) {
    if (system_.may_start_inside_code(id)) key.push_back(nested.emplace_back(id).index);
  }
  return nested.empty() ? nullptr : reach(std::move(key), [&](model::Effect& effect) { effect.callbacks = nested; });
}

const Reach* Relevance::nesters_of(EntryId entry) {
  std::optional<const Reach*>& known = nesters_[entry.index];
  if (!known) known = nesters({entry});
  return *known;
}

const std::vector<EntryId>& Relevance::senders(const logic::Pattern& callback, const Cube& cube) {
  const Domain receivers = domain_in(cube, callback.slots[logic::kReceiverSlot], system_.vocabulary());
  const auto [known, is_new] =
      senders_.try_emplace(Key{address(callback.shape), address(receivers.sites), receivers.foreign.index});
  if (!is_new) return known->second;
  footprint.sent.insert(callback.shape);
  return known->second = callbacks_matching(system_, callback, cube);
}

void Relevance::add_entries_of(const Reach& reach, const Precision& precision, Concerns& concerns) {
  if (!precision.skips(&reach)) {
    std::ranges::copy(reach.entries, std::back_inserter(concerns.entries));
    std::ranges::copy_if(reach.direct_entries, std::back_inserter(concerns.initialisers),
                         [&](EntryId entry) { return !system_.is_enabled(system_.entry(entry)); });
    return;
  }
  const auto [known, is_new] = of_widespread_.try_emplace(&reach);
  if (is_new) {
    for (const EntryId entry : reach.direct_entries) add_entry(entry, precision, known->second);
    sort_and_deduplicate(known->second.entries);
  }
  std::ranges::copy(known->second.entries, std::back_inserter(concerns.entries));
  std::ranges::copy(known->second.initialisers, std::back_inserter(concerns.initialisers));
}

/// With the entries that can catch what it throws or that start it, unless their code is skipped.
void Relevance::add_entry(EntryId entry, const Precision& precision, Concerns& concerns) {
  const Reach* around = nesters_of(entry);
  const bool starts_alone = precision.skips(around) || system_.is_enabled(system_.entry(entry));
  (starts_alone ? concerns.entries : concerns.initialisers).push_back(entry);
  if (around != nullptr && !precision.skips(around))
    std::ranges::copy(around->entries, std::back_inserter(concerns.entries));
}

bool Relevance::may_write(Point write, const Domain& wanted, bool blamed) const {
  const auto* store = std::get_if<program::StoreField>(&model_.operation(write));
  if (store == nullptr) return true;
  const Domain& written = model_.procedures[write.method].registers[store->from].domain;
  return logic::overlap(written, wanted, system_.vocabulary()) && (!blamed || system_.may_store_null(write));
}

const Reach* Relevance::writers(const logic::Cell& cell, const Cube& cube, Writes writes, bool on_old_object) {
  if (cell.field == model::kWrittenBy) {
    return reach({Store, cell.content.term.value},
                 [&](model::Effect& effect) { effect.instructions = {as_point(cell.content.term)}; });
  }
  const Domain base = logic::only_objects(domain_in(cube, cell.base, system_.vocabulary()));
  const Domain wanted = domain_in(cube, writes == Writes::All ? Term::any() : cell.content.term, system_.vocabulary());
  const bool blamed = writes != Writes::All && cell.content.blamed;
  Key key{Write,
          cell.field.index,
          address(base.sites),
          base.foreign.index,
          on_old_object ? 1 : 0,
          address(wanted.sites),
          wanted.foreign.index,
          wanted.low,
          wanted.high,
          blamed ? 1 : 0};
  return reach(std::move(key), [&](model::Effect& effect) {
    footprint.written.insert(cell.field.index);
    effect.is_on_old_object = on_old_object;
    std::ranges::copy_if(model_.fields[cell.field].writes, std::back_inserter(effect.instructions), [&](Point write) {
      const Register object = model::dereferenced_by(model_.operation(write));
      return (!object ||
              logic::overlap(model_.procedures[write.method].registers[object].domain, base, system_.vocabulary())) &&
             may_write(write, wanted, blamed);
    });
    for (const CallId call : model_.callins_named(model_.clone)) {
      if (base.foreign && !model_.fields[cell.field].is_static && is_clone(model_, model_.calls[call]))
        effect.instructions.push_back(model_.calls[call].point);
    }
  });
}

/// For each variable: code that makes its object has to have some other helpful effect as well.
std::vector<bool> Relevance::needless_allocations(const Cube& cube) const {
  std::vector<bool> needless = logic::old_variables(cube);
  for (const logic::Cell& cell : cube.cells) {
    if (cell.content.blamed && cell.base.is_variable() && !model_.fields[cell.field].may_be_unset)
      needless[cell.base.value] = true;
  }
  return needless;
}

const Reach* Relevance::allocators(const Domain& objects) {
  const BitSet& sites = *objects.sites;
  return reach({Allocation, address(&sites), objects.foreign.index}, [&](model::Effect& effect) {
    footprint.allocated.push_back({sites, objects.foreign});
    for (const std::uint32_t site : sites) effect.instructions.push_back(model_.sites[SiteId(site)].point);
  });
}

const Reach* Relevance::givers(const Domain& objects) {
  const BitSet& sites = *objects.sites;
  return reach({HandOver, address(&sites), objects.foreign.index}, [&](model::Effect& effect) {
    footprint.handed_over.push_back({sites, objects.foreign});
    for (const model::HandOver* hand_over : model::hand_overs_among(model_, sites)) {
      if (hand_over->own != nullptr && hand_over->own->intersects(sites))
        effect.instructions.push_back(hand_over->point);
    }
  });
}

const Reach* Relevance::callers(const logic::Pattern& pattern, const Cube& cube) {
  const logic::Types& types = system_.vocabulary();
  std::vector<Domain> wanted;
  Key key{Callin, address(pattern.shape)};
  for (const Term term : pattern.slots) {
    const Domain& domain = wanted.emplace_back(domain_in(cube, term, types));
    key.insert(key.end(), {address(domain.sites), domain.foreign.index, domain.low, domain.high});
  }
  return reach(std::move(key), [&](model::Effect& effect) {
    footprint.sent.insert(pattern.shape);
    for (const CallId id : model_.callins_named(pattern.shape->name)) {
      const model::Call& call = model_.calls[id];
      if (!logic::may_have_shape(logic::MessageKind::Callin, call.form, *pattern.shape, types)) continue;
      const std::vector<Register>& arguments = model_.invoke(call).arguments;
      const std::size_t first = call.form.first_passed();
      // What a constructor gives is its receiver.
      bool fits = model_.invoke(call).method.name != logic::kConstructor ||
                  logic::overlap(call.callin_receivers, wanted[logic::kResultSlot], types);
      for (std::size_t slot = first; fits && slot < wanted.size(); ++slot) {
        if (pattern.shape->tests[slot].blamed && !system_.may_hold_null(call.point.method, arguments[slot - first])) {
          fits = false;
          break;
        }
        const Domain& passed = model_.procedures[call.point.method].registers[arguments[slot - first]].domain;
        fits = logic::overlap(slot == logic::kReceiverSlot ? call.callin_receivers : passed, wanted[slot], types);
      }
      if (fits) effect.instructions.push_back(call.point);
    }
  });
}

Concerns Relevance::concerns_of(const Cube& cube, const Precision& precision) {
  Concerns concerns;
  const std::vector<bool> rooted = rooted_variables(cube);
  for (const logic::Cell& cell : cube.cells) {
    if (is_of_other_thread(cell)) continue;
    const bool is_old = cell.base.is_variable() && rooted[cell.base.value];
    concerns.helpful.push_back(writers(cell, cube, Writes::Helpful, is_old));
    concerns.hindering.push_back(writers(cell, cube, Writes::All, is_old));
  }
  const std::vector<bool> old = needless_allocations(cube);
  for (std::size_t i = 0; i < old.size(); ++i) {
    const Domain& domain = cube.variables[i];
    if (domain.sites != nullptr && !old[i]) concerns.helpful.push_back(allocators(domain));
    if (domain.held) concerns.helpful.push_back(givers(domain));
  }
  add_concerns_of_atoms(cube, precision, concerns);
  for (const CallId call : precision.enclosing) {
    if (!concerns.is_helped_inside(call)) continue;
    const Point point = model_.calls[call].point;
    const Reach* callers =
        reach({Enclosure, point.method.index}, [&](model::Effect& effect) { effect.instructions = {point}; });
    std::ranges::copy(callers->entries, std::back_inserter(concerns.entries));
  }
  do {
    for (const Reach* reach : concerns.helpful) add_entries_of(*reach, precision, concerns);
    sort_and_deduplicate(concerns.entries);
    sort_and_deduplicate(concerns.initialisers);
  } while (add_late_constructors(cube, concerns));
  return concerns;
}

/// An object that seems old may have got into the cube by a callback inside its constructor, which then went on.
bool Relevance::add_late_constructors(const Cube& cube, Concerns& concerns) {
  const std::size_t count = concerns.helpful.size();
  for (const logic::Cell& cell : cube.cells) {
    if (is_of_other_thread(cell) || !cell.base.is_variable()) continue;
    const Reach* all = writers(cell, cube, Writes::Helpful);
    const auto follows_callback = [&](Point write) {
      const auto nests_in_it = [&](const Reach* reach) { return reach != nullptr && reach->has({write.method}); };
      return model::is_on_constructed(model_, write) &&
             (std::ranges::any_of(concerns.nesting, nests_in_it) ||
              std::ranges::any_of(concerns.entries, nests_in_it, [&](EntryId id) { return nesters_of(id); }));
    };
    if (std::ranges::count(concerns.helpful, all) == 0 && std::ranges::any_of(all->instructions, follows_callback))
      concerns.helpful.push_back(all);
  }
  return concerns.helpful.size() > count;
}

FactEffects Relevance::effects_on(const Cube& cube) {
  FactEffects effects;
  for (const logic::Cell& cell : cube.cells) {
    FactEffects::Reaches& reaches = effects.on_cells.emplace_back();
    if (!is_of_other_thread(cell)) reaches.push_back(writers(cell, cube, Writes::All));
  }
  for (const logic::Atom& atom : cube.atoms) {
    FactEffects::Reaches& reaches = effects.on_atoms.emplace_back();
    for (const logic::Pattern* pattern : {&atom.seen, &atom.unseen}) {
      if (!*pattern) continue;
      const bool is_callin = pattern->shape->kind == logic::MessageKind::Callin;
      if (const Reach* reach = is_callin ? callers(*pattern, cube) : nesters(senders(*pattern, cube)))
        reaches.push_back(reach);
    }
  }
  for (const Domain& domain : cube.variables) {
    effects.allocators.push_back(domain.sites != nullptr ? allocators(domain) : nullptr);
    effects.givers.push_back(domain.held ? givers(domain) : nullptr);
  }
  return effects;
}

Helps Relevance::helps_of(const Cube& cube) {
  Helps helps;
  const auto add = [&](const Reach* reach) {
    std::ranges::copy(reach->instructions, std::back_inserter(helps.instructions));
  };
  const std::vector<bool> at_hand = variables_at_hand(cube);
  const std::vector<bool> published = published_variables(model_, cube);
  for (const logic::Cell& cell : cube.cells) {
    if (is_of_other_thread(cell)) continue;
    const Domain bases = domain_in(cube, cell.base, system_.vocabulary());
    const bool is_static = !cell.base.is_variable();
    if (!is_static && at_hand[cell.base.value] && !model_.may_be_shared(bases)) continue;
    // A class's initialiser waits for no callback, so it does just as well before the running one.
    const bool is_initialised = is_static ? !cube.bindings.empty() : published[cell.base.value];
    std::ranges::copy_if(writers(cell, cube, Writes::Helpful)->instructions, std::back_inserter(helps.instructions),
                         [&](Point write) { return !is_initialised || !model_.initialising.contains(write); });
  }
  const std::vector<bool> old = needless_allocations(cube);
  for (std::size_t i = 0; i < old.size(); ++i) {
    const Domain& domain = cube.variables[i];
    if (domain.sites != nullptr && !old[i]) add(allocators(domain));
    if (domain.held) add(givers(domain));
  }
  for (const logic::Atom& atom : cube.atoms) {
    if (!atom.seen) continue;
    if (atom.seen.shape->kind == logic::MessageKind::Callin) {
      add(callers(atom.seen, cube));
    } else {
      std::ranges::copy(senders(atom.seen, cube), std::back_inserter(helps.entries));
    }
  }
  sort_and_deduplicate(helps.instructions);
  sort_and_deduplicate(helps.entries);
  return helps;
}

void Relevance::add_concerns_of_atoms(const Cube& cube, const Precision& precision, Concerns& concerns) {
  const auto is_callin = [](const logic::Pattern& pattern) {
    return pattern && pattern.shape->kind == logic::MessageKind::Callin;
  };
  std::vector<EntryId> returning;
  for (std::size_t i = 0; i < cube.atoms.size(); ++i) {
    const logic::Atom& atom = cube.atoms[i];
    if (is_callin(atom.unseen)) concerns.hindering.push_back(callers(atom.unseen, cube));
    if (!atom.seen) continue;
    const auto is_stubbed = [&](std::size_t sources) {
      return sources >= precision.commonplace && precision.may_stub(*atom.seen.shape) &&
             !is_tied(cube, atom.seen, precision.detail);
    };
    if (is_callin(atom.seen)) {
      const Reach* reach = callers(atom.seen, cube);
      concerns.hopeless |= reach->entries.empty();
      (is_stubbed(reach->instructions.size()) ? concerns.commonplace : concerns.helpful).push_back(reach);
      if (is_stubbed(reach->instructions.size())) concerns.stubbed.push_back({i, reach});
      continue;
    }
    const std::vector<EntryId>& entries = senders(atom.seen, cube);
    const Reach* callins = nesters(entries);
    if (callins != nullptr) concerns.nesting.push_back(callins);
    if (is_stubbed(std::ranges::count_if(entries, [&](EntryId id) { return bool(system_.entry(id).method); }))) {
      concerns.stubbed.push_back({i, callins});
      if (atom.seen.shape->kind == logic::MessageKind::CallbackReturn)
        std::ranges::copy(entries, std::back_inserter(returning));
    } else if (precision.skips(callins)) {
      for (const EntryId entry : entries) add_entry(entry, precision, concerns);
    } else {
      std::ranges::copy(entries, std::back_inserter(concerns.entries));
      if (callins != nullptr) std::ranges::copy(callins->entries, std::back_inserter(concerns.entries));
    }
  }
  // A stubbed return has no room for a callin before it.
  std::ranges::copy_if(returning, std::back_inserter(concerns.entries), [&](EntryId id) {
    const MethodId method = system_.entry(id).method;
    return method &&
           std::ranges::any_of(concerns.commonplace, [&](const Reach* reach) { return reach->has({method}); });
  });
}

std::shared_ptr<const Reach> Relevance::callers_of(const std::set<RuleId>& rules) const {
  model::Effect effect;
  for (const RuleId rule : rules) {
    const logic::Shape& shape = *system_.implication(rule).target.unseen.shape;
    for (const CallId call : model_.callins_named(shape.name)) {
      if (system_.is_call_of(model_.calls[call], shape)) effect.instructions.push_back(model_.calls[call].point);
    }
  }
  return system_.effects().reach_of(std::move(effect));
}

}  // namespace hindsight::engine
