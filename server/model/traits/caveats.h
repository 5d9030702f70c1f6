#pragma once

#include <vector>

#include "logic/trait.h"
#include "model/model.h"

namespace hindsight::model {

class System;
class TraitIndex;

/// The traits whose documentation names an exception to them, by the calls and entries that they speak of.
class Caveats {
 public:
  using Traits = std::vector<const logic::Trait*>;

  /// The system has its entries already.
  Caveats(const System& system, TraitIndex& traits);

  const Traits& of(CallId call) const { return listed_under(of_calls_, call); }
  /// Also those that bind its receiver to a thread.
  const Traits& of(EntryId entry) const { return listed_under(of_entries_, entry); }

 private:
  std::unordered_map<CallId, Traits> of_calls_;
  std::unordered_map<EntryId, Traits> of_entries_;
};

}  // namespace hindsight::model
