#pragma once

#include <optional>
#include <unordered_map>

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// Spells out `state == Idle`, where `Idle` is one of the app's Kotlin `object`s: as a test of identity for the classes
/// that are known to inherit `equals`, and as a call of it for the others.
class ObjectEqualityLowering {
 public:
  explicit ObjectEqualityLowering(const AppClasses& classes) : classes_(classes) {}

  /// The code has split registers. Empty if it has no such test.
  std::optional<Code> lower(const Code& code);

 private:
  /// The final classes that share an app supertype with this one, and compare by identity.
  const std::vector<Symbol>& plain_relatives(Symbol type);
  bool compares_by_identity(const program::Class& candidate) const;
  void emit_test(const program::Invoke& call, const std::vector<Symbol>& plain, Rewriter& out) const;

  const AppClasses& classes_;
  std::unordered_map<Symbol, std::vector<Symbol>> relatives_;
};

}  // namespace hindsight::model
