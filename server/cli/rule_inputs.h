#pragma once

// Rule files, and the app that they speak of, as several commands read them.

#include <filesystem>
#include <vector>

#include "cli/project_options.h"
#include "spec/typos.h"
#include "workspace/loading.h"

namespace hindsight::cli {

/// The rule files at or under the paths. Throws `InputError` if a folder has none.
std::vector<std::filesystem::path> find_rule_files(const std::vector<std::filesystem::path>& paths);

/// Prints their errors and warnings to standard error. Throws `InputError` if there is an error, or if a rule to
/// switch off is unknown.
void require_valid_rules(const spec::Loaded& loaded);

/// Prints to standard error.
void warn(const spec::Diagnostic& warning, std::string_view text);

spec::Typos warn_of_typos(const spec::Analysis& analysis, const spec::Catalog& catalog,
                          const workspace::LoadedApp& app);

/// The app, or the framework alone if there is none. These commands can do without an app, so one that cannot be read
/// is an `InputError` only if the command line named it.
workspace::LoadedApp load_app_if_any(const ProjectOptions& options, const workspace::Configuration& configuration);

}  // namespace hindsight::cli
