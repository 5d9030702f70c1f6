#pragma once

#include <string>

#include "report/report.h"

namespace hindsight::report {

struct SarifStyle {
  /// Leaves out the findings that are suppressed or in the baseline, for a service that would show them as open.
  bool omit_accepted = false;
};

/// SARIF 2.1.0, for code-scanning services: alarms with their witnesses as code flows, unknowns, and unreachable lines,
/// the best first. Other refutations are left out, since a service shows every result as a problem.
std::string to_sarif(const Report& report, const SarifStyle& style);

}  // namespace hindsight::report
