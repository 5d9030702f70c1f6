#include "logic/compaction.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "logic/subsumption.h"
#include "logic/terms.h"

namespace hindsight::logic {
namespace {

// These bounds make the set of cubes finite, so that loops over lists and recursion come to an end.
constexpr std::ptrdiff_t kMaxCellsOfOneField = 3;
constexpr std::size_t kMaxCells = 24;
constexpr std::size_t kMaxAtoms = 64;
constexpr std::size_t kMaxConditions = 12;
constexpr std::size_t kMaxEquations = 4;

std::size_t fact_count(const Cube& cube) {
  return cube.bindings.size() + cube.cells.size() + cube.conditions.size() + cube.equations.size() + cube.atoms.size();
}

/// Of `cells`, the one that the search can best do without: not the blamed null, and not next to a register.
auto least_useful(const Cube& cube, std::vector<Cell>::iterator begin, std::vector<Cell>::iterator end) {
  return std::ranges::min_element(begin, end, {}, [&](const Cell& cell) {
    const bool in_register =
        std::ranges::any_of(cube.bindings, [&](const Binding& binding) { return binding.content.term == cell.base; });
    return std::tuple(cell.content.blamed, in_register, cell.content.term.is_constant());
  });
}

void bound_size(Cube& cube) {
  std::ranges::sort(cube.cells);
  for (std::size_t first = 0; first < cube.cells.size();) {
    const auto same = std::ranges::equal_range(cube.cells, cube.cells[first].field, {}, &Cell::field);
    if (std::ssize(same) > kMaxCellsOfOneField) {
      cube.cells.erase(least_useful(cube, same.begin(), same.end()));
    } else {
      first += same.size();
    }
  }
  while (cube.cells.size() > kMaxCells) cube.cells.erase(least_useful(cube, cube.cells.begin(), cube.cells.end()));
  cube.atoms.resize(std::min(cube.atoms.size(), kMaxAtoms));
  cube.conditions.resize(std::min(cube.conditions.size(), kMaxConditions));
  cube.equations.resize(std::min(cube.equations.size(), kMaxEquations));
}

class Collector {
 public:
  Collector(const Draft& draft, const Retention& retention)
      : draft_(draft),
        retention_(retention),
        cube_(draft.cube()),
        required_(cube_.variables.size()),
        implied_(cube_.variables.size()) {}

  Compacted run() && {
    drop_implied_atoms(cube_);
    bound_size(cube_);
    for (std::size_t before = SIZE_MAX; before != fact_count(cube_);) {
      before = fact_count(cube_);
      drop_facts_on_free_variables();
      drop_vacuous_facts();
    }
    require_origins();
    return renumber();
  }

 private:
  bool must_be_made(std::size_t variable) const {
    return retention_.origins && !implied_[variable] &&
           draft_.resolve(Term::variable(variable)) == Term::variable(variable) &&
           needs_allocation(cube_.variables[variable]);
  }

  /// A variable that nothing pins down can stand for a value of its own, of which every negative fact is true.
  void drop_facts_on_free_variables() {
    std::vector<bool> pinned(cube_.variables.size());
    const auto pin = [&](Term term) {
      if (term.is_variable()) pinned[term.value] = true;
    };
    const auto is_pinned = [&](Term term) { return term.is_variable() && pinned[term.value]; };
    const auto is_free = [&](Term term) { return term.is_variable() && !pinned[term.value]; };
    for (std::size_t i = 0; i < pinned.size(); ++i) pinned[i] = must_be_made(i);
    for (const Binding& binding : cube_.bindings) pin(binding.content.term);
    for (const Cell& cell : cube_.cells) std::ranges::for_each(std::array{cell.base, cell.content.term}, pin);
    for (const Atom& atom : cube_.atoms) std::ranges::for_each(atom.seen.slots, pin);
    // "Nothing but x" leaves no value of its own for x to be.
    for (const Atom& atom : cube_.atoms) {
      if (std::ranges::any_of(atom.unseen.slots, is_free)) continue;
      for (const Condition& condition : atom.unless) {
        if (condition.comparison == Comparison::Equal)
          std::ranges::for_each(std::array{condition.left, condition.right}, pin);
      }
    }
    for (std::size_t round = 0; round < cube_.equations.size(); ++round) {
      for (const Equation& equation : cube_.equations) {
        const std::array terms{equation.result, equation.left, equation.right};
        if (std::ranges::any_of(terms, is_pinned)) std::ranges::for_each(terms, pin);
      }
    }

    const std::size_t arithmetic = arithmetic_fact_count(cube_);
    std::erase_if(cube_.equations, [&](const Equation& e) { return is_free(e.left) || is_free(e.right); });
    std::erase_if(cube_.conditions, [&](const Condition& c) { return is_free(c.left) || is_free(c.right); });
    lost_arithmetic_ = lost_arithmetic_ || (arithmetic > 1 && arithmetic_fact_count(cube_) < arithmetic);
    for (Atom& atom : cube_.atoms) {
      bool free = false;
      for_each_term_of_atom(atom, [&](Term term) { free = free || is_free(term); });
      if (free) atom.unseen = {};
    }
    std::erase_if(cube_.atoms, [](const Atom& atom) { return !atom.seen && !atom.unseen; });
  }

  void drop_vacuous_facts() {
    const std::vector<int> counts = occurrences(cube_);
    const auto alone = [&](Term term) { return term.is_variable() && counts[term.value] == 1; };
    const auto allows_all = [&](Term term, const std::optional<Domain>& all) -> bool {
      return implied_[term.value] = all && includes(cube_.variables[term.value], *all, draft_.types());
    };
    std::erase_if(cube_.bindings, [&](const Binding& binding) {
      return alone(binding.content.term) && allows_all(binding.content.term, retention_.place_domain(binding.place));
    });
    std::erase_if(cube_.cells, [&](const Cell& cell) {
      return alone(cell.content.term) && allows_all(cell.content.term, retention_.field_domain(cell.field));
    });
    std::erase_if(cube_.equations, [&](const Equation& e) { return alone(e.result) && allows_all(e.result, kInts); });
  }

  /// Keeps each variable that must be made, unless another already says as much.
  void require_origins() {
    const std::vector<int> counts = occurrences(cube_);
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (counts[i] > 0 || !must_be_made(i)) continue;
      required_[i] = true;
      for (std::size_t other = 0; other < counts.size() && required_[i]; ++other) {
        required_[i] = other == i || (counts[other] == 0 && !required_[other]) ||
                       !includes(cube_.variables[i], cube_.variables[other], draft_.types());
      }
    }
  }

  Compacted renumber() {
    sort_atoms();
    Compacted result{.lost_arithmetic = lost_arithmetic_};
    std::vector<Term> renamed(cube_.variables.size());
    std::vector<Domain> domains;
    const auto rename = [&](Term& term) {
      if (!term.is_variable()) return;
      if (renamed[term.value].is_any()) {
        renamed[term.value] = Term::variable(domains.size());
        domains.push_back(cube_.variables[term.value]);
        result.sources.push_back(term.value);
      }
      term = renamed[term.value];
    };
    for_each_term(cube_, rename);
    for (std::size_t i = 0; i < required_.size(); ++i) {
      if (Term variable = Term::variable(i); required_[i]) rename(variable);
    }
    cube_.variables = std::move(domains);
    std::ranges::sort(cube_.cells);
    std::ranges::sort(cube_.conditions);
    result.cube = std::move(cube_);
    return result;
  }

  void sort_atoms() {
    const auto number = [](const Pattern& pattern) { return pattern ? pattern.shape->number : UINT32_MAX; };
    std::ranges::stable_sort(cube_.atoms, {},
                             [&](const Atom& atom) { return std::pair(number(atom.seen), number(atom.unseen)); });
  }

  const Draft& draft_;
  const Retention& retention_;
  Cube cube_;
  std::vector<bool> required_;
  /// The variable was only whatever some place holds, which exists in any case.
  std::vector<bool> implied_;
  bool lost_arithmetic_ = false;
};

}  // namespace

Compacted compact(const Draft& draft, const Retention& retention) { return Collector(draft, retention).run(); }

}  // namespace hindsight::logic
