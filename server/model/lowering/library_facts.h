#pragma once

#include <optional>

#include "model/conventions.h"
#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

/// The ghost field for what a box or a weak reference was made from.
inline constexpr std::string_view kContentsField = "<contents>";

/// Follows a call with what is certain of its result: what the conventions say of nulls, and of Java's own classes that
/// a box keeps its value, and a weak reference gives back its own object or null. Empty if there is no such call.
std::optional<Code> add_library_facts(const Code& code, const AppClasses& classes, const Conventions& conventions);

/// The access only states such a fact, and is no dereference of the app's.
bool is_contents_access(const program::Operation& operation);

}  // namespace hindsight::model
