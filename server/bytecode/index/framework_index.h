#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "program/program.h"

namespace hindsight::bytecode {

/// The `Program::Library` of the embedded index of Android, `java.*` and AndroidX types, which has no start-up cost.
///
/// A class has its supertypes, its `Interface` and `Final` flags and a method for each overload, but no fields.
/// A method is `Public` and perhaps `Static`. Its signature has the right number of parameters, and no more than that.
std::optional<program::Class> find_in_framework_index(Symbol name, const program::Program& program);

/// The types that declare a method of this name.
std::vector<std::string_view> framework_index_declarers(std::string_view method);

/// The name of every type in the index, sorted.
std::vector<std::string_view> framework_index_names();

}  // namespace hindsight::bytecode
