#pragma once

// How the source of a class spells what a repair adds to it.

#include <string>

#include "model/model.h"

namespace hindsight::engine {

bool is_kotlin(const program::Class& owner);

/// `isAdded()` in Java. In Kotlin `isAdded`, and `lifecycle` for `getLifecycle`.
std::string spell_getter(const std::string& method, const program::Class& where);

/// Kotlin's `lateinit`, which cannot be compared with null.
bool is_lateinit(const model::Model& model, logic::FieldId field);

/// The condition that the field is null, or that it is not.
std::string spell_null_test(const model::Model& model, logic::FieldId field, bool is_null);

}  // namespace hindsight::engine
