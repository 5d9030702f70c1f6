#include "workspace/project.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>

#include "support/text.h"
#include "workspace/app_search.h"
#include "workspace/folders.h"
#include "workspace/gradle.h"

namespace hindsight::workspace {

namespace fs = std::filesystem;

namespace {

bool is_repository_top(const fs::path& folder) { return is_present(folder / ".git"); }

bool is_project_root(const fs::path& folder) {
  return is_present(folder / kConfigurationFile) || has_gradle_settings(folder);
}

std::optional<fs::path> find_upwards(const fs::path& start, bool (*wanted)(const fs::path&)) {
  for (fs::path folder = real_path(start);; folder = folder.parent_path()) {
    if (wanted(folder)) return folder;
    if (is_repository_top(folder) || !folder.has_relative_path()) return std::nullopt;
  }
}

/// `sdk.dir` of `local.properties`, which Android Studio writes.
std::optional<fs::path> local_sdk(const fs::path& root) try {
  const fs::path file = root / "local.properties";
  if (!is_present(file)) return std::nullopt;
  const std::string text = read_text(file);
  const LineIndex lines(text);
  for (std::size_t number = 0; number < lines.line_count(); ++number) {
    const std::string_view line = lines.line(number);
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos || trim(line.substr(0, equals)) != "sdk.dir") continue;
    // On Windows it reads `C\:\\Users\\me`.
    std::string folder(trim(line.substr(equals + 1)));
    for (auto at = folder.find('\\'); at != std::string::npos; at = folder.find('\\', at + 1)) folder.erase(at, 1);
    return root / folder;
  }
  return std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

/// 34 for `android-34` and `android-34-ext8`; 0 for a preview.
int api_level(const fs::path& platform) {
  const std::string name = platform.filename().string();
  int level = 0;
  std::from_chars(name.data() + (name.find('-') + 1), name.data() + name.size(), level);
  return level;
}

Paths find_framework(const fs::path& root) {
  Paths kits;
  if (const auto local = local_sdk(root)) kits.push_back(*local);
  for (const char* variable : {"ANDROID_HOME", "ANDROID_SDK_ROOT"}) {
    if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') kits.emplace_back(value);
  }
  for (const fs::path& kit : kits) {
    Paths platforms = subfolders(kit / "platforms");
    std::erase_if(platforms, [](const fs::path& platform) { return !is_present(platform / "android.jar"); });
    if (!platforms.empty()) return {std::ranges::max(platforms, {}, api_level) / "android.jar"};
  }
  return {};
}

/// The Gradle project that built the app, which need not be the one that we were started in.
fs::path project_of(const Configuration& configuration) {
  if (configuration.app.empty() || has_gradle_settings(configuration.root)) return configuration.root;
  return find_upwards(configuration.app.front(), has_gradle_settings).value_or(configuration.root);
}

/// The folder of a project or module holds the classes of every variant and test, of which only one build is the app.
Paths with_gradle_folders_built(const Paths& inputs) {
  Paths app;
  for (const fs::path& input : inputs) {
    const Paths outputs = is_gradle_folder(input) ? newest_build_output(find_modules(input)) : Paths();
    if (outputs.empty()) app.push_back(input);
    for (const fs::path& output : outputs) app.push_back(output.lexically_normal());
  }
  return app;
}

Paths find_app(const fs::path& project, const Paths& modules) {
  Paths app = newest_build_output(modules);
  // In a Gradle project, an archive at the top is a library or an old release.
  if (app.empty() && !is_gradle_folder(project)) {
    if (Paths archives = archives_in(project); archives.size() == 1) app = std::move(archives);
  }
  for (fs::path& path : app) path = path.lexically_normal();
  return app;
}

}  // namespace

Configuration discover(Configuration configuration) {
  configuration.app = with_gradle_folders_built(configuration.app);
  const fs::path project = project_of(configuration);
  const Paths modules = configuration.app.empty() || configuration.sources.empty() ? find_modules(project) : Paths();
  if (configuration.app.empty()) configuration.app = find_app(project, modules);
  const fs::path output = configuration.app.empty() ? fs::path() : configuration.app.front();
  if (!configuration.mapping && !output.empty()) configuration.mapping = find_mapping(output);
  if (configuration.framework.empty()) configuration.framework = find_framework(project);
  if (configuration.sources.empty()) configuration.sources = find_source_roots(modules, output);
  if (configuration.sources.empty()) configuration.sources = {project};
  return configuration;
}

fs::path find_project_root(const fs::path& folder) { return find_upwards(folder, is_project_root).value_or(folder); }

std::optional<fs::path> find_repository(const fs::path& folder) { return find_upwards(folder, is_repository_top); }

}  // namespace hindsight::workspace
