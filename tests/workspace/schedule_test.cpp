#include "workspace/schedule.h"

#include <latch>
#include <string>

#include <doctest/doctest.h>

namespace hindsight::workspace {
namespace {

using Seconds = std::chrono::duration<double>;

/// An assertion's subject says how its search goes.
std::vector<model::Assertion> assertions_about(std::initializer_list<const char*> subjects) {
  std::vector<model::Assertion> assertions;
  for (const char* subject : subjects) assertions.push_back({.subject = subject});
  return assertions;
}

Result search(const model::Assertion& assertion, Seconds budget) {
  const bool out_of_budget = assertion.subject == "endless" || (assertion.subject == "hard" && budget.count() < 5);
  const bool unknown = out_of_budget || assertion.subject == "broken";
  return {.assertion = assertion,
          .outcome = {.verdict = unknown ? engine::Verdict::Unknown : engine::Verdict::Refuted,
                      .reason = assertion.subject,
                      .out_of_budget = out_of_budget},
          .milliseconds = 1};
}

}  // namespace

TEST_CASE("every assertion gets a small budget before any gets a large one") {
  std::string log;
  const Attempt attempt = [&](const model::Assertion& assertion, Seconds budget) {
    log += assertion.subject + (budget.count() < 5 ? " briefly, " : " fully, ");
    return search(assertion, budget);
  };
  std::string announced;
  const Schedule schedule{.jobs = 1,
                          .on_result = [&](const Result& result) { announced += result.assertion.subject[0]; }};
  const auto results = verify_all(assertions_about({"hard", "endless", "broken", "quick"}), attempt, schedule);

  CHECK(log == "hard briefly, endless briefly, broken briefly, quick briefly, hard fully, endless fully, ");
  CHECK(announced == "bqhe");
  CHECK(results[0].outcome.verdict == engine::Verdict::Refuted);
  CHECK(results[0].milliseconds == 2);
  CHECK(results[1].outcome.reason == "endless");
  CHECK(results[2].outcome.reason == "broken");
}

TEST_CASE("a budget below the first one is spent once") {
  int attempts = 0;
  const Attempt attempt = [&](const model::Assertion& assertion, Seconds budget) {
    attempts += 1;
    CHECK(budget.count() == 0.01);
    return search(assertion, budget);
  };
  verify_all(assertions_about({"endless", "endless"}), attempt, {.budget = Seconds(0.01), .jobs = 1});
  CHECK(attempts == 2);
}

TEST_CASE("jobs run at the same time, and results keep their order") {
  std::latch together(3);
  const Attempt attempt = [&](const model::Assertion& assertion, Seconds budget) {
    together.arrive_and_wait();
    return search(assertion, budget);
  };
  std::string order;
  for (const Result& result : verify_all(assertions_about({"a", "b", "c"}), attempt, {.jobs = 3})) {
    order += result.outcome.reason;
  }
  CHECK(order == "abc");
}

TEST_CASE("a cancellation keeps what was decided and starts nothing more") {
  std::stop_source stop;
  const Attempt attempt = [&](const model::Assertion& assertion, Seconds budget) {
    if (assertion.subject == "endless") stop.request_stop();
    return search(assertion, budget);
  };
  const auto results =
      verify_all(assertions_about({"quick", "endless", "quick"}), attempt, {.jobs = 1}, stop.get_token());
  CHECK(results[0].outcome.verdict == engine::Verdict::Refuted);
  CHECK(results[1].outcome.reason == kInterrupted);
  CHECK(results[2].outcome.verdict == engine::Verdict::Unknown);
  CHECK(results[2].outcome.reason == kInterrupted);
}

}  // namespace hindsight::workspace
