#pragma once

#include "model/model.h"

namespace hindsight::model {

/// The `may run` trait has the call construct a class that `is named`, and the call's layout names none.
bool is_ruled_out_by_layout(const Model& model, Vocabulary& vocabulary, const Call& call, const logic::Trait& trait);

}  // namespace hindsight::model
