#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "oracle/world.h"

namespace hindsight::oracle {

/// Evaluates rules by their definition, trying every object for each quantifier.
class Rulebook {
 public:
  explicit Rulebook(const Sample& sample);

  /// Some pattern of some rule has this method. Traits are left out.
  bool names(Method method) const { return named_[index_of(method)]; }

  bool allows(const Message& message, const World& world) const;
  /// What the `throws` rule that matches the call says, if one does.
  std::optional<bool> allows_throw(const Message& call, const World& world) const;
  /// A `ci null = ...` rule matches the message.
  bool blames_result(const Message& message, const World& world) const;

  void record(const Message& message, World& world) const;

 private:
  void note_patterns(const Formula& formula);

  const std::vector<Rule>& rules_;
  std::bitset<kMethods.size()> named_;
  /// For each event, the methods that formulas look back for.
  std::array<std::bitset<kMethods.size()>, 3> observed_;
};

}  // namespace hindsight::oracle
