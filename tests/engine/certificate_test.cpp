#include "engine/certificate.h"

#include <doctest/doctest.h>

#include "engine/inquiry.h"
#include "engine/small_app.h"

namespace hindsight::engine {

TEST_CASE("a certificate needs every cube of the map") {
  const auto [system, assertion] = testing::screen_question(testing::kResumeWhileStarted);
  Inquiry inquiry(system, {.assertion = assertion}, {}, Entailment::Matching, {});
  REQUIRE(inquiry.run() == Inquiry::Answer::Unreachable);
  smt::Solver solver(system->vocabulary(), smt::Solver::Effort::Thorough, {});
  CHECK(certify(inquiry.semantics(), inquiry.goal(), inquiry.map(), solver));

  int between_callbacks = 0;
  for (const NodeId id : inquiry.map().nodes.ids()) {
    const Node& node = inquiry.map().nodes[id];
    if (node.status != Node::Status::Expanded) continue;
    between_callbacks += node.position.kind == Position::Kind::Framework ? 1 : 0;
    InvariantMap holed = inquiry.map();
    holed.nodes[id].status = Node::Status::Covered;
    CAPTURE(id.index);
    CHECK_FALSE(certify(inquiry.semantics(), inquiry.goal(), holed, solver));
  }
  CHECK(between_callbacks > 0);
}

TEST_CASE("an inductive map that includes the initial state is no certificate") {
  const auto [system, assertion] = testing::screen_question("");
  logic::Universe universe{system->vocabulary()};
  Relevance relevance(*system);
  const Semantics semantics(*system, {}, universe, relevance);
  const Goal goal{.assertion = assertion};
  smt::Solver solver(system->vocabulary(), smt::Solver::Effort::Thorough, {});
  Search search(semantics, goal, solver, Entailment::Matching);
  Allowance allowance;
  REQUIRE(search.run(allowance) == Search::End::Initial);
  while (search.run(allowance) != Search::End::Inductive) {
  }
  CHECK_FALSE(certify(semantics, goal, search.map(), solver));
}

}  // namespace hindsight::engine
