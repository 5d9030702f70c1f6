#include "smt/encoding.h"

#include <algorithm>
#include <string>
#include <vector>

#include "smt/prover.h"
#include "smt/timeline.h"
#include "smt/values.h"

namespace hindsight::smt {
namespace {

using logic::Atom;
using logic::Term;

/// A register or a field of one object: a constant or a function's result, beside the predicate `blamed`.
class Place {
 public:
  Place(Values& values, std::string name, Term base = Term::any())
      : values_(values), name_(std::move(name)), base_(base) {}

  z3::expr value() const { return attribute(name_, values_.sort()); }
  z3::expr blamed() const { return attribute("blamed_" + name_, values_.sort().ctx().bool_sort()); }
  z3::expr holds(Term term, bool is_blamed) const {
    const z3::expr equal = term.is_any() ? values_.sort().ctx().bool_val(true) : value() == values_(term);
    return is_blamed ? equal && blamed() : equal;
  }

 private:
  z3::expr attribute(const std::string& name, const z3::sort& sort) const {
    if (base_.is_any()) return sort.ctx().constant(("the_" + name).c_str(), sort);
    return sort.ctx().function(name.c_str(), values_.sort(), sort)(values_(base_));
  }

  Values& values_;
  std::string name_;
  Term base_;
};

Place field_place(Values& values, logic::FieldId field, Term base) {
  return {values, "field" + std::to_string(field.index), base};
}

/// A cell that is not exclusive is a relation between its base and its values.
z3::expr is_related(Values& values, const char* relation, const logic::Cell& cell, Term base, Term content) {
  const std::string name = relation + std::to_string(cell.field.index);
  z3::context& context = values.sort().ctx();
  return context.function(name.c_str(), values.sort(), values.sort(), context.bool_sort())(
      values(base.is_any() ? Term::null() : base), values(content));
}

z3::expr cell_holds(Values& values, const logic::Cell& cell, const Instance& instance) {
  const Term base = instance(cell.base);
  const Term content = instance(cell.content.term);
  z3::expr holds = cell.is_exclusive() ? field_place(values, cell.field, base).holds(content, cell.content.blamed)
                                       : is_related(values, "has", cell, base, content);
  if (!cell.is_exclusive() && cell.content.blamed) holds = holds && is_related(values, "blamed", cell, base, content);
  return cell.assigned ? holds && is_related(values, "assigned", cell, base, Term::null()) : holds;
}

/// Adds every fact of the instance but its atoms.
void add_state_facts(Values& values, const Instance& instance, z3::expr_vector& facts) {
  const logic::Cube& cube = *instance.cube;
  for (std::size_t i = 0; i < cube.variables.size(); ++i) {
    facts.push_back(values.within(instance.image[i], cube.variables[i]));
  }
  for (const auto& [place, content] : cube.bindings) {
    facts.push_back(Place(values, "register" + std::to_string(place)).holds(instance(content.term), content.blamed));
  }
  for (const logic::Cell& cell : cube.cells) facts.push_back(cell_holds(values, cell, instance));
  for (const auto& [comparison, left, right] : cube.conditions) {
    facts.push_back(values.holds(logic::Condition{comparison, instance(left), instance(right)}));
  }
  for (const auto& [op, result, left, right] : cube.equations) {
    facts.push_back(values.holds(logic::Equation{op, instance(result), instance(left), instance(right)}));
  }
}

void assume_cube(const logic::Cube& cube, Values& values, const Timeline& timeline, z3::expr_vector& facts) {
  Instance itself{&cube};
  for (std::size_t i = 0; i < cube.variables.size(); ++i) itself.image.push_back(Term::variable(i));
  add_state_facts(values, itself, facts);
  for (std::size_t i = 0; i < cube.atoms.size(); ++i) facts.push_back(timeline.holds(i));
}

Atom instantiated(Atom atom, const Instance& instance) {
  for (Term& term : atom.seen.slots) term = instance(term);
  for (Term& term : atom.unseen.slots) term = instance(term);
  for (logic::Condition& condition : atom.unless) {
    condition = {condition.comparison, instance(condition.left), instance(condition.right)};
  }
  return atom;
}

/// Where each atom of the instance stands in `atoms`, which gains those that it lacks. Instances share most of theirs.
std::vector<std::size_t> enlist_atoms(const Instance& instance, std::vector<Atom>& atoms) {
  std::vector<std::size_t> positions;
  for (const Atom& open : instance.cube->atoms) {
    Atom atom = instantiated(open, instance);
    positions.push_back(std::ranges::find(atoms, atom) - atoms.begin());
    if (positions.back() == atoms.size()) atoms.push_back(std::move(atom));
  }
  return positions;
}

z3::expr cell_is_initial(Values& values, const logic::Cell& cell, const Solver::InitialValue& initial_value) {
  if (cell.assigned) return !is_related(values, "assigned", cell, cell.base, Term::null());
  if (!cell.is_exclusive()) {
    if (!cell.base.is_any()) return !is_related(values, "blamed", cell, cell.base, cell.content.term);
    const Term initial = initial_value(cell.field);
    return initial.is_constant() ? values(cell.content.term) == values(initial) : values.sort().ctx().bool_val(true);
  }
  const Place place = field_place(values, cell.field, cell.base);
  if (!cell.base.is_any()) return !place.blamed();
  const Term initial = initial_value(cell.field);
  if (!initial.is_constant()) return values.sort().ctx().bool_val(true);
  return place.value() == values(initial) && (initial == Term::null() ? place.blamed() : !place.blamed());
}

}  // namespace

void encode_uncovered(const logic::Cube& cube, std::span<const Instance> instances, const logic::Types& types,
                      z3::expr_vector& facts) {
  std::vector<const logic::Cube*> goals;
  std::vector<Atom> denied;
  std::vector<std::vector<std::size_t>> atoms_of;
  for (const Instance& instance : instances) {
    goals.push_back(instance.cube);
    atoms_of.push_back(enlist_atoms(instance, denied));
  }
  Values values(facts.ctx(), types, cube, goals);
  const Timeline timeline(facts.ctx(), values, cube.atoms, denied);
  assume_cube(cube, values, timeline, facts);

  for (std::size_t i = 0; i < instances.size(); ++i) {
    z3::expr_vector state(facts.ctx());
    add_state_facts(values, instances[i], state);
    z3::expr_vector failures(facts.ctx());
    failures.push_back(!all_of(state));
    for (const std::size_t atom : atoms_of[i]) failures.push_back(timeline.fails(atom));
    facts.push_back(any_of(failures));
  }
  values.add_axioms(facts);
}

void encode_initial(const logic::Cube& cube, const Solver::InitialValue& initial_value, const logic::Types& types,
                    z3::expr_vector& facts) {
  Values values(facts.ctx(), types, cube, {});
  const Timeline timeline(facts.ctx(), values, cube.atoms, {});
  assume_cube(cube, values, timeline, facts);

  facts.push_back(timeline.is_empty());
  for (std::size_t i = 0; i < cube.variables.size(); ++i) facts.push_back(!values.is_made(Term::variable(i)));
  for (const logic::Cell& cell : cube.cells) facts.push_back(cell_is_initial(values, cell, initial_value));
  values.add_axioms(facts);
}

}  // namespace hindsight::smt
