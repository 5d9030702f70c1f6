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

/// What a variable of the type would be called: `ticker`, `dnsFragment`, `onClickListener`.
std::string variable_name(const Model& model, Symbol type);

/// The type in plain words: `click listener`, `async task`.
std::string noun_for(const Model& model, Symbol type);

/// `Ticker.onStop`, or for the code of an anonymous class or a lambda, `the second click listener in Feed.onCreate`.
/// It stays the same when lines move.
std::string describe(const Model& model, MethodId method);

/// The method with the source code that a callback runs: itself, unless it is a bridge or that of a lambda's class.
MethodId written_code_of(const Model& model, MethodId callback);

/// `R.id.refresh`, if the app's `R` classes have the number. Otherwise empty.
std::string resource_name(const Model& model, std::int64_t number);

}  // namespace hindsight::model
