#include "engine/search/havoc.h"

#include <algorithm>

#include "logic/heap_step.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

bool leads_to(const Semantics& semantics, const Position& inside, const Reach* reach) {
  return reach != nullptr &&
         (inside.is_remote ? reach->calls : reach->callins)[semantics.model.link<CallId>(inside.point).index];
}

bool is_helped_on_the_way(const Semantics& semantics, const Position& inside, std::span<const Reach* const> nesters,
                          const State& before, const State& after) {
  const Concerns& concerns = semantics.concerns(before);
  const auto is_on_the_way = [&](EntryId id) {
    const auto runs_in_it = [&](const Reach* reach) { return reach->has({semantics.system.entry(id).method}); };
    return std::ranges::any_of(nesters, runs_in_it) && leads_to(semantics, inside, semantics.nesters_of(id));
  };
  const auto call = semantics.model.link<CallId>(inside.point);
  // A callback that the later state steps into is searched whole, with all that nests in it.
  const std::vector<NestId> searched =
      inside.is_remote ? std::vector<NestId>() : semantics.nests_for(call, after, inside.lane);
  const auto is_unread_on_the_way = [&](EntryId id) {
    const auto runs_it = [&](NestId nest) { return semantics.system.nesting()[nest].entry == id; };
    return is_on_the_way(id) && std::ranges::none_of(searched, runs_it);
  };
  const auto helps_directly = [&](const model::Call::Target& target) {
    return inside.is_remote && concerns.is_helped_directly_by({target.callee, call});
  };
  return std::ranges::any_of(concerns.entries, is_unread_on_the_way) ||
         std::ranges::any_of(concerns.initialisers, is_on_the_way) ||
         std::ranges::any_of(semantics.model.calls[call].targets, helps_directly);
}

void forget_variable(Term variable, Cube& cube) {
  const auto is_it = [&](Term term) { return term == variable; };
  std::erase_if(cube.bindings, [&](const logic::Binding& one) { return is_it(one.content.term); });
  std::erase_if(cube.cells, [&](const logic::Cell& one) { return is_it(one.base) || is_it(one.content.term); });
  std::erase_if(cube.conditions, [&](const logic::Condition& one) { return is_it(one.left) || is_it(one.right); });
  std::erase_if(cube.atoms, [&](const logic::Atom& atom) {
    bool has_it = false;
    logic::for_each_term_of_atom(atom, [&](Term term) { has_it = has_it || is_it(term); });
    return has_it;
  });
  cube.variables[variable.value] = logic::kIntegers;
}

}  // namespace

std::optional<Cube> havoc(const Semantics& semantics, const Position& inside, const State& state) {
  const auto is_inside = [&](const Reach* reach) { return leads_to(semantics, inside, reach); };
  const FactEffects& effects = semantics.effects(state);
  Cube cube = state.cube;
  // The callin's result may be an object that a callback has made, though it seems old.
  std::erase_if(cube.bindings, [&](const logic::Binding& one) {
    const Term value = one.content.term;
    return one.place == kCallinResult && value.is_variable() && is_inside(effects.allocators[value.value]);
  });
  for (std::ptrdiff_t i = std::ssize(cube.cells); i-- > 0;) {
    if (std::ranges::any_of(effects.on_cells[i], is_inside)) cube.cells.erase(cube.cells.begin() + i);
  }
  for (std::ptrdiff_t i = std::ssize(cube.atoms); i-- > 0;) {
    if (cube.atoms[i].seen && std::ranges::any_of(effects.on_atoms[i], is_inside))
      cube.atoms.erase(cube.atoms.begin() + i);
  }
  // Each variable that goes may take along the fact by which another was known to be old.
  for (bool has_shrunk = true; has_shrunk;) {
    has_shrunk = false;
    const std::vector<bool> old = logic::old_variables(cube);
    for (std::size_t i = 0; i < old.size(); ++i) {
      cube.variables[i].held = cube.variables[i].held && !is_inside(effects.givers[i]);
      if (old[i] || cube.variables[i].sites == nullptr || !is_inside(effects.allocators[i])) continue;
      forget_variable(Term::variable(i), cube);
      has_shrunk = true;
    }
  }
  return cube == state.cube ? std::nullopt : std::optional(std::move(cube));
}

void havoc_unread_callers(const Semantics& semantics, const Position& inside, std::span<const Reach* const> nesters,
                          const State& after, Draft& draft) {
  if (!draft.simplify() ||
      !is_helped_on_the_way(semantics, inside, nesters, State(semantics.compact(draft, inside).cube), after))
    return;
  if (std::optional<Cube> rest = havoc(semantics, inside, State(draft.cube()))) draft.cube() = std::move(*rest);
}

}  // namespace hindsight::engine
