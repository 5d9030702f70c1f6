#pragma once

// Ties a report to the sources as they are on disk, which may have been edited since the app was built.

#include <optional>
#include <string>

#include "logic/rule.h"
#include "report/report.h"
#include "workspace/aligned_sources.h"

namespace hindsight::report {

/// Moves every place to the line on which its code now stands, and gives findings their excerpts and suppressions.
void tie_to_sources(Report& report, workspace::AlignedSources& sources, const workspace::Configuration& configuration);

/// Warns of each suppression that accepts nothing. `is_whole` is as in `workspace::Run`.
void warn_of_idle_suppressions(Report& report, const workspace::AlignedSources& sources,
                               const workspace::Configuration& configuration, const logic::Specification& rules,
                               bool is_whole);

/// Marks the report as incomplete if a source has other code than the app: forgetting to rebuild must not pass a crash
/// that has just been written. Returns a reminder to rebuild, which is of the moment and so no part of the report.
/// A date alone counts only for an app that was built here.
std::optional<std::string> check_for_changed_sources(Report& report, workspace::AlignedSources& sources,
                                                     const workspace::Configuration& configuration, bool is_built_here);

}  // namespace hindsight::report
