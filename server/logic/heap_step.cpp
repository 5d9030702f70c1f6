#include "logic/heap_step.h"

#include <algorithm>

#include "logic/terms.h"

namespace hindsight::logic {
namespace {

/// Leaves what the atom says of a history in which `object` does not occur.
void remove_from_atom(Atom& atom, Term object) {
  if (mentions(atom.unseen, object)) atom.unseen = {};
  std::erase_if(atom.unless, [&](const Condition& condition) {
    if (condition.left != object && condition.right != object) return false;
    if (condition.comparison == Comparison::NotEqual) atom.unseen = {};
    return true;
  });
  if (!atom.unseen) atom.unless.clear();
}

/// Removes a new object from the draft, in which every other variable stands for some other value.
void undo_allocation(Draft& draft, Term object, const std::function<void(Draft&, const Cell&)>& initially) {
  if (!draft.simplify()) return;
  Cube& cube = draft.cube();
  std::vector<Cell> own;
  std::erase_if(cube.cells, [&](const Cell& cell) {
    if (draft.resolve(cell.base) == draft.resolve(object)) own.push_back(cell);
    return draft.resolve(cell.base) == draft.resolve(object);
  });
  for (const Cell& cell : own) cell.assigned ? draft.contradict() : initially(draft, cell);
  if (!draft.simplify()) return;
  object = draft.resolve(object);
  if (!object.is_variable() || old_variables(cube)[object.value]) return draft.contradict();

  std::erase_if(cube.bindings, [&](const Binding& weak) { return weak.content.term == object; });
  std::erase_if(cube.conditions, [&](const Condition& c) { return c.left == object || c.right == object; });
  for (Atom& atom : cube.atoms) remove_from_atom(atom, object);
  std::erase_if(cube.atoms, [](const Atom& atom) { return !atom.seen && !atom.unseen; });
  // The variable no longer claims that such an object exists.
  cube.variables[object.value] = kIntegers;
}

}  // namespace

Drafts before_write(Draft after, FieldId field, Term base, Write write,
                    const std::function<void(Draft&, Content)>& written) {
  std::vector<Cell> candidates;
  std::erase_if(after.cube().cells, [&](const Cell& cell) {
    if (cell.field == field) candidates.push_back(cell);
    return cell.field == field;
  });
  Drafts drafts;
  offer(drafts, std::move(after));
  for (const Cell& cell : candidates) {
    split_each(drafts, [&](Draft elsewhere, Drafts& cases) {
      Draft here = elsewhere;
      here.unify(cell.base, base);
      if (write == Write::Earlier && cell.is_exclusive()) {
        here.cube().cells.emplace_back(cell).assigned = true;
      } else if (write == Write::Initialising && cell.assigned) {
        here.contradict();
      } else if (here.possible()) {
        written(here, cell.content);
      }
      offer(cases, std::move(here));
      // Another element of the same array may have the value, and a past value may come from another write.
      if (cell.is_exclusive() || (cell.past && write == Write::Initialising)) {
        if (base.is_any()) return;
        elsewhere.require(Comparison::NotEqual, cell.base, base);
      }
      elsewhere.cube().cells.push_back(cell);
      offer(cases, std::move(elsewhere));
    });
  }
  return drafts;
}

Drafts before_allocation(Draft after, Term object, const std::function<void(Draft&, const Cell&)>& initially) {
  Drafts drafts;
  if (!after.simplify()) return drafts;
  const std::vector<bool> old = old_variables(after.cube());
  offer(drafts, std::move(after));
  for (std::size_t i = 0; i < old.size(); ++i) {
    if (old[i]) continue;
    const Term variable = Term::variable(i);
    split_each(drafts, [&](Draft other, Drafts& cases) {
      if (other.resolve(variable) == variable && other.resolve(object) != variable &&
          other.may_equal(variable, object)) {
        Draft same = other;
        same.unify(variable, object);
        offer(cases, std::move(same));
      }
      offer(cases, std::move(other));
    });
  }
  split_each(drafts, [&](Draft draft, Drafts& cases) {
    undo_allocation(draft, object, initially);
    offer(cases, std::move(draft));
  });
  return drafts;
}

Drafts before_hand_over(Draft after, Term value) {
  const std::size_t count = after.cube().variables.size();
  Drafts drafts;
  offer(drafts, std::move(after));
  for (std::size_t i = 0; i < count; ++i) {
    const Term variable = Term::variable(i);
    split_each(drafts, [&](Draft earlier, Drafts& cases) {
      const bool awaited = earlier.resolve(variable) == variable && earlier.domain(variable).held;
      if (awaited && earlier.may_equal(variable, value)) {
        Draft now = earlier;
        now.unify(variable, value);
        if (const Term handed = now.resolve(value); handed.is_variable())
          now.cube().variables[handed.value].held = false;
        offer(cases, std::move(now));
        if (earlier.resolve(value) == variable) return;
      }
      offer(cases, std::move(earlier));
    });
  }
  return drafts;
}

std::vector<bool> old_variables(const Cube& cube) {
  std::vector<bool> old(cube.variables.size());
  const auto mark = [&](Term term) {
    if (term.is_variable()) old[term.value] = true;
  };
  for (std::size_t i = 0; i < old.size(); ++i) old[i] = cube.variables[i].held;
  for (const Binding& binding : cube.bindings) mark(is_weak(binding) ? Term::any() : binding.content.term);
  for (const Cell& cell : cube.cells) mark(cell.content.term);
  for (const Atom& atom : cube.atoms) std::ranges::for_each(atom.seen.slots, mark);
  return old;
}

}  // namespace hindsight::logic
