#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/analysis/value_flow.h"
#include "model/system.h"

namespace hindsight::model {

/// Tells for each register which checks apply to a dereference of it, by where its value can come from.
class NullSources {
 public:
  struct Source {
    std::string check;
    /// The field or call, as the source names it.
    std::string subject;
    RuleId rule;
    /// None for the result of a call.
    FieldId field;
  };

  explicit NullSources(const System& system);

  /// The most telling comes first.
  std::vector<Source> of(MethodId method, Register holder) const;
  /// Whether the dereference is checked if no check is asked for by name. Of the fields that are never set to null,
  /// that takes one whose first value depends on the order of callbacks.
  bool is_checked_by_default(const Source& source, Point dereference) const;

 private:
  /// Values that start at some places, and where they get to.
  struct Spread {
    std::vector<ValueFlow::Place> seeds;
    std::vector<Source> sources;
    std::vector<std::uint32_t> nearest;
  };

  std::vector<bool> nulled_fields() const;
  Spread& spread_of_unset(const Field& field);

  const Model& model_;
  const ValueFlow& flow_;
  Spread null_fields_;
  Spread null_results_;
  Spread screen_fields_;
  Spread late_properties_;
  Spread other_fields_;
};

}  // namespace hindsight::model
