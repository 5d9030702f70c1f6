#include "smt/prover.h"

#include <doctest/doctest.h>

namespace hindsight::smt {
namespace {

/// `low < x < high`, over the integers.
Prover::Query between(int low, int high) {
  return [=](z3::expr_vector& facts) {
    const z3::expr x = facts.ctx().int_const("x");
    facts.push_back(low < x && x < high);
  };
}

TEST_CASE("an answer is remembered for the same query, and for no other") {
  Answers answers;
  REQUIRE(Prover(100'000, {}, &answers).refutes(between(1, 2)));
  REQUIRE_FALSE(Prover(1, {}).refutes(between(1, 2)));

  CHECK(Prover(1, {}, &answers).refutes(between(1, 2)));
  CHECK_FALSE(Prover(100'000, {}, &answers).refutes(between(1, 3)));
}

}  // namespace
}  // namespace hindsight::smt
