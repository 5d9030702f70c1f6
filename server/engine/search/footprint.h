#pragma once

// What the searches for one question have read of the model, noted as they read it. Other code matters to them only by
// the effects that they have asked about.

#include <set>
#include <vector>

#include "logic/cube.h"

namespace hindsight::engine {

struct Footprint {
  struct Objects {
    BitSet sites;
    logic::TypeId foreign;
  };

  /// The methods in which a step was taken, and those that a forward run executed.
  BitSet stepped;
  BitSet executed;
  /// They asked who writes these fields, makes or hands over these objects, and sends these messages.
  BitSet written;
  std::vector<Objects> allocated;
  std::vector<Objects> handed_over;
  std::set<const logic::Shape*> sent;
};

}  // namespace hindsight::engine
