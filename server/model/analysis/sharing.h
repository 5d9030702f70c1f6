#pragma once

#include "model/model.h"

namespace hindsight::model {

/// Finds what two threads can both touch: fills in `Model::shared`, `Model::initialising` and `Field::is_constant`.
void find_sharing(Model& model);

}  // namespace hindsight::model
