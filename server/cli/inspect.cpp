#include "cli/inspect.h"

#include <cstdlib>
#include <iostream>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/process.h"
#include "program/listing.h"
#include "report/inspection.h"
#include "report/wording.h"
#include "support/spelling.h"
#include "workspace/loading.h"
#include "workspace/missing_classes.h"

namespace hindsight::cli {
namespace {

/// `name` may leave out the package, and write `.` for `$`.
const program::Class& class_named(const program::Program& program, const std::string& name) {
  const std::string suffix = "." + program::dotted(name);
  std::vector<std::string_view> all;
  std::vector<std::string_view> fitting;
  for (const program::Class& candidate : program.classes()) {
    if (candidate.name == name) return candidate;
    all.push_back(candidate.name.view());
    if (("." + program::dotted(candidate.name.view())).ends_with(suffix)) fitting.push_back(candidate.name.view());
  }
  if (fitting.size() == 1) return *program.find(program.symbol(fitting.front()));
  if (!fitting.empty()) throw InputError(fmt::format("`{}` may be any of {}", name, fmt::join(fitting, ", ")));
  const auto meant = nearest(name, all);
  throw InputError(
      fmt::format("the input has no class `{}`{}", name, meant ? fmt::format("; did you mean `{}`?", *meant) : ""));
}

}  // namespace

int inspect(const InspectOptions& options) {
  const workspace::Configuration configuration = configure(options.project);
  const workspace::LoadedApp loaded = workspace::load_app(configuration);
  if (options.listing) {
    std::cout << report::printable_lines(program::list_class(class_named(loaded.app->program, *options.listing)).text);
    finish(EXIT_SUCCESS);
  }

  report::Inspection inspection = report::inspect(loaded);
  if (options.decode) inspection.decoding = report::decode_all(loaded.app->program);
  const auto model = options.brief || !workspace::has_app_code(loaded)
                         ? nullptr
                         : workspace::build_model(loaded, spec::platform_conventions());
  if (model) {
    inspection.crossings = {model::list_callbacks(*model), model::list_callins(*model)};
    // Rules with errors are left out, so that an app can be inspected while they are being written.
    const auto rules =
        std::make_shared<const logic::Specification>(spec::load(workspace::rule_sources(configuration)).rules);
    inspection.undescribed = model::find_undescribed_libraries(*model::build_system(model, rules));
    if (const auto warning = workspace::missing_classes_warning(loaded, *model))
      inspection.warnings.push_back(*warning);
  }
  std::cout << (options.format == Format::Json ? report::to_json(inspection) : report::to_text(inspection));

  const auto failures = inspection.decoding ? inspection.decoding->failures : std::vector<std::string>();
  for (const std::string& failure : failures) say("error: " + failure);
  finish(failures.empty() ? EXIT_SUCCESS : static_cast<int>(kBadInput));
}

}  // namespace hindsight::cli
