#include "logic/subsumption.h"

#include <algorithm>

#include "logic/domain.h"
#include "logic/terms.h"
#include "support/hash.h"

namespace hindsight::logic {
namespace {

/// Every message that matches `narrow` matches `wide`. Both are over the same variables.
bool is_instance(const Pattern& narrow, const Pattern& wide) {
  return narrow && narrow.shape == wide.shape &&
         std::ranges::equal(narrow.slots, wide.slots, [](Term n, Term w) { return w.is_any() || n == w; });
}

bool implies(const Atom& strong, const Atom& weak) {
  if (weak.seen && !is_instance(strong.seen, weak.seen)) return false;
  if (!weak.unseen) return true;
  return (weak.seen || !strong.seen) && is_instance(weak.unseen, strong.unseen) &&
         (strong.unless.empty() || strong.unless == weak.unless);
}

/// A depth-first search for the mapping. Each `match_` function maps one fact and goes on to all that remain.
class Matcher {
 public:
  Matcher(const Cube& general, const Cube& specific, const Types& types)
      : general_(general), specific_(specific), types_(types), images_(general.variables.size()) {}

  bool run() {
    for (const Binding& binding : general_.bindings) {
      const Binding* other = find_binding(specific_, binding.place);
      if (other == nullptr || !map(binding.content, other->content)) return false;
    }
    return match_cells(0);
  }

 private:
  /// Giving up is sound, and keeps cubes with many look-alike objects from taking exponential time.
  static constexpr int kMaxAttempts = 4000;

  Domain domain(Term term) const {
    return term.is_variable() ? specific_.variables[term.value] : domain_of(term, types_);
  }
  Term image(Term term) const { return term.is_variable() ? images_[term.value] : term; }

  bool map(Term from, Term to) {
    if (!from.is_variable()) return from == to;
    if (!images_[from.value].is_any()) return images_[from.value] == to;
    if (!to.is_variable() && !to.is_constant()) return false;
    if (!includes(general_.variables[from.value], domain(to), types_)) return false;
    images_[from.value] = to;
    trail_.push_back(from.value);
    return true;
  }
  bool map(Content from, Content to) { return (to.blamed || !from.blamed) && map(from.term, to.term); }

  /// Runs `attempt`, and forgets what it mapped if it fails.
  template <class Attempt>
  bool tentatively(const Attempt& attempt) {
    const std::size_t mark = trail_.size();
    if (++attempts_ <= kMaxAttempts && attempt()) return true;
    for (; trail_.size() > mark; trail_.pop_back()) images_[trail_.back()] = Term::any();
    return false;
  }

  bool match_cells(std::size_t next) {
    if (next == general_.cells.size()) return match_atoms(0);
    const Cell& cell = general_.cells[next];
    return std::ranges::any_of(specific_.cells, [&](const Cell& other) {
      return other.field == cell.field && other.past == cell.past && (other.assigned || !cell.assigned) &&
             tentatively([&] {
               return map(cell.base, other.base) && map(cell.content, other.content) && match_cells(next + 1);
             });
    });
  }

  /// What was seen must be at least as definite in the specific cube; what was not seen, at least as wide.
  bool map_seen(const Pattern& from, const Pattern& to) {
    return std::ranges::equal(from.slots, to.slots, [&](Term f, Term t) { return f.is_any() || map(f, t); });
  }
  bool map_unseen(const Atom& from, const Atom& to) {
    const auto map_condition = [&](const Condition& f, const Condition& t) {
      return f.comparison == t.comparison && map(f.left, t.left) && map(f.right, t.right);
    };
    return std::ranges::equal(from.unseen.slots, to.unseen.slots,
                              [&](Term f, Term t) { return t.is_any() || map(f, t); }) &&
           (to.unless.empty() || std::ranges::equal(from.unless, to.unless, map_condition));
  }

  bool match_atoms(std::size_t next) {
    if (next == general_.atoms.size()) return match_equations(0);
    const Atom& atom = general_.atoms[next];
    const auto by_unseen_of = [&](const Atom& other) {
      return other.unseen.shape == atom.unseen.shape &&
             tentatively([&] { return map_unseen(atom, other) && match_atoms(next + 1); });
    };
    const auto by_a_never = [&] {
      return std::ranges::any_of(specific_.atoms,
                                 [&](const Atom& other) { return !other.seen && by_unseen_of(other); });
    };
    if (!atom.seen) return by_a_never();
    return std::ranges::any_of(specific_.atoms, [&](const Atom& other) {
      return other.seen.shape == atom.seen.shape && tentatively([&] {
               if (!map_seen(atom.seen, other.seen)) return false;
               return atom.unseen ? by_unseen_of(other) || by_a_never() : match_atoms(next + 1);
             });
    });
  }

  bool match_equations(std::size_t next) {
    if (next == general_.equations.size()) return match_other_variables(0);
    const Equation& equation = general_.equations[next];
    return std::ranges::any_of(specific_.equations, [&](const Equation& other) {
      return other.op == equation.op && tentatively([&] {
               return map(equation.result, other.result) && map(equation.left, other.left) &&
                      map(equation.right, other.right) && match_equations(next + 1);
             });
    });
  }

  bool match_other_variables(std::size_t next) {
    while (next < images_.size() && !images_[next].is_any()) ++next;
    if (next == images_.size()) {
      return std::ranges::all_of(general_.conditions, [&](const Condition& condition) { return follows(condition); });
    }
    for (std::size_t other = 0; other < specific_.variables.size(); ++other) {
      if (tentatively(
              [&] { return map(Term::variable(next), Term::variable(other)) && match_other_variables(next + 1); })) {
        return true;
      }
    }
    return false;
  }

  bool follows(const Condition& condition) const {
    const Term left = image(condition.left);
    const Term right = image(condition.right);
    const auto stated = [&](Comparison comparison, Term first, Term second) {
      return std::ranges::find(specific_.conditions, Condition{comparison, first, second}) !=
             specific_.conditions.end();
    };
    if (left == right) return condition.comparison == Comparison::LessOrEqual;
    if (stated(condition.comparison, left, right) || stated(Comparison::Less, left, right)) return true;
    if (condition.comparison != Comparison::NotEqual) {
      return !domain(left).has_objects() && !domain(right).has_objects() &&
             holds(condition.comparison, domain(left).high, domain(right).low);
    }
    return (left.is_constant() && right.is_constant()) || stated(Comparison::NotEqual, right, left) ||
           stated(Comparison::Less, right, left) || !overlap(domain(left), domain(right), types_);
  }

  const Cube& general_;
  const Cube& specific_;
  const Types& types_;
  std::vector<Term> images_;
  std::vector<std::int64_t> trail_;
  int attempts_ = 0;
};

}  // namespace

Outline::Outline(const Cube& cube) {
  enum Feature : std::uint64_t { Place, Field, Seen, Unseen };
  const auto note = [&](std::uint64_t hash) { bits_[hash & 1U] |= std::uint64_t{1} << ((hash >> 1U) % 64); };
  const auto note_holder = [&](std::uint64_t holder, Content content) {
    note(holder);
    if (content.term.is_constant()) note(mix(holder, content.term.value));
  };
  for (const Binding& binding : cube.bindings) note_holder(mix(mix(0, Place), binding.place), binding.content);
  for (const Cell& cell : cube.cells) note_holder(mix(mix(0, Field), cell.field.index), cell.content);
  for (const Atom& atom : cube.atoms) {
    if (atom.seen) note(mix(mix(0, Seen), atom.seen.shape->number));
    if (atom.unseen) note(mix(mix(0, Unseen), atom.unseen.shape->number));
  }
}

bool covers(const Cube& general, const Cube& specific, const Types& types) {
  return Matcher(general, specific, types).run();
}

Cube widened(Cube specific, const Cube& general, const Types& types) {
  const auto thin_out = [&](auto& facts) {
    for (std::ptrdiff_t i = std::ssize(facts); i-- > 0;) {
      auto fact = std::move(facts[i]);
      facts.erase(facts.begin() + i);
      if (!covers(general, specific, types)) facts.insert(facts.begin() + i, std::move(fact));
    }
  };
  thin_out(specific.cells);
  thin_out(specific.atoms);
  return specific;
}

bool has_contradictory_atoms(const Cube& cube) {
  for (const Atom& first : cube.atoms) {
    if (!first.seen) continue;
    for (const Atom& second : cube.atoms) {
      if (!second.unless.empty() || !is_instance(first.seen, second.unseen)) continue;
      if (!second.seen) return true;
      // Each would have to come last, and no one message is both.
      const bool distinct =
          first.seen.shape->name != second.seen.shape->name || first.seen.shape->kind != second.seen.shape->kind;
      if (distinct && is_instance(second.seen, first.unseen)) return true;
    }
  }
  return false;
}

void drop_implied_atoms(Cube& cube) {
  for (std::size_t i = cube.atoms.size(); i-- > 0;) {
    const Atom& atom = cube.atoms[i];
    if (std::ranges::any_of(cube.atoms, [&](const Atom& other) { return &other != &atom && implies(other, atom); })) {
      cube.atoms.erase(cube.atoms.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
}

}  // namespace hindsight::logic
