#include "workspace/missing_classes.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <system_error>
#include <unordered_set>

#include <fmt/format.h>

#include "model/model.h"
#include "program/packages.h"
#include "program/references.h"
#include "support/error.h"
#include "workspace/compiled_lines.h"
#include "workspace/folders.h"
#include "workspace/sources.h"

namespace hindsight::workspace {
namespace {

std::unordered_set<Symbol> types_taken_for_framework(const LoadedApp& loaded, const model::Model& model) {
  std::unordered_set<Symbol> types;
  for (const model::Call& call : model.calls) {
    if (call.is_callin) types.insert(model.invoke(call).method.owner);
  }
  for (const program::Class& own : loaded.app->program.classes()) {
    if (own.superclass && loaded.boundary.is_app_code(own)) types.insert(own.superclass);
  }
  return types;
}

bool is_within_boundary(std::string_view type, const LoadedApp& loaded) {
  return !type.ends_with("[]") && std::ranges::any_of(loaded.boundary.packages, [&](const auto& package) {
    return program::lies_within(type, package.prefix);
  });
}

/// A shrinker removes classes at will, and an archive is written whole or not at all.
bool is_compiler_output(const Configuration& configuration) {
  return !configuration.mapping && std::ranges::all_of(configuration.app, [](const std::filesystem::path& input) {
    return is_folder(input) && !is_present(input / "classes.dex");
  });
}

/// `demo.Ticker` for `demo.Ticker$1`. Generators use `$$`, or a leading `$`, in names of classes that are not nested.
std::string_view outermost_class(std::string_view type) {
  if (type.find("$$") != std::string_view::npos) return type;
  const std::size_t end = type.find('$', type.rfind('.') + 2);
  if (end == std::string_view::npos) return type;
  // Nor is `ComposableSingletons$FeedKt`, which a plug-in of Kotlin's compiler adds for a file.
  const std::string_view with_next = type.substr(0, type.find('$', end + 1));
  return with_next.ends_with("Kt") ? with_next : type.substr(0, end);
}

std::string first_and_more(const std::set<std::string>& names) {
  return *names.begin() + (names.size() == 1 ? "" : fmt::format(" and {} more", names.size() - 1));
}

bool declares_class(const std::filesystem::path& file) {
  const auto lines = read_source_lines(read_source(file).value_or(""), language_of(file.string()));
  return std::ranges::any_of(lines, [](const SourceLine& line) {
    return std::ranges::binary_search(line.names, "class") && line.code.find("::class") == std::string::npos;
  });
}

void require_whole_classes(const LoadedApp& loaded, const model::Model& model) {
  const program::Program& program = loaded.app->program;
  std::unordered_set<std::string_view> present;
  std::unordered_set<Symbol> needed;
  for (const program::Class& own : program.classes()) {
    if (own.origin != program::Origin::Input || !loaded.boundary.is_app_code(own)) continue;
    present.insert(outermost_class(own.name.view()));
    needed.insert(program.symbol(outermost_class(own.name.view())));
    program::add_referenced_types(own, needed);
  }
  // `javac` may name an anonymous class that it never writes, only to tell two constructors apart.
  std::erase_if(needed, [](Symbol type) {
    return type.view().ends_with("$1") || type.view().ends_with("[]") || type.view().find("$$") != std::string::npos;
  });
  needed.merge(types_taken_for_framework(loaded, model));

  std::set<std::string> missing;
  for (const Symbol type : needed) {
    const bool is_part = !type.view().ends_with("[]") && present.contains(outermost_class(type.view()));
    if (is_part && program.find(type) == nullptr) missing.insert(type.str());
  }
  if (missing.empty()) return;
  throw InputError(
      fmt::format("the build is incomplete: it lacks {}, but has other classes of the same source. Build the app again",
                  first_and_more(missing)));
}

/// Only beside compiled sources: other folders may belong to another module or flavour.
std::optional<std::string> uncompiled_sources_warning(const Configuration& configuration, const LoadedApp& loaded) {
  std::set<std::filesystem::path> compiled;
  for (const program::Class& any : loaded.app->program.classes()) {
    compiled.insert(std::filesystem::path(program::source_path(any)).stem());
  }
  // By folder, its package as a path.
  std::map<std::filesystem::path, std::filesystem::path> folders;
  for (const auto& [file, classes] : classes_by_file(loaded)) {
    const auto root =
        std::ranges::find_if(configuration.sources, [&](const auto& one) { return is_present(one / file); });
    if (root != configuration.sources.end() && classes.front()->source_file) {
      folders.emplace((*root / file).parent_path(), std::filesystem::path(file).parent_path());
    }
  }
  std::set<std::string> uncompiled;
  for (const auto& [folder, package] : folders) {
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      const std::filesystem::path& file = entry->path();
      if ((file.extension() != ".java" && file.extension() != ".kt") || compiled.contains(file.stem())) continue;
      std::string type = (package / file.stem()).generic_string();
      std::ranges::replace(type, '/', '.');
      if (!file.filename().string().starts_with('.') && is_within_boundary(type, loaded) && declares_class(file)) {
        uncompiled.insert(shown_path(file).string());
      }
    }
  }
  if (uncompiled.empty()) return std::nullopt;
  return fmt::format(
      "the build is incomplete: it has no class from {}. Not checked: that code, and what it does to the rest. Build "
      "the app again, and give the whole APK or every folder of classes",
      first_and_more(uncompiled));
}

}  // namespace

std::optional<std::string> missing_classes_warning(const LoadedApp& loaded, const model::Model& model) {
  std::set<std::string> missing;
  for (const Symbol type : types_taken_for_framework(loaded, model)) {
    if (is_within_boundary(type.view(), loaded) && loaded.app->program.find(type) == nullptr)
      missing.insert(type.str());
  }
  if (missing.empty()) return std::nullopt;
  return fmt::format(
      "the build is incomplete, or the input lacks part of the app: {}. Not checked: that code, and what it does to "
      "the rest, so a refutation may be wrong. Give the whole APK, or every folder of classes",
      first_and_more(missing));
}

std::vector<std::string> check_completeness(const Configuration& configuration, const LoadedApp& loaded,
                                            const model::Model& model, bool is_built_here) {
  std::vector<std::string> gaps;
  if (auto missing = missing_classes_warning(loaded, model)) gaps.push_back(std::move(*missing));
  if (!is_compiler_output(configuration)) return gaps;
  require_whole_classes(loaded, model);
  if (auto uncompiled = is_built_here ? uncompiled_sources_warning(configuration, loaded) : std::nullopt) {
    gaps.push_back(std::move(*uncompiled));
  }
  return gaps;
}

}  // namespace hindsight::workspace
