#pragma once

// The conditions on a formula that only show once its `let`s are expanded. Each function says what is wrong, if
// anything.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "logic/rule.h"
#include "spec/analysis.h"

namespace hindsight::spec {

/// Whether the formula may stand under a `forall` of these variables, so that the logic stays decidable.
std::optional<std::string> fault_under_forall(const logic::Formula& formula,
                                              const std::vector<logic::RuleVariableId>& universal);

/// Whether the formula is small enough for the search.
std::optional<std::string> fault_in_size(const logic::Formula& formula);

/// Whether the rule restricts what only the app decides, and so hides real executions.
std::optional<std::string> fault_in_target(const logic::Rule& rule);

std::size_t count_parts(const logic::Formula& formula);

/// About how many bytes a copy takes.
std::size_t weigh(const logic::TypeNames& types);
std::size_t weigh(const logic::Argument& argument);
std::size_t weigh(const logic::MessagePattern& pattern);
std::size_t weigh(const Alternative& alternative);
std::size_t weigh(const logic::Rule& rule);

}  // namespace hindsight::spec
