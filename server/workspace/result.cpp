#include "workspace/result.h"

#include <chrono>
#include <exception>
#include <new>
#include <utility>

#include "engine/ranking/assessment.h"

namespace hindsight::workspace {
namespace {

engine::Outcome uncertified(engine::Outcome refutation) {
  engine::Outcome outcome = undecided("the search found a proof, but Z3 did not confirm its certificate");
  outcome.rules = std::move(refutation.rules);
  outcome.certified = false;
  return outcome;
}

/// An alarm stands whatever becomes of its assessment.
void assess_or_leave(const model::System& system, const model::Assertion& assertion, const engine::Options& options,
                     const std::stop_token& cancellation, engine::Outcome& outcome) {
  try {
    engine::assess(system, assertion, options, cancellation, outcome);
  } catch (const std::exception&) {
    outcome.witness.facts.reset();
  }
}

}  // namespace

engine::Outcome undecided(std::string reason) {
  return {.verdict = engine::Verdict::Unknown, .message = "could not be decided", .reason = std::move(reason)};
}

Result verify_assertion(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
                        const engine::Options& options, const std::stop_token& cancellation) {
  const auto start = std::chrono::steady_clock::now();
  engine::Outcome outcome;
  try {
    outcome = engine::verify(system, assertion, options, cancellation);
  } catch (const std::bad_alloc&) {
    outcome = undecided("out of memory");
  } catch (const std::exception& error) {
    outcome = undecided(std::string("the analysis failed: ") + error.what());
  } catch (...) {
    outcome = undecided("the analysis failed");
  }
  if (outcome.verdict == engine::Verdict::Refuted && options.certify && !outcome.certified.value_or(false)) {
    outcome = uncertified(std::move(outcome));
  }
  assess_or_leave(*system, assertion, options, cancellation, outcome);
  const std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
  return {.assertion = assertion, .outcome = std::move(outcome), .milliseconds = elapsed.count()};
}

}  // namespace hindsight::workspace
