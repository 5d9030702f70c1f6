#pragma once

// The monitor for a written history, whose last message may be a call that throws.

#include <set>
#include <string>
#include <vector>

#include "logic/monitor.h"
#include "spec/history_reader.h"

namespace hindsight::spec {

/// Earliest first.
std::vector<logic::Violation> find_violations(const WrittenHistory& written, const logic::Specification& rules);

/// The names of the rules whose target some message matches.
std::set<std::string> applied_rules(const WrittenHistory& written, const logic::Specification& rules);

}  // namespace hindsight::spec
