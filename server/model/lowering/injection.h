#pragma once

// Dagger and Hilt set a class's annotated fields through generated code that a library finds. Where the class itself
// shows when that happens, the assignments are written out, so that a use that comes too early is found.

#include <optional>

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// Dagger generated the class, to set the injected fields of another.
bool is_members_injector(const program::Class& candidate);

/// After a call that injects `this`, each injected field that is still null gets an object. Empty if there is no such
/// call.
std::optional<Code> lower_injection(const Code& code, const program::Class& owner, const program::Method& method,
                                    const AppClasses& classes);

}  // namespace hindsight::model
