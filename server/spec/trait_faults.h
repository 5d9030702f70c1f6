#pragma once

// What each kind of trait asks of its messages.

#include <string>
#include <vector>

#include "spec/syntax.h"

namespace hindsight::spec {

struct TraitFault {
  Range range;
  std::string message;
};

/// `trait` is what `written` was lowered to, with all its names resolved.
std::vector<TraitFault> faults_in_trait(const syntax::Trait& written, const logic::Trait& trait);

}  // namespace hindsight::spec
