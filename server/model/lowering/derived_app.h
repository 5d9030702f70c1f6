#pragma once

#include <memory>
#include <utility>

#include "program/app.h"

namespace hindsight::model {

/// An app that starts without classes, and shares the symbols and resources of another.
struct DerivedApp {
  explicit DerivedApp(std::shared_ptr<const program::App> original) : base(std::move(original)) {}

  std::shared_ptr<const program::App> base;
  program::App app{program::Program(&base->program), base->manifest, base->layouts, base->warnings};
};

}  // namespace hindsight::model
