#pragma once

// Spells out Kotlin's coroutines as ordinary classes and callbacks, so that the rest of the analysis needs no notion
// of them. `docs/kotlin.md` describes the result.

#include <memory>
#include <unordered_map>

#include "logic/rule.h"
#include "model/lowering/rewriter.h"
#include "program/app.h"
#include "program/boundary.h"

namespace hindsight::model {

/// The code that stands for some methods of the app. Its origins are those of the methods' own bodies.
using LoweredCode = std::unordered_map<const program::Method*, Code>;

struct LoweredApp {
  std::shared_ptr<const program::App> app;
  LoweredCode code;
};

/// The app with the classes that its coroutines need, or the app itself if it has none. The result can be lowered
/// again.
LoweredApp lower_coroutines(std::shared_ptr<const program::App> app, const program::Boundary& boundary,
                            const logic::Conventions& conventions);

}  // namespace hindsight::model
