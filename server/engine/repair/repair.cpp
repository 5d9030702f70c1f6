#include "engine/repair/repair.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "engine/repair/candidates.h"

namespace hindsight::engine {
namespace {

constexpr std::size_t kMostTries = 5;
/// From the surest to be proved to the best, with the most tries that each kind gets.
constexpr auto kKindsOfRepair = std::to_array<std::pair<std::vector<Repair> (*)(const Fault&), std::size_t>>(
    {{add_guards, 3}, {cancel_work, 1}, {change_owners, 2}});
/// Modelling takes time in proportion to the app's methods, so a large app gets fewer tries.
constexpr std::size_t kMethodsToModel = 30'000;

/// Removing the cause is better than a guard. But a guard is the surest to be proved, so the others give way to it.
std::vector<Repair> list_repairs(const Fault& fault) {
  std::size_t tries = std::clamp<std::size_t>(kMethodsToModel / fault.model().procedures.size(), 1, kMostTries);
  std::vector<Repair> chosen;
  for (const auto& [kind, most] : kKindsOfRepair) {
    std::vector<Repair> repairs = tries > 0 ? kind(fault) : std::vector<Repair>();
    repairs.resize(std::min({repairs.size(), tries, most}));
    tries -= repairs.size();
    chosen.insert(chosen.begin(), std::move_iterator(repairs.begin()), std::move_iterator(repairs.end()));
  }
  return chosen;
}

std::vector<model::Assertion> assertions_on(const model::System& system, const model::Location& line,
                                            model::CheckSelection selection = {}) {
  selection.at = {line.file, line.line};
  return model::find_assertions(system, selection);
}

class RepairProver {
 public:
  RepairProver(const Fault& fault, const Options& options, const std::stop_token& cancellation)
      : fault_(fault), options_(options), cancellation_(cancellation) {}

  bool proves(const Repair& repair) {
    const model::Model& model = fault_.model();
    auto changed = model::build_model(patched(*model.app, repair.classes), model.classes.boundary(),
                                      model.conventions.traits(), Deadline(cancellation_));
    if (!changed) return false;
    const std::shared_ptr<const model::System> repaired = fault_.system.with_model(std::move(changed));
    return refutes_line(repaired) && adds_no_alarm(repaired, repair.fix.location);
  }

  const std::vector<std::string>& used_rules() const { return used_rules_; }

 private:
  Outcome decide(const std::shared_ptr<const model::System>& repaired, const model::Assertion& assertion) {
    Outcome outcome = verify(repaired, assertion, options_, cancellation_);
    std::ranges::copy(outcome.rules, std::back_inserter(used_rules_));
    return outcome;
  }

  /// A compiler may copy a line. Where no null can get any more, what is left is the plain dereference.
  bool refutes_line(const std::shared_ptr<const model::System>& repaired) {
    const model::Assertion& original = fault_.assertion;
    bool is_reachable = false;
    for (const model::Assertion& assertion : assertions_on(
             *repaired, original.location, {.checks = {original.check}, .even_if_caught = original.even_if_caught})) {
      if (assertion.subject != original.subject || assertion.failure != original.failure ||
          assertion.location.method != original.location.method)
        continue;
      const Outcome outcome = decide(repaired, assertion);
      if (outcome.verdict != Verdict::Refuted) return false;
      is_reachable = is_reachable || !outcome.unreachable;
    }
    return is_reachable;
  }

  bool adds_no_alarm(const std::shared_ptr<const model::System>& repaired, const model::Location& line) {
    const std::vector<model::Assertion> before = assertions_on(fault_.system, line);
    return std::ranges::all_of(assertions_on(*repaired, line), [&](const model::Assertion& assertion) {
      return assertion.check == model::kDereference ||
             std::ranges::count(before, assertion.fingerprint, &model::Assertion::fingerprint) > 0 ||
             decide(repaired, assertion).verdict == Verdict::Refuted;
    });
  }

  const Fault& fault_;
  const Options& options_;
  const std::stop_token& cancellation_;
  std::vector<std::string> used_rules_;
};

}  // namespace

void add_fix(const model::System& system, const model::Assertion& assertion, const Adviser& adviser, Options options,
             const std::stop_token& cancellation, Outcome& alarm) {
  const Witness& witness = alarm.witness;
  const bool is_crash = assertion.failure == model::Assertion::Failure::NullDereference ||
                        assertion.failure == model::Assertion::Failure::CallThrows;
  if (!is_crash || assertion.location.line <= 0 || witness.history.messages.empty() ||
      !is_written(system.model(), system.model().procedures[assertion.point.method]))
    return;
  const Fault fault{system, assertion, witness.history, *witness.facts, adviser};
  std::vector<Repair> repairs = list_repairs(fault);
  options.budget /= static_cast<double>(std::max<std::size_t>(repairs.size(), 1));
  for (Repair& repair : repairs) {
    RepairProver prover(fault, options, cancellation);
    if (!prover.proves(repair)) continue;
    alarm.fix = std::move(repair.fix);
    std::ranges::copy(prover.used_rules(), std::back_inserter(alarm.rules));
    return;
  }
}

}  // namespace hindsight::engine
