#pragma once

#include "model/model.h"

namespace hindsight::model {

/// Clears `Field::initialised` where the class's initialiser leaves the field alone, so that no cube asks for its flag.
void forget_idle_initialisers(Model& model);

}  // namespace hindsight::model
