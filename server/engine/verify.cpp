#include "engine/verify.h"

#include <algorithm>
#include <new>

#include <fmt/format.h>

#include "engine/certificate.h"
#include "engine/claim.h"
#include "engine/proof.h"
#include "engine/replay/narration.h"
#include "model/catching.h"
#include "model/coroutines/guards.h"

namespace hindsight::engine {
namespace {

using Failure = model::Assertion::Failure;

/// The flag is a courtesy, so it gets a small and fixed share of work.
constexpr std::size_t kReachabilityWork = 4000;
constexpr std::size_t kReachabilityRuns = 3;
constexpr std::size_t kReachabilitySprawl = 600;
constexpr std::size_t kWork = 200'000;
constexpr std::size_t kSprawl = 16'000;

/// The limits other than time hold for budgets up to the default, and grow with larger ones.
std::size_t scaled(std::size_t limit, const Options& options) {
  return static_cast<std::size_t>(static_cast<double>(limit) *
                                  std::clamp(options.budget / Options().budget, 1.0, 1000.0));
}

std::size_t work_for(const Options& options) {
  return options.is_timed ? scaled(kWork, options)
                          : static_cast<std::size_t>(static_cast<double>(kWork) * (options.budget / Options().budget));
}

/// In MiB. Many searches run at once.
std::size_t memory_for(const Options& options) { return std::min<std::size_t>(scaled(256, options), 1024); }

/// The assertion's own rule, and those that only say which value a call returns: they cannot make the search larger.
Precision starting_precision(const model::System& system, const model::Assertion& assertion, const Options& options) {
  Precision precision{
      .commonplace = options.commonplace, .widespread = options.widespread, .follows_nesting = options.expects_nesting};
  if (assertion.rule) precision.rules.insert(assertion.rule);
  if (!assertion.rule && assertion.failure == Failure::NullDereference) precision.detail = Detail::Null;
  precision.guards = system.coroutine_guards();
  for (const RuleId rule : model::coroutine_rules(system)) precision.rules.insert(rule);
  for (const RuleId id : system.rules().ids()) {
    const logic::Implication& rule = system.implication(id);
    if (rule.target.unseen.shape->needs_result && rule.target.unseen.slots[logic::kResultSlot].is_any() &&
        rule.disjuncts.size() == 1 && std::ranges::none_of(rule.disjuncts.front().atoms, [](const logic::Atom& atom) {
          return static_cast<bool>(atom.seen);
        })) {
      precision.rules.insert(id);
    }
  }
  return precision;
}

void add_rule_names(const Inquiry& inquiry, std::vector<std::string>& names) {
  for (const RuleId rule : inquiry.semantics().used_rules()) names.push_back(inquiry.system().rules()[rule].name);
  std::ranges::sort(names);
  names.erase(std::ranges::unique(names).begin(), names.end());
}

void ask_if_reachable(const std::shared_ptr<const model::System>& system, const Inquiry& refutation,
                      const Deadline& deadline, bool keeps_proof, Outcome& outcome) {
  Precision precision = refutation.semantics().precision;
  precision.detail = Detail::Origins;
  precision.interference = Interference::Ignored;
  precision.havocs = false;
  Inquiry inquiry(system, {refutation.goal().assertion, true}, std::move(precision), Entailment::Matching,
                  {.deadline = deadline,
                   .work = kReachabilityWork,
                   .forward_runs = kReachabilityRuns,
                   .sprawl = kReachabilitySprawl});
  const Inquiry::Answer answer = inquiry.run();
  outcome.nodes += inquiry.nodes();
  if (keeps_proof) outcome.reach_footprint = std::make_shared<const Footprint>(inquiry.semantics().footprint());
  outcome.unreachable = answer == Inquiry::Answer::Unreachable;
  if (outcome.unreachable) add_rule_names(inquiry, outcome.rules);
  if (answer == Inquiry::Answer::Reached) outcome.reaching = std::move(inquiry.witness().history);
  if (!outcome.unreachable && !outcome.reaching) outcome.judged = std::move(inquiry.judged());
}

std::string reason_for(const Inquiry& inquiry, Inquiry::Answer answer, const Options& options,
                       const Deadline& deadline) {
  if (answer == Inquiry::Answer::Racy) {
    const Point step = inquiry.interference();
    const model::Location place =
        step.method ? inquiry.system().model().locate(step) : inquiry.goal().assertion.location;
    return fmt::format("another thread may interfere, at {}:{}, though no interleaving was found that fails",
                       place.file, place.line);
  }
  if (answer == Inquiry::Answer::OutOfMemory)
    return fmt::format("the memory budget of {} MiB ran out", memory_for(options));
  if (answer == Inquiry::Answer::Sprawling) return "the search spread over more code than its budget allows";
  if (answer == Inquiry::Answer::OutOfRefinements)
    return "the only failing histories found do not replay, and no refinement is left";
  if (deadline.cancelled()) return "the search was cancelled";
  return deadline.passed() ? fmt::format("the time budget of {:g} s ran out", options.budget.count())
                           : "the search took more steps than its budget allows";
}

Outcome decide(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
               const Options& options, const std::stop_token& cancellation) {
  const Deadline deadline = options.is_timed ? Deadline(options.budget, cancellation) : Deadline(cancellation);
  auto inquiry = std::make_unique<Inquiry>(
      system, Goal{.assertion = assertion, .exception = model::escaping_type(*system, assertion)},
      starting_precision(*system, assertion, options), options.entailment,
      Allowance{.deadline = deadline,
                .work = work_for(options),
                .bytes = memory_for(options) << 20U,
                .sprawl = scaled(kSprawl, options),
                .is_provisional = work_for(options) < kWork});
  const Inquiry::Answer answer = inquiry->run();

  Outcome outcome{.nodes = inquiry->nodes()};
  add_rule_names(*inquiry, outcome.rules);
  if (answer == Inquiry::Answer::Reached) {
    outcome.verdict = Verdict::Alarm;
    outcome.witness = std::move(inquiry->witness());
    outcome.replayed = inquiry->is_demonstrated();
  } else if (answer == Inquiry::Answer::Unreachable) {
    outcome.verdict = Verdict::Refuted;
    outcome.assumes = assumptions_of(*inquiry);
    outcome.unreachable = assertion.asks_reach();
    if (!outcome.unreachable && !assertion.is_leak())
      ask_if_reachable(system, *inquiry, Deadline(cancellation), options.keep_proof, outcome);
    if (options.certify) {
      smt::Solver solver(system->vocabulary(), smt::Solver::Effort::Thorough, Deadline(cancellation),
                         options.on_obligation);
      outcome.certified = certify(inquiry->semantics(), inquiry->goal(), inquiry->map(), solver);
    }
  } else {
    outcome.depth = inquiry->proven_depth();
    outcome.reason = reason_for(*inquiry, answer, options, deadline);
    outcome.out_of_budget = answer != Inquiry::Answer::OutOfRefinements && answer != Inquiry::Answer::Racy;
    if (options.keep_proof) outcome.judged = std::move(inquiry->judged());
  }
  if (options.keep_proof) {
    outcome.footprint = std::make_shared<const Footprint>(inquiry->semantics().footprint());
    outcome.proof = std::make_shared<const Proof>(std::move(inquiry));
  }
  return outcome;
}

}  // namespace

Outcome verify(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
               const Options& options, const std::stop_token& cancellation) {
  Outcome outcome;
  try {
    outcome = decide(system, assertion, options, cancellation);
  } catch (const std::bad_alloc&) {
    outcome.reason = "the search ran out of memory";
  }
  outcome.message = claim(*system, assertion, outcome.verdict);
  return outcome;
}

}  // namespace hindsight::engine
