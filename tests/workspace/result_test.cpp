#include "workspace/result.h"

#include <doctest/doctest.h>

#include "engine/small_app.h"

namespace hindsight::workspace {

TEST_CASE("a proof whose certificate Z3 does not confirm is no refutation") {
  // Each side of the `or` gives a state, and each state an obligation.
  const auto [system, assertion] = engine::testing::screen_question(R"(
      rule resume_while_started(a: android.app.Activity): cb a.onResume() =>
        cb a.onStop() not since cb a.onStart() or cb a.onStop() not since cbret a.onStart();)");
  int obligations = 0;
  const engine::Options counting{.certify = true, .on_obligation = [&](const std::string&) { ++obligations; }};
  REQUIRE(verify_assertion(system, assertion, counting).outcome.certified == true);
  REQUIRE(obligations > 1);

  // Once the first obligation holds, the solver is told to give up, and so confirms none of the others.
  std::stop_source stop;
  const engine::Options options{.certify = true, .on_obligation = [&](const std::string&) { stop.request_stop(); }};
  const engine::Outcome outcome = verify_assertion(system, assertion, options, stop.get_token()).outcome;
  CHECK(outcome.verdict == engine::Verdict::Unknown);
  CHECK(outcome.certified == false);
  CHECK(outcome.reason == "the search found a proof, but Z3 did not confirm its certificate");
}

}  // namespace hindsight::workspace
