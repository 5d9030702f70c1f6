#pragma once

// Verifies a sample, and holds each verdict against the interpreter.

#include <optional>
#include <string>
#include <vector>

#include "engine/verify.h"
#include "oracle/explorer.h"

namespace hindsight::oracle {

/// The first five are faults of the verifier.
enum class Finding {
  FalseProof,
  RejectedWitness,
  MissingAssertion,
  Uncertified,
  Exception,
  Unknown,
  UnreplayedAlarm,
  ReplayedAlarm,
  Refuted,
};
inline constexpr std::array kFindingNames{"false-proof",      "rejected-witness", "missing-assertion",
                                          "uncertified",      "exception",        "unknown",
                                          "unreplayed-alarm", "replayed-alarm",   "refuted"};
constexpr bool is_fault(Finding finding) { return finding < Finding::Unknown; }

struct Judgement {
  Finding finding;
  Failure failure;
  /// The witness, the reason for `unknown`, or the exception's message.
  std::string detail;
};

struct Trial {
  /// One for each assertion.
  std::vector<Judgement> judgements;
  Exploration exploration;
};

Trial run_trial(const Sample& sample, const engine::Options& options, std::size_t turns);

/// Verifies only the assertions that the interpreter made fail, and judges only those that are refuted.
Trial look_for_false_proof(const Sample& sample, const engine::Options& options, std::size_t turns);

}  // namespace hindsight::oracle
