#pragma once

// A null that the app passes on, as in `Toast.makeText(getActivity(), ...)`, fails inside the library. Few rules say
// which arguments must not be null, but such a trace does.

#include <vector>

#include "model/system.h"
#include "workspace/crash/stack_trace.h"

namespace hindsight::workspace {

/// If the trace shows a NullPointerException inside a call of the app's: for each argument that may be null there, the
/// rule that the call can throw if it is. They only make assertions, and no proof rests on them.
std::vector<logic::Rule> null_argument_rules(const model::Model& model, const StackTrace& trace);

/// The argument that the assertion is about, if one of those rules made it.
program::Register null_argument_of(const model::System& system, const model::Assertion& assertion);

}  // namespace hindsight::workspace
