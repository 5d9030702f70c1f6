#pragma once

#include "model/analysis/mentions.h"

namespace hindsight::model {

/// See `Model::foreign_types`. `built` has the classes whose constructors the framework calls.
TypeSet find_foreign_types(const Model& model, const Mentions& mentions, const TypeSet& built);

}  // namespace hindsight::model
