#pragma once

#include "model/system.h"

namespace hindsight::model {

/// The exception with which the assertion fails.
TypeId failure_type(const System& system, const Assertion& assertion);

/// A type that the failure has in any caller. A static initialiser on the way would turn it into an `Error`.
TypeId escaping_type(const System& system, const Assertion& assertion);

/// See `Model::recovering_calls`.
void find_recovering_calls(Model& model);

/// Whether an exception of this type, thrown at the point, is certain to be caught in the same method and not thrown
/// on.
bool is_swallowed(const System& system, Point point, TypeId exception);

}  // namespace hindsight::model
