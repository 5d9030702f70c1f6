#include "cli/rule_inputs.h"

#include <iostream>

#include "bytecode/load.h"
#include "cli/process.h"
#include "report/wording.h"

namespace hindsight::cli {

std::vector<std::filesystem::path> find_rule_files(const std::vector<std::filesystem::path>& paths) {
  std::vector<std::filesystem::path> all;
  for (const std::filesystem::path& path : paths) {
    const std::vector<std::filesystem::path> files = spec::list_rule_files(path);
    if (files.empty()) throw InputError(path.string() + ": this folder holds no .cbcftl file");
    all.insert(all.end(), files.begin(), files.end());
  }
  return all;
}

void require_valid_rules(const spec::Loaded& loaded) {
  for (const spec::Diagnostic& diagnostic : loaded.diagnostics) {
    std::cerr << report::printable_lines(spec::render(diagnostic, loaded)) + '\n';
  }
  if (loaded.has_errors()) throw InputError("the rules have errors, so nothing was checked");
}

workspace::LoadedApp load_app_if_any(const ProjectOptions& options, const workspace::Configuration& configuration) {
  try {
    if (!configuration.app.empty()) return workspace::load_app(configuration);
  } catch (const InputError& error) {
    if (!options.given.app.empty()) throw;
    say(std::string("going on without the app: ") + error.what());
  }
  return {bytecode::load({.framework = configuration.framework})};
}

}  // namespace hindsight::cli
