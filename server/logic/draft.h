#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "logic/cube.h"
#include "logic/domain.h"

namespace hindsight::logic {

/// A cube under construction. Equalities are kept as a substitution, so variables keep their numbers throughout, and
/// those of the cube that it started from come first. After a contradiction it is no longer `possible`.
class Draft {
 public:
  Draft(Cube cube, Universe& universe);

  bool possible() const { return possible_; }
  /// Rises whenever a constraint tells something new.
  unsigned revision() const { return revision_; }
  Universe& universe() const { return *universe_; }
  const Types& types() const { return universe_->types; }

  /// Its terms may have been substituted: see `resolve` and `simplify`.
  const Cube& cube() const { return cube_; }
  Cube& cube() { return cube_; }
  Term resolve(Term term) const;
  Domain domain(Term term) const;
  bool may_equal(Term left, Term right) const;

  Term fresh(const Domain& domain);
  void restrict(Term term, const Domain& domain);
  void exclude_type(Term term, TypeId type);
  void unify(Term left, Term right);
  void require(Comparison comparison, Term left, Term right);
  void contradict() { possible_ = false; }

  /// Removes what is known of a place, as its assignment does when crossed backwards.
  std::optional<Content> take(std::uint32_t place);
  void bind(std::uint32_t place, Content content);

  /// Applies the substitution and draws the direct consequences, without changing the meaning. Returns `possible`.
  bool simplify();

 private:
  void narrow(Term variable, const Domain& domain);
  void merge_cells();
  /// Each returns whether the fact is spent: true, or fully expressed by domains.
  bool absorb(const Condition& condition);
  bool absorb(const Equation& equation);
  bool absorb(Atom& atom);

  Cube cube_;
  std::vector<Term> replacements_;
  Universe* universe_;
  unsigned revision_ = 0;
  bool possible_ = true;
};

/// A disjunction.
using Drafts = std::vector<Draft>;

/// Adds the draft to the disjunction unless it is contradictory.
void offer(Drafts& drafts, Draft draft);

/// One step has split a cube into more cases than any search could follow.
struct TooManyCases : std::exception {};

/// Replaces each draft by the cases that `split(draft, cases)` offers.
template <class Split>
void split_each(Drafts& drafts, const Split& split) {
  constexpr std::size_t kMaxCases = 1024;
  Drafts cases;
  for (Draft& draft : drafts) {
    split(std::move(draft), cases);
    if (cases.size() > kMaxCases) throw TooManyCases();
  }
  drafts = std::move(cases);
}

}  // namespace hindsight::logic
