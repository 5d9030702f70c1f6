#pragma once

// The findings that a team has put off. Any JSON report serves as a baseline.

#include <filesystem>
#include <string>

#include "report/report.h"

namespace hindsight::report {

/// Marks the findings that `baseline` already had, by fingerprint. An alarm there accepts an alarm or an unknown here;
/// an unknown there accepts only an unknown, since a failure that has now been shown is news.
void apply_baseline(Report& report, const Report& baseline);

/// Warns of the baseline's findings that a whole run no longer has: they could come back unseen.
void warn_of_stale_baseline(Report& report, const Report& baseline);

/// A JSON report with only a few lines for each finding that is not suppressed. They are sorted, and hold no line
/// number or time, so that a diff shows only the findings that came and went.
std::string to_baseline(const Report& report);

/// Whether `to_baseline` wrote the file.
bool is_short_baseline(const std::filesystem::path& file);

}  // namespace hindsight::report
