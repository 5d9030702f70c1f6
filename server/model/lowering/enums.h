#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// The ghost field in which a constant of an app enum keeps its ordinal.
inline constexpr const char* kOrdinalField = "<ordinal>";

/// Makes the app's enums transparent: `ordinal()` reads a field, `equals` compares identity, and the look-up table
/// that a compiler builds for a `switch` becomes a switch on the ordinal. For a library's enum, whose ordinals are
/// not known, it becomes comparisons with the constants.
class EnumLowering {
 public:
  explicit EnumLowering(const AppClasses& classes) : classes_(classes) {}

  /// The code has split registers. Empty if it does none of this.
  std::optional<Code> lower(const Code& code, const program::Class& owner);

 private:
  /// The case number of each constant that has one.
  using SwitchTable = std::vector<std::pair<program::FieldRef, std::int64_t>>;
  using Ordinals = std::unordered_map<Symbol, std::int32_t>;

  bool is_app_enum(Symbol type) const;
  bool lower_call(const program::Invoke& call, const program::Class& owner, Rewriter* out) const;
  void emit_switch(const program::LoadElement& load, const SwitchTable& table, Rewriter& out);
  const SwitchTable* table_of(const program::FieldRef& field);
  std::optional<SwitchTable> read_table(const program::FieldRef& field);
  const Ordinals& ordinals_of(Symbol type);
  std::optional<Code> initialiser_of(Symbol type) const;

  const AppClasses& classes_;
  std::map<std::string, std::optional<SwitchTable>> tables_;
  std::unordered_map<Symbol, Ordinals> ordinals_;
};

}  // namespace hindsight::model
