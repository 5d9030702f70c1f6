#include "cli/check.h"

#include <algorithm>
#include <chrono>

#include <fmt/format.h>

#include "cli/rule_inputs.h"
#include "report/wording.h"
#include "spec/lints.h"
#include "spec/parse.h"
#include "workspace/loading.h"
#include "workspace/rule_lints.h"

namespace hindsight::cli {

int check(const ProjectOptions& options) {
  workspace::Configuration configuration = configure(options);
  configuration.specs = find_rule_files(options.given.specs.empty() ? configuration.specs : options.given.specs);
  if (configuration.specs.empty()) throw InputError("no rules to check: name a .cbcftl file or a folder of them");
  const spec::Analysis analysis = spec::analyze(workspace::rule_sources(configuration));
  // Files that are named need not be all the project's.
  if (options.given.specs.empty() && analysis.loaded.fault_in_disabled)
    throw InputError(*analysis.loaded.fault_in_disabled);
  const workspace::LoadedApp loaded = load_app_if_any(options, configuration);
  const auto model =
      workspace::has_app_code(loaded)
          ? workspace::build_model(loaded, workspace::conventions_for(configuration, analysis.loaded.rules))
          : nullptr;
  const spec::Catalog catalog(loaded.app);
  spec::ParseCache cache;
  const spec::Typos typos = workspace::find_typos(analysis, catalog, model.get(), cache);

  std::size_t rules = 0;
  std::size_t errors = 0;
  std::size_t warnings = 0;
  for (const auto& unit : analysis.units) {
    std::vector<spec::Diagnostic> diagnostics = spec::with_import_fixes(*unit, catalog);
    if (!unit->bundled) {
      std::ranges::move(
          workspace::lint_rules(analysis, *unit, catalog, model.get(), cache, Deadline(configuration.timeout)),
          std::back_inserter(diagnostics));
      std::erase_if(diagnostics, [&](const spec::Diagnostic& lint) { return typos.covers(lint); });
      std::ranges::copy_if(typos.warnings, std::back_inserter(diagnostics),
                           [&](const spec::Diagnostic& warning) { return warning.file == unit->file; });
      rules += std::ranges::count_if(unit->definitions, &spec::Definition::is_rule);
    }
    std::ranges::stable_sort(diagnostics, {}, &spec::Diagnostic::range);
    for (const spec::Diagnostic& diagnostic : diagnostics) {
      ++(diagnostic.severity == spec::Severity::Error ? errors : warnings);
      fmt::print("{}\n", spec::render(diagnostic, unit->syntax->text));
    }
  }
  fmt::print("{}: {}, {}\n", report::counted(rules, "rule"), report::counted(errors, "error"),
             report::counted(warnings, "warning"));
  return errors > 0 ? 1 : 0;
}

}  // namespace hindsight::cli
