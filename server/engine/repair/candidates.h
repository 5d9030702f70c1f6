#pragma once

// The usual repairs, as far as they fit an alarm. Each list has the most promising first, and none is proved yet.

#include <string>
#include <vector>

#include "engine/ranking/advice.h"
#include "engine/repair/patch.h"
#include "engine/replay/run_facts.h"

namespace hindsight::engine {

/// The alarm that is to be repaired.
struct Fault {
  const model::System& system;
  const model::Assertion& assertion;
  const logic::History& history;
  const RunFacts& facts;
  const Adviser& adviser;

  const model::Model& model() const { return system.model(); }
  /// The rules no longer allow the failure at the end of this variant of the history.
  bool is_excluded_in(const logic::History& variant) const;
  /// The type is one of those of the rule's variable.
  bool fits(Symbol type, const logic::Rule& rule, const logic::Argument& variable) const;
};

/// Give the work an `owner` that ends sooner.
std::vector<Repair> change_owners(const Fault& fault);
/// Make a `cancellation` in a `teardown` callback.
std::vector<Repair> cancel_work(const Fault& fault);
/// Return early if the field is null, or else if a `guard` fails.
std::vector<Repair> add_guards(const Fault& fault);

}  // namespace hindsight::engine
