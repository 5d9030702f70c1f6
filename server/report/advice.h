#pragma once

#include <string>

#include "report/report.h"

namespace hindsight::report {

/// How failures of a check are usually fixed. For a rule, that is the `Fix:` of its doc comment, and may be empty.
std::string advise_fix(const Report& report, const std::string& check);

}  // namespace hindsight::report
