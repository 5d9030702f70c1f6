#pragma once

#include <string>

#include "report/report.h"

namespace hindsight::report {

/// One page that needs no other file and no network: a ranked list of results, each of which opens to its witness or
/// proof. Only its filters need a script.
std::string to_html(const Report& report);

}  // namespace hindsight::report
