#pragma once

// Source names for the model's parts.

#include <string>

#include "model/model.h"

namespace hindsight::model {

/// An anonymous class, or one that a compiler made for a lambda.
bool is_anonymous(const program::Class& owner);

/// Without the marks that compilers add: `val$task` is `task`.
std::string source_name(const Field& field);

/// Which names of locals count: those that a person wrote, or all that the compiler recorded.
enum class Locals { Written, Recorded };

/// A local's name, or else the field or call that the register was read from, such as `clock` or `getActivity()`.
std::string source_name(const Model& model, MethodId method, Register holder, Locals locals = Locals::Written);

/// `Ticker` for `demo.Ticker`. An anonymous class or lambda goes by what it extends or implements.
std::string short_name(const Model& model, Symbol type);

/// Such as `Ticker.onStop`.
std::string short_name(const Model& model, MethodId method);

/// What a variable of the type would be called: `ticker`, `onClickListener`.
std::string variable_name(const Model& model, Symbol type);

}  // namespace hindsight::model
