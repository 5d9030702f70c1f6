#pragma once

// Whether a verdict outlives a change. It must do so only if a search from scratch would reach the same one.

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "workspace/live/snapshot.h"

namespace hindsight::workspace::live {

/// Carries verdicts over into one snapshot, which must outlive it. It belongs to one thread.
class Reuse {
 public:
  explicit Reuse(const Snapshot& now) : now_(now) {}

  /// What `search` says of `assertion` of the snapshot, if it still stands. The revision is left unset.
  std::optional<Finding> carry_over(const std::shared_ptr<const Search>& search, const model::Assertion& assertion);

 private:
  /// From the rules of some search to those of the snapshot.
  struct Change {
    /// Today's name for each rule whose meaning is still there.
    std::map<std::string, std::string> survivors;
    /// The rules whose meaning is new.
    logic::Specification added;
  };

  const Change& change_from(const std::shared_ptr<const Rules>& before);
  bool asks_the_same(const Search& search, const model::Assertion& assertion) const;
  bool evidence_stands(const Search& search, const Change& change) const;
  bool admits(const logic::History& history, const Rules& before, const Change& change) const;
  static std::shared_ptr<const engine::Outcome> translate(const std::shared_ptr<const Search>& search,
                                                          const Change& change);

  const Snapshot& now_;
  std::map<std::shared_ptr<const Rules>, Change> changes_;
};

/// Equal for the same question about one build, whatever the rule that asks it is called.
std::uint64_t question_of(const model::Assertion& assertion, const Rules& rules);

}  // namespace hindsight::workspace::live
