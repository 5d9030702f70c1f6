#pragma once

#include <functional>
#include <memory>
#include <string>

#include <z3++.h>

#include "smt/answers.h"
#include "support/deadline.h"

namespace hindsight::smt {

/// One Z3 context, started at the first query, under a resource limit and a deadline.
class Prover {
 public:
  /// Adds formulas to the vector, in the vector's context. It must keep none of them.
  using Query = std::function<void(z3::expr_vector& facts)>;

  /// The limit is in Z3's own steps, so an answer does not depend on the machine or its load. A query that is
  /// among the `answers` is not asked again.
  Prover(unsigned resource_limit, Deadline deadline, Answers* answers = nullptr);
  ~Prover();

  /// Whether the query's formulas are proved to contradict each other. Writes them to `script`, if there is one.
  bool refutes(const Query& query, std::string* script = nullptr);

 private:
  struct Engine;

  unsigned resource_limit_;
  Deadline deadline_;
  Answers* answers_;
  std::unique_ptr<Engine> engine_;
};

/// The conjunction and the disjunction. Unlike Z3's own, they print as standard SMT-LIB with fewer than two parts.
z3::expr all_of(const z3::expr_vector& parts);
z3::expr any_of(const z3::expr_vector& parts);

}  // namespace hindsight::smt
