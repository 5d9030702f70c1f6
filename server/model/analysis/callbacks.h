#pragma once

#include <vector>

#include "model/model.h"

namespace hindsight::model {

struct Override {
  MethodId method;
  /// None if a missing supertype, an annotation or a layout is the reason.
  Symbol declared_by;
  /// A layout names it in `android:onClick`.
  bool from_layout = false;
};

/// The app methods that the framework can call on an object of exactly this class.
std::vector<Override> callbacks_of(const Model& model, Symbol type);

/// Whether callbacks of this framework type run on the main thread, where nothing catches their exceptions.
bool crashes_on_exception(Symbol declared_by, Symbol method);

}  // namespace hindsight::model
