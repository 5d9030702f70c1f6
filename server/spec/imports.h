#pragma once

#include <set>
#include <string>
#include <vector>

#include "spec/analysis.h"
#include "spec/syntax.h"

namespace hindsight::spec {

/// The insertions that import the types, each at its alphabetical place among the file's imports.
std::vector<Edit> add_imports(const syntax::File& file, const std::set<std::string>& types);

/// For a diagnostic of `unit` on a name that it does not know: a `use` of each of the `others` that declares the name.
std::vector<Fix> use_fixes(const Unit& unit, const Diagnostic& diagnostic, const std::vector<const Unit*>& others);

}  // namespace hindsight::spec
