#pragma once

#include <filesystem>
#include <vector>

#include "logic/rule.h"
#include "report/report.h"
#include "workspace/configuration.h"
#include "workspace/loading.h"

namespace hindsight::report {

/// The folder that `Report::sources` start from: the top of the repository that holds the sources, or else the project.
std::filesystem::path base_of(const workspace::Configuration& configuration);

/// Joins results with what is known around them: the paths of source files, and the rules' doc comments.
Report compose(std::vector<workspace::Result> results, const workspace::Configuration& configuration,
               const workspace::LoadedApp& loaded, const logic::Specification& rules);

}  // namespace hindsight::report
