#pragma once

#include <vector>

#include "model/model.h"

namespace hindsight::model {

struct Override {
  MethodId method;
  /// None if a missing supertype, an annotation or a layout is the reason.
  Symbol declared_by;
  /// If a layout names it, the name by which rules know it.
  Symbol alias;
};

/// The app methods that the framework can call on an object of exactly this class.
std::vector<Override> callbacks_of(const Model& model, Symbol type);

}  // namespace hindsight::model
