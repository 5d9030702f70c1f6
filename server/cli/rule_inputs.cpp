#include "cli/rule_inputs.h"

#include <iostream>

#include "bytecode/load.h"
#include "cli/process.h"
#include "report/wording.h"
#include "spec/parse.h"
#include "workspace/loading.h"
#include "workspace/rule_lints.h"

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
  if (loaded.fault_in_disabled) throw InputError(*loaded.fault_in_disabled);
}

void warn(const spec::Diagnostic& warning, std::string_view text) {
  std::cerr << report::printable_lines(spec::render(warning, text)) + '\n';
}

spec::Typos warn_of_typos(const spec::Analysis& analysis, const spec::Catalog& catalog,
                          const workspace::LoadedApp& app) {
  spec::ParseCache cache;
  spec::Typos typos = workspace::find_typos(analysis, catalog, nullptr, cache);
  // Modelling the app takes time, and can only clear a doubt.
  if (!typos.warnings.empty() && workspace::has_app_code(app))
    typos = workspace::find_typos(
        analysis, catalog, workspace::build_model(app, workspace::conventions_for({}, analysis.loaded.rules)).get(),
        cache);
  for (const spec::Diagnostic& typo : typos.warnings) warn(typo, analysis.find(typo.file)->syntax->text);
  return typos;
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
