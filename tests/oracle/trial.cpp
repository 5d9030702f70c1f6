#include "oracle/trial.h"

#include <algorithm>
#include <exception>
#include <map>

#include "logic/printing.h"
#include "oracle/lowering.h"
#include "spec/conventions.h"

namespace hindsight::oracle {
namespace {

void find_probes(const Block& block, std::vector<int>& lines) {
  for (const Statement& statement : block) {
    if (statement.probed) lines.push_back(statement.line);
    find_probes(statement.body, lines);
    find_probes(statement.otherwise, lines);
  }
}

std::vector<int> probed_lines(const Sample& sample) {
  std::vector<int> lines;
  for (const auto& methods : sample.code) {
    for (const Block& body : methods) find_probes(body, lines);
  }
  return lines;
}

Failure failure_of(const model::Assertion& assertion) {
  using enum model::Assertion::Failure;
  const int line = assertion.location.line;
  if (assertion.failure == NullDereference) return {line, Failure::Kind::NullDereference};
  return {line, assertion.failure == AssertFails ? Failure::Kind::Assertion : Failure::Kind::CallThrows};
}

/// Those of the default checks, and the probed dereferences.
std::map<Failure, model::Assertion> assertions_of(const model::System& system, const std::vector<int>& probes) {
  std::map<Failure, model::Assertion> assertions;
  const auto add = [&](const model::CheckSelection& selection) {
    for (const model::Assertion& found : model::find_assertions(system, selection))
      assertions.emplace(failure_of(found), found);
  };
  add({});
  for (const int line : probes) add({.at = {{kSourceFile, line}}});
  return assertions;
}

std::string describe(const logic::History& history) {
  std::string text;
  for (const logic::Message& message : history.messages) {
    text += "\n  " + std::string(message.depth, ' ') + std::string(logic::keyword(message.kind)) + ' ' +
            logic::to_text(message, history);
    if (message.thread != 0) text += "  // thread " + std::to_string(message.thread);
  }
  return text;
}

Judgement judge(const Sample& sample, const Exploration& exploration, Failure failure, const engine::Outcome& outcome) {
  if (outcome.verdict == engine::Verdict::Unknown) return {Finding::Unknown, failure, outcome.reason};
  if (outcome.verdict == engine::Verdict::Refuted) {
    if (exploration.failures.contains(failure)) return {Finding::FalseProof, failure};
    return {outcome.certified.value_or(true) ? Finding::Refuted : Finding::Uncertified, failure};
  }
  const logic::History& history = outcome.witness.history;
  const auto is_beyond_bounds = [](const logic::Message& message) { return message.thread >= kThreads; };
  if (!outcome.replayed || std::ranges::any_of(history.messages, is_beyond_bounds))
    return {Finding::UnreplayedAlarm, failure, describe(history)};
  return {accepts(sample, history, failure) ? Finding::ReplayedAlarm : Finding::RejectedWitness, failure,
          describe(history)};
}

std::shared_ptr<const model::System> system_of(const Sample& sample) {
  return model::build_system(model::build_model(lower_app(sample), {{{kAppPackage}}}, spec::platform_conventions()),
                             std::make_shared<const logic::Specification>(lower_rules(sample)));
}

void judge_all(const Sample& sample, const engine::Options& options, Trial& trial) {
  const auto system = system_of(sample);
  const std::vector<int> probes = probed_lines(sample);
  const auto assertions = assertions_of(*system, probes);
  for (const auto& [failure, assertion] : assertions) {
    trial.judgements.push_back(judge(sample, trial.exploration, failure, engine::verify(system, assertion, options)));
  }
  // Silence about a line that was asked about would be a false proof by omission.
  for (const Failure failure : trial.exploration.failures) {
    const bool was_asked =
        failure.kind != Failure::Kind::NullDereference || std::ranges::count(probes, failure.line) > 0;
    if (was_asked && !assertions.contains(failure)) trial.judgements.push_back({Finding::MissingAssertion, failure});
  }
}

}  // namespace

Trial run_trial(const Sample& sample, const engine::Options& options, std::size_t turns) {
  Trial trial{.exploration = explore(sample, turns)};
  try {
    judge_all(sample, options, trial);
  } catch (const std::exception& error) {
    trial.judgements.push_back({Finding::Exception, {}, error.what()});
  }
  return trial;
}

Trial look_for_false_proof(const Sample& sample, const engine::Options& options, std::size_t turns) {
  Trial trial{.exploration = explore(sample, turns)};
  if (trial.exploration.failures.empty()) return trial;
  const auto system = system_of(sample);
  for (const auto& [failure, assertion] : assertions_of(*system, probed_lines(sample))) {
    if (trial.exploration.failures.contains(failure) &&
        engine::verify(system, assertion, options).verdict == engine::Verdict::Refuted)
      trial.judgements.push_back({Finding::FalseProof, failure});
  }
  return trial;
}

}  // namespace hindsight::oracle
