#pragma once

// What constructors do to their object before any other code can see it.

#include "model/model.h"

namespace hindsight::model {

/// The instruction is a constructor's, and writes a field of its object or calls another constructor on it.
bool is_on_constructed(const Model& model, Point point);
/// The instruction lets other code have the object under construction, other than its superclass's constructor.
bool publishes(const program::Operation& operation, Register object);

/// Fills in `Field::may_be_unset`.
void find_unset_fields(Model& model);

}  // namespace hindsight::model
