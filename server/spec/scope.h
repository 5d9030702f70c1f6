#pragma once

// The names that a file can use: its imports, its type aliases and `let`s, and the latter two of the files that it
// uses.

#include <string>
#include <vector>

#include "spec/analysis.h"

namespace hindsight::spec {

/// Fills the unit's scope, resolves its aliases, and adds an empty definition for each of its `let`s.
void declare_names(Unit& unit);

bool is_primitive_type(const std::string& name);

/// The types that a name stands for; none if it is unknown.
logic::TypeNames lookup_type(const Scope& scope, const std::string& name);

/// Looks up each member of a union, and records its mention. Empty, with an error reported, if one is unknown.
logic::TypeNames resolve_types(Unit& unit, const std::vector<syntax::Name>& members);

/// Reports the name if two used files declare it.
bool is_ambiguous(Unit& unit, const syntax::Name& name, const Binding& binding);

std::vector<std::string> names_in(const std::map<std::string, Binding>& bindings);

/// Whether the name is spelled as Java's classes are.
inline bool is_capitalised(std::string_view name) { return !name.empty() && name[0] >= 'A' && name[0] <= 'Z'; }

inline bool is_named_as_callback(std::string_view method) {
  return method.starts_with("on") && is_capitalised(method.substr(2));
}

}  // namespace hindsight::spec
