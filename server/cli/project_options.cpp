#include "cli/project_options.h"

#include <algorithm>

#include <fmt/format.h>

#include "cli/process.h"
#include "workspace/folders.h"
#include "workspace/project.h"

namespace hindsight::cli {
namespace {

template <class Value>
void override_with(Value& configured, const Value& given) {
  if (given != Value()) configured = given;
}

void apply_options(const ProjectOptions& options, workspace::Configuration& configuration) {
  const workspace::Configuration& given = options.given;
  const auto is_configured_app = [&] {
    return std::ranges::equal(given.app, configuration.app, {}, workspace::real_path, workspace::real_path);
  };
  // A mapping fits one build only.
  if (!given.app.empty() && !configuration.app.empty() && !is_configured_app()) configuration.mapping.reset();
  override_with(configuration.app, given.app);
  override_with(configuration.mapping, given.mapping);
  override_with(configuration.framework, given.framework);
  override_with(configuration.packages, given.packages);
  override_with(configuration.sources, given.sources);
  override_with(configuration.checks, given.checks);
  override_with(configuration.fail_on, given.fail_on);
  override_with(configuration.baseline, given.baseline);
  configuration.specs.insert(configuration.specs.end(), given.specs.begin(), given.specs.end());
  configuration.disabled.insert(configuration.disabled.end(), given.disabled.begin(), given.disabled.end());
  configuration.default_specs = configuration.default_specs && given.default_specs;
  if (options.timeout) configuration.timeout = std::chrono::duration<double>(*options.timeout);
  configuration.is_timed = configuration.is_timed || options.timeout;
  if (options.no_baseline) configuration.baseline.reset();
}

}  // namespace

workspace::Configuration configure(const ProjectOptions& options) {
  workspace::Configuration configuration =
      options.configuration_file
          ? workspace::read_configuration(*options.configuration_file)
          : workspace::configuration_of(workspace::shown_path(workspace::find_project_root(".")));
  for (const std::string& warning : configuration.warnings) say("warning: " + warning);
  apply_options(options, configuration);
  if (!workspace::is_valid_timeout(configuration.timeout)) {
    throw InputError(fmt::format("--timeout must be a number of seconds above 0 and at most {:.0f}",
                                 workspace::kLongestTimeout.count()));
  }
  for (const std::filesystem::path& root : configuration.sources) {
    if (!workspace::is_folder(root)) throw InputError(root.string() + ": no such folder of sources");
  }

  workspace::Configuration found = workspace::discover(configuration);
  const auto announce = [](const std::filesystem::path& file) { say("using " + workspace::shown_path(file).string()); };
  if (found.app != configuration.app) std::ranges::for_each(found.app, announce);
  if (!configuration.mapping && found.mapping) announce(*found.mapping);
  return found;
}

}  // namespace hindsight::cli
