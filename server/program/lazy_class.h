#pragma once

// Kotlin's `val x by lazy { ... }` keeps a `kotlin.Lazy` in a field. Were that the library's, the initialiser would be
// a callback that can come at any time. So the reader adds a class for each such field, which does the same as app
// code, and the model makes it in place of the library's.

#include <string>
#include <string_view>

#include "program/program.h"

namespace hindsight::program {

inline constexpr std::string_view kLazyInitialiserType = "kotlin.jvm.functions.Function0";

/// The class for a field of `holder`. No compiler makes such a name.
inline Symbol lazy_class_name(Symbol holder, Symbol field, const Program& program) {
  return program.symbol(holder.str() + "$$Lazy#" + field.str());
}

/// The class has no constructor: whoever makes one stores the function here.
inline FieldRef lazy_initialiser_field(Symbol lazy_class, const Program& program) {
  return {lazy_class, program.symbol("initializer"), program.symbol(kLazyInitialiserType)};
}

}  // namespace hindsight::program
