#pragma once

// Finds the frames of a stack trace in the model. The trace may come from another compiler than the app's files did, as
// when class files stand in for an APK, and compilers name lambdas as they please.

#include <span>
#include <string>
#include <vector>

#include "model/model.h"
#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

struct PlacedFrame {
  /// Those that it may be. None if this build lacks it.
  std::vector<model::MethodId> methods;
  /// The frame's line if they have code on it, and otherwise 0.
  int line = 0;

  bool has(const model::Model& model, model::Point point) const;
};

/// It is of the app's packages, and not of code that a compiler made only to pass a call on.
bool is_app_frame(const model::Model& model, const StackFrame& frame);

/// The one to explain: of the first exception with a frame of the app, the deepest cause that has one. Null if none
/// has.
const Throwable* find_app_exception(const model::Model& model, const StackTrace& trace);

PlacedFrame place_frame(const model::Model& model, const StackFrame& frame);

/// The calls that `frames` show, from the first, which is the app's, out to the start of its callback.
std::vector<model::Arrival> arrivals_of(const model::Model& model, std::span<const StackFrame> frames);

/// A name of the method that stays when lambdas and anonymous classes are renumbered.
std::string stable_name(const model::Model& model, model::MethodId method);

}  // namespace hindsight::workspace
