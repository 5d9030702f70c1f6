#pragma once

#include "model/model.h"

namespace hindsight::model {

/// Decides which app objects come into being without a `new` in app code.
///
/// Those that the framework makes through a constructor (components, fragments, views and the like) get a
/// construction procedure. The rest (deserialised objects, proxies, clones) are foreign: see `Model::foreign_types`.
void add_framework_creations(Model& model);

/// The procedure is the construction of a view or a fragment.
bool is_inflation(const Model& model, MethodId method);

}  // namespace hindsight::model
