#include "lsp/code/rule_insertion.h"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "logic/meaning.h"
#include "lsp/configuration_edits.h"
#include "spec/candidates.h"
#include "spec/parse.h"
#include "workspace/folders.h"

namespace hindsight::lsp {
namespace {

spec::Loaded load_alone(const std::string& text) {
  const std::filesystem::path name = "suggested.cbcftl";
  return spec::load({.paths = {name}, .bundled = false, .overlay = [&](const std::filesystem::path& file) {
                       return file == name ? std::optional(text) : std::nullopt;
                     }});
}

/// Null unless the file holds just this rule, under whatever name.
const logic::Rule* sole_rule_like(const logic::Rule& rule, const spec::Loaded& file) {
  if (file.has_errors() || file.rules.size() != 1 || !file.rules.traits.empty()) return nullptr;
  const logic::Rule& held = *file.rules.begin();
  return logic::hash_meaning(held) == logic::hash_meaning(rule) ? &held : nullptr;
}

/// A file that is not in force may have been taken out on purpose, so no other rule of it may come back.
std::filesystem::path vacant_rule_file(const logic::Rule& rule, const std::filesystem::path& folder,
                                       const Documents& documents) {
  for (int number = 1;; ++number) {
    std::filesystem::path file =
        folder / fmt::format("hindsight{}.cbcftl", number == 1 ? "" : fmt::format("-{}", number));
    const FileChange present(file, documents);
    if (trim(present.before()).empty() || sole_rule_like(rule, load_alone(present.before())) != nullptr) return file;
  }
}

std::filesystem::path choose_rule_file(const logic::Rule& rule, const spec::Analysis& known,
                                       const workspace::Configuration& configuration, const Documents& documents) {
  for (const spec::SourceFile& file : known.loaded.files) {
    if (!file.bundled && is_listed(file.file, configuration)) return file.file;
  }
  const auto folder = std::ranges::find_if(configuration.specs, workspace::is_folder);
  return vacant_rule_file(rule, folder != configuration.specs.end() ? *folder : configuration.root, documents);
}

/// Rules that are switched off or have errors keep their names too.
std::string unused_rule_name(const std::string& stem, const spec::Analysis& known) {
  std::set<std::string> names;
  for (const auto& unit : known.units) {
    for (const spec::Definition& each : unit->definitions) names.insert(each.rule.name);
  }
  std::string name = stem;
  for (int number = 2; names.contains(name); ++number) name = fmt::format("{}_{}", stem, number);
  return name;
}

/// The name under which the project has the rule in force already, if it does.
std::optional<std::string> name_in_project(const logic::Rule& rule, const spec::Analysis& known) {
  for (const logic::Rule& each : known.loaded.rules) {
    if (!each.bundled && logic::hash_meaning(each) == logic::hash_meaning(rule)) return each.name;
  }
  return std::nullopt;
}

}  // namespace

spec::Analysis analyze_known_rules(const std::filesystem::path& root, const Documents& documents) {
  const workspace::Configuration configuration = current_configuration(root, documents);
  return spec::analyze({.paths = configuration.specs,
                        .overlay =
                            [&](const std::filesystem::path& file) {
                              const auto open = documents.find(file);
                              return open ? std::optional(open->text->content) : std::nullopt;
                            },
                        .disabled = configuration.disabled});
}

Insertion plan_insertion(logic::Rule rule, const spec::Analysis& known, const std::filesystem::path& root,
                         const Documents& documents) {
  if (const auto name = name_in_project(rule, known))
    throw InputError(fmt::format("The project has this rule already, as `{}`.", *name));
  const workspace::Configuration configuration = current_configuration(root, documents);
  const std::filesystem::path file = choose_rule_file(rule, known, configuration, documents);
  FileChange change(file, documents);
  if (!spec::parse(change.before()).errors.empty())
    throw InputError(fmt::format("{} has a syntax error. Fix that first.", file.filename().string()));

  Insertion insertion;
  const spec::Loaded unlisted = load_alone(is_listed(file, configuration) ? "" : change.before());
  if (const logic::Rule* held = sole_rule_like(rule, unlisted)) {
    insertion.name = held->name;
  } else {
    insertion.name = rule.name = unused_rule_name(rule.name, known);
    change.edits = spec::insert_rule(change.before(), rule);
  }
  insertion.changes.push_back(std::move(change));
  if (!is_listed(file, configuration)) insertion.changes.push_back(add_to_specs(file, root, documents));
  return insertion;
}

std::string to_rule_file(const logic::Rule& rule) { return spec::apply_edits("", spec::insert_rule("", rule)); }

logic::Rule from_rule_file(const std::string& text) {
  const spec::Loaded loaded = load_alone(text);
  if (loaded.has_errors() || loaded.rules.size() != 1) throw InputError("This is not the text of one rule.");
  return *loaded.rules.begin();
}

}  // namespace hindsight::lsp
