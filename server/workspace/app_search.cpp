#include "workspace/app_search.h"

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <system_error>

#include "support/text.h"
#include "workspace/gradle.h"

namespace hindsight::workspace {
namespace {

constexpr std::array kArchiveExtensions = {".apk", ".aab", ".aar", ".dex"};

}  // namespace

Paths archives_in(const std::filesystem::path& folder) {
  Paths archives;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    const std::filesystem::path& path = entry->path();
    const bool is_archive = std::ranges::count(kArchiveExtensions, lower_case(path.extension().string())) > 0;
    if (is_archive && !path.filename().string().starts_with('.')) archives.push_back(path);
  }
  std::ranges::sort(archives);
  return archives;
}

Paths list_apps(const std::filesystem::path& root) {
  std::set<std::filesystem::path> found;
  for (const auto& module : find_modules(root)) {
    for (const auto& output : newest_build_output({module})) found.insert(output);
    for (const char* extension : kArchiveExtensions) {
      for (const auto& archive : files_under(module / "build/outputs", extension)) found.insert(archive);
    }
    for (const auto& archive : archives_in(module)) found.insert(archive);
  }
  Paths apps(found.begin(), found.end());
  std::ranges::stable_sort(apps, std::greater(), modified);
  return apps;
}

}  // namespace hindsight::workspace
