#include "engine/search/havoc.h"

#include <algorithm>

#include "logic/heap_step.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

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
  const auto call = semantics.model.link<CallId>(inside.point);
  const auto is_inside = [&](const Reach* reach) {
    return reach != nullptr && (inside.is_remote ? reach->calls : reach->callins)[call.index];
  };
  const FactEffects& effects = semantics.effects(state);
  Cube cube = state.cube;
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
  // The callin's result may be an object that a callback has made, though it seems old.
  const logic::Binding* result = logic::find_binding(cube, kCallinResult);
  if (result != nullptr && result->content.term.is_variable() &&
      is_inside(effects.allocators[result->content.term.value]))
    return std::nullopt;
  return cube == state.cube ? std::nullopt : std::optional(std::move(cube));
}

}  // namespace hindsight::engine
