#pragma once

// Trying out rules that would exclude a witness, before any is offered to the user.

#include <stop_token>
#include <vector>

#include "spec/analysis.h"
#include "spec/candidates.h"
#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

struct Suggestion {
  spec::Candidate candidate;
  /// With it the assertion is refuted. Otherwise it has another witness.
  bool completes_proof = false;
};

/// A few rules that exclude `witness`, are plausible in the light of `known` (see `spec/plausibility.h`), and are shown
/// to leave the line of `assertion`, one of the snapshot's, reachable. Those that complete the proof come first. It
/// verifies the assertion under each, so it can take many seconds.
std::vector<Suggestion> try_candidates(const Snapshot& snapshot, const model::Assertion& assertion,
                                       const logic::History& witness, const spec::Analysis& known,
                                       const std::stop_token& cancellation);

}  // namespace hindsight::workspace::live
