#pragma once

#include "logic/trait_matcher.h"
#include "program/boundary.h"
#include "spec/catalog.h"

namespace hindsight::spec {

/// What the catalog knows of the classes outside the boundary. Both must outlive the result.
logic::Declarations declarations_in(const Catalog& catalog, const program::Boundary& boundary);

}  // namespace hindsight::spec
