#pragma once

// The ways in which something that lasts as long as the process may refer to something that does not.

#include <vector>

#include "model/model.h"

namespace hindsight::model {

struct Link {
  enum class Kind {
    Field,         ///< A static one if it comes first.
    Registration,  ///< It comes first: a call that `is registering` was given the object.
    Element,       ///< A call that `is storing` put the object into the one before.
  };

  Kind kind = Kind::Field;
  /// The write or the call.
  Point point;
  /// Of the object that it leads to.
  Symbol type;
};

struct ReferenceChain {
  std::vector<Link> links;
  /// What asks whether the last object is obsolete.
  Conventions::Obsolescence test;
};

/// By points-to sets: the shortest chain from each static field and registration to each last link.
std::vector<ReferenceChain> find_reference_chains(const Model& model);

}  // namespace hindsight::model
