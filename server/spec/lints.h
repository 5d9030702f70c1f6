#pragma once

// Warnings that need more than a file's own text. Each function looks at one file.

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "spec/analysis.h"
#include "spec/app_names.h"
#include "spec/catalog.h"
#include "support/deadline.h"

namespace hindsight::spec {

/// Some call or callback of the app may match a pattern of the rule.
using IsInApp = std::function<bool(const logic::MessagePattern&, const logic::Rule&)>;

/// Types and methods that do not exist, and wrong numbers of arguments. It is silent about libraries that the catalog
/// does not hold, and stops at the deadline.
std::vector<Diagnostic> lint_names(const Unit& unit, const Catalog& catalog, const Deadline& deadline = {});

/// That lint for one mention of a type.
std::optional<Diagnostic> lint_type(const Unit& unit, const Mention& mention, const Catalog& catalog);

/// That lint for one message of `unit`, with a receiver of `types`.
std::optional<Diagnostic> lint_method(const Unit& unit, const WrittenMessage& message, logic::TypeNames types,
                                      const Catalog& catalog);

/// A `not since` in a callback's rule that has what ends something on its right, and what begins it on its left.
std::vector<Diagnostic> lint_swapped_sides(const Unit& unit);

/// `cb` for a method that is only known to be called by the app, and `ci` for one that is only known as a callback.
/// The catalog, the app and the bundled rules of `cache` are the evidence.
std::vector<Diagnostic> lint_kinds(const Unit& unit, const Catalog& catalog, const IsInApp& is_in_app,
                                   ParseCache& cache);

/// Keeps the first of those with one range and one text. The rules of one declaration share theirs.
void remove_repeats(std::vector<Diagnostic>& diagnostics);

/// Formulas that never hold, and rules that make their callback impossible or that the other `rules` imply.
/// Whatever Z3 has not shown by the deadline goes unreported. A rule that is `replacing` a bundled one has an effect
/// however little it says.
std::vector<Diagnostic> lint_logic(const Unit& unit, const logic::Specification& rules, const Catalog& catalog,
                                   const Deadline& deadline, const std::set<std::string>& replacing = {});

/// The file's own diagnostics, with an import among the fixes for each type that it uses without one.
std::vector<Diagnostic> with_import_fixes(const Unit& unit, const Catalog& catalog, const AppNames& app = {});

}  // namespace hindsight::spec
