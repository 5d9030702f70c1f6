#pragma once

// What is known of the library methods that take functions.

#include <string_view>

#include "model/lowering/app_classes.h"

namespace hindsight::model {

/// An interface with one method, whose parameters are all erased to `Object`.
struct FunctionType {
  std::string_view name;
  std::string_view method;
  std::size_t parameters;
  std::string_view result;
};

/// Null for any other type.
const FunctionType* function_type(Symbol type);

enum class Eagerness : std::uint8_t {
  None,
  Now,      ///< It calls its functions before it returns, and keeps none: `list.forEach`, `stream.collect`.
  Carried,  ///< They go into its result, for whatever takes that to call: `stream.map`, `Comparator.comparing`.
};

Eagerness eagerness_of(const program::MethodRef& method, const AppClasses& classes);

/// A value of the type can hold functions that are yet to be called.
bool carries_functions(Symbol type);

}  // namespace hindsight::model
