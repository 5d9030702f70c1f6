#include "workspace/loading.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bytecode/load.h"
#include "logic/rule_kinds.h"
#include "logic/trait.h"
#include "spec/conventions.h"
#include "support/error.h"
#include "support/spelling.h"
#include "workspace/app_search.h"
#include "workspace/folders.h"

namespace hindsight::workspace {
namespace {

std::string explain_missing_app_code(const LoadedApp& loaded) {
  if (loaded.app->program.classes().empty()) return "there is no app code to verify: the input holds no classes";
  std::vector<std::string> prefixes;
  for (const program::Boundary::Package& package : loaded.boundary.packages) prefixes.push_back(package.prefix);
  const std::string cause = prefixes.empty() ? "every class of the input belongs to a library"
                                             : fmt::format("no class in `{}` has code", fmt::join(prefixes, "`, `"));
  return fmt::format(
      "there is no app code to verify: {}. Name the app's package with --package, or with `packages` in {}; "
      "`hindsight inspect` lists the packages of the input",
      cause, kConfigurationFile);
}

std::string explain_missing_app(const Configuration& configuration) {
  const std::string root = real_path(configuration.root).string();
  if (const Paths archives = archives_in(configuration.root); archives.size() > 1) {
    return fmt::format("no app: {} holds several, such as {} and {}. Name one on the command line or with `app` in {}",
                       root, archives[0].filename().string(), archives[1].filename().string(), kConfigurationFile);
  }
  return fmt::format(
      "no app: found no build output under {}. Build the app first (./gradlew assembleDebug), or name an APK, AAB, "
      "DEX, JAR, AAR or class folder on the command line or with `app` in {}",
      root, kConfigurationFile);
}

}  // namespace

LoadedApp load_app(const Configuration& configuration) {
  if (configuration.app.empty()) throw InputError(explain_missing_app(configuration));
  const auto app = bytecode::load(
      {.app = configuration.app, .framework = configuration.framework, .mapping = configuration.mapping});
  return {.app = app, .boundary = program::draw_boundary(*app, configuration.packages)};
}

bool has_app_code(const LoadedApp& loaded) {
  const auto has_code = [](const program::Method& method) { return static_cast<bool>(method.decode); };
  return std::ranges::any_of(loaded.app->program.classes(), [&](const program::Class& candidate) {
    return loaded.boundary.is_app_code(candidate) && std::ranges::any_of(candidate.methods, has_code);
  });
}

std::shared_ptr<const model::Model> build_model(const LoadedApp& loaded, logic::Conventions conventions,
                                                const Deadline& deadline) {
  if (!has_app_code(loaded)) throw InputError(explain_missing_app_code(loaded));
  return model::build_model(loaded.app, loaded.boundary, std::move(conventions), deadline);
}

logic::Conventions conventions_for(const Configuration& configuration, const logic::Specification& rules) {
  logic::Conventions conventions = spec::conventions_in(rules, configuration.disabled);
  // Without these the model gets no probes, and so is built only once.
  if (std::ranges::count(configuration.checks, model::kLeak) == 0)
    std::erase_if(conventions, [](const auto& trait) { return trait.convention == logic::Convention::Obsolete; });
  return conventions;
}

spec::Sources rule_sources(const Configuration& configuration) {
  return {.paths = configuration.specs, .bundled = configuration.default_specs, .disabled = configuration.disabled};
}

std::optional<std::string> disabled_rules_warning(const std::set<std::string>& disabled) {
  if (disabled.empty()) return std::nullopt;
  const bool one = disabled.size() == 1;
  return fmt::format("the rule{} `{}` {} switched off", one ? "" : "s", fmt::join(disabled, "`, `"),
                     one ? "is" : "are");
}

std::vector<std::string_view> known_checks(const logic::Specification& rules) {
  std::vector<std::string_view> known = {model::kNullField, model::kAssert, model::kUnsetField, model::kDereference,
                                         model::kLeak};
  for (const logic::Rule& rule : rules) {
    if (logic::makes_assertions(rule)) known.emplace_back(rule.name);
  }
  return known;
}

model::CheckSelection select_checks(const Configuration& configuration, const logic::Specification& rules) {
  const std::vector<std::string_view> known = known_checks(rules);
  for (const std::string& check : configuration.checks) {
    if (std::ranges::find(known, check) != known.end()) continue;
    if (std::ranges::any_of(configuration.disabled,
                            [&](const std::string& off) { return logic::matches_method(off, check); }))
      throw InputError(fmt::format("the check `{}` is asked for, but `disable` switches its rule off", check));
    const auto meant = nearest(check, known);
    throw InputError(fmt::format(
        "unknown check `{}`; {}", check,
        meant ? fmt::format("did you mean `{}`?", *meant) : fmt::format("the checks are {}", fmt::join(known, ", "))));
  }
  return {.checks = configuration.checks};
}

}  // namespace hindsight::workspace
