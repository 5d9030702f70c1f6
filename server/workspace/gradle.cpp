#include "workspace/gradle.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <functional>
#include <iterator>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/text.h"
#include "workspace/sources.h"

namespace hindsight::workspace {

namespace fs = std::filesystem;

namespace {

constexpr int kDeepestModule = 6;

/// Folders under a module's `build`, each with one folder of class files for each variant.
constexpr std::array kClassOutputs = {"intermediates/javac", "intermediates/built_in_kotlinc", "tmp/kotlin-classes",
                                      "classes/java", "classes/kotlin"};

/// For the name of a variant or source set: `test`, `testDebug`, `androidTest`, `debugUnitTest`, but not `betaTesters`.
bool names_tests(const fs::path& name) {
  constexpr std::string_view kWord = "Test";
  const std::string text = name.string();
  const auto ends_word = [&](std::size_t start) {
    return std::islower(static_cast<unsigned char>(text[start + kWord.size()])) == 0;
  };
  if (text.starts_with("test") && ends_word(0)) return true;
  for (std::size_t start = text.find(kWord); start != std::string::npos; start = text.find(kWord, start + 1)) {
    if (ends_word(start)) return true;
  }
  return false;
}

/// A module of the plug-in `com.android.test`, whose APK only drives the app: for benchmarks or a baseline profile.
bool is_test_module(const fs::path& module) {
  std::string name = lower_case(module.filename().string());
  std::erase_if(name, [](char letter) { return letter == '-' || letter == '_'; });
  if (name.starts_with("baselineprofile") || name.starts_with("macrobenchmark")) return true;
  return std::ranges::any_of(std::array{"build.gradle", "build.gradle.kts"}, [&](const char* script) {
    return read_source(module / script).value_or("").find("targetProjectPath") != std::string::npos;
  });
}

/// The flavours and build type in the name of a variant or source set: `free` and `debug` in `freeDebug`.
std::vector<std::string> words_of(const fs::path& name) {
  std::vector<std::string> words;
  for (const unsigned char letter : name.string()) {
    if (words.empty() || std::isupper(letter) != 0) words.emplace_back();
    words.back() += static_cast<char>(std::tolower(letter));
  }
  return words;
}

/// Whether the variant or source set `part` goes into the variant `whole`, as `debug` and `free` go into `freeDebug`.
bool goes_into(const fs::path& part, const fs::path& whole) {
  const std::vector<std::string> words = words_of(whole);
  return std::ranges::all_of(words_of(part), [&](const auto& word) { return std::ranges::count(words, word) > 0; });
}

bool may_hold_modules(const fs::path& folder) {
  return !is_generated(folder) && folder.filename() != "src" && folder.filename() != "buildSrc";
}

void add_modules(const fs::path& folder, int depth_left, Paths& modules) {
  modules.push_back(folder);
  if (depth_left == 0) return;
  for (const fs::path& child : subfolders(folder)) {
    if (may_hold_modules(child)) add_modules(child, depth_left - 1, modules);
  }
}

struct ArchiveOutput {
  const char* folder;
  const char* extension;
};

Paths newest_archive(const Paths& modules, std::initializer_list<ArchiveOutput> outputs) {
  Paths archives;
  for (const fs::path& module : modules) {
    for (const ArchiveOutput& output : outputs) {
      const fs::path folder = module / "build" / output.folder;
      for (const fs::path& archive : files_under(folder, output.extension)) {
        const fs::path variant = archive.parent_path().lexically_relative(folder);
        if (std::none_of(variant.begin(), variant.end(), names_tests)) archives.push_back(archive);
      }
    }
  }
  if (archives.empty()) return {};
  return {std::ranges::max(archives, {}, modified)};
}

/// The plug-in puts classes in `VARIANT`, `VARIANT/classes` or `VARIANT/TASK/classes`.
fs::path class_root(const fs::path& variant) {
  if (is_folder(variant / "classes")) return variant / "classes";
  for (const fs::path& task : subfolders(variant)) {
    if (task.filename().string().starts_with("compile") && is_folder(task / "classes")) return task / "classes";
  }
  return variant;
}

/// The class folders of one variant of one module.
struct CompiledVariant {
  fs::path name;
  Paths folders;
  fs::file_time_type time = fs::file_time_type::min();
};

/// The newest first.
std::vector<CompiledVariant> compiled_variants(const fs::path& module) {
  std::vector<CompiledVariant> variants;
  for (const char* output : kClassOutputs) {
    for (const fs::path& folder : subfolders(module / "build" / output)) {
      if (names_tests(folder.filename())) continue;
      const fs::file_time_type time = build_time({folder});
      if (time == fs::file_time_type::min()) continue;
      auto variant = std::ranges::find(variants, folder.filename(), &CompiledVariant::name);
      if (variant == variants.end()) variant = variants.insert(variant, {folder.filename()});
      variant->folders.push_back(class_root(folder));
      variant->time = std::max(variant->time, time);
    }
  }
  std::ranges::stable_sort(variants, std::greater(), &CompiledVariant::time);
  return variants;
}

/// A library may have fewer flavours than the app, and be the only module that the last build compiled.
fs::path variant_compiled_last(const std::vector<std::vector<CompiledVariant>>& modules) {
  CompiledVariant last;
  for (const auto& variants : modules) {
    const auto newest = std::ranges::find_if(variants, [](const auto& variant) { return variant.name != "main"; });
    if (newest != variants.end() && newest->time > last.time) last = *newest;
  }
  for (const auto& variants : modules) {
    const auto fuller = std::ranges::find_if(variants, [&](const auto& one) { return goes_into(last.name, one.name); });
    if (fuller != variants.end()) last.name = fuller->name;
  }
  return last.name;
}

Paths newest_class_folders(const Paths& modules) {
  std::vector<std::vector<CompiledVariant>> compiled;
  for (const fs::path& module : modules) compiled.push_back(compiled_variants(module));
  const fs::path whole = variant_compiled_last(compiled);
  // A plain Java or Kotlin module has the one variant `main`, which goes into every variant of the app.
  const auto is_part = [&](const CompiledVariant& one) { return one.name == "main" || goes_into(one.name, whole); };
  Paths folders;
  for (const auto& variants : compiled) {
    const auto part = std::ranges::find_if(variants, is_part);
    if (part != variants.end()) folders.insert(folders.end(), part->folders.begin(), part->folders.end());
  }
  return folders;
}

/// `free/release` as Gradle names the variant: `freeRelease`.
std::string variant_name(const fs::path& folders) {
  std::string name;
  for (const fs::path& folder : folders) {
    std::string word = folder.string();
    if (!name.empty() && !word.empty()) word[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(word[0])));
    name += word;
  }
  return name;
}

}  // namespace

bool has_gradle_settings(const fs::path& folder) {
  return is_present(folder / "settings.gradle") || is_present(folder / "settings.gradle.kts");
}

bool is_gradle_folder(const fs::path& folder) {
  return has_gradle_settings(folder) || is_present(folder / "build.gradle") || is_present(folder / "build.gradle.kts");
}

Paths find_modules(const fs::path& root) {
  Paths modules;
  if (is_gradle_folder(root)) {
    add_modules(root, kDeepestModule, modules);
    return modules;
  }
  modules.push_back(root);
  for (const fs::path& child : subfolders(root)) {
    // React Native, Capacitor and many repositories keep the Gradle project in `android`.
    const bool is_project = child.filename() == "android" && has_gradle_settings(child);
    if (may_hold_modules(child)) add_modules(child, is_project ? kDeepestModule : 0, modules);
  }
  return modules;
}

Paths newest_build_output(const Paths& candidates) {
  Paths modules;
  std::ranges::copy_if(candidates, std::back_inserter(modules),
                       [](const fs::path& module) { return is_folder(module / "build") && !is_test_module(module); });
  // Android Studio's Run button leaves its APK in `intermediates`.
  Paths output =
      newest_archive(modules, {{"outputs/apk", ".apk"}, {"intermediates/apk", ".apk"}, {"outputs/bundle", ".aab"}});
  if (output.empty()) output = newest_archive(modules, {{"outputs/aar", ".aar"}});
  return output.empty() ? newest_class_folders(modules) : output;
}

fs::file_time_type build_time(const Paths& outputs) {
  fs::file_time_type newest = fs::file_time_type::min();
  for (const fs::path& output : outputs) {
    for (const fs::path& file : is_folder(output) ? files_under(output, ".class") : Paths{output}) {
      newest = std::max(newest, modified(file));
    }
  }
  return newest;
}

std::optional<fs::path> find_mapping(const fs::path& output) {
  const fs::path folder = real_path(output).parent_path();
  for (fs::path kind = folder; kind.has_relative_path(); kind = kind.parent_path()) {
    const fs::path build = kind.parent_path().parent_path();
    if ((kind.filename() != "apk" && kind.filename() != "bundle") || build.filename() != "build") continue;
    const fs::path variant = folder.lexically_relative(kind);
    for (const fs::path& name : {fs::path(variant_name(variant)), variant}) {
      fs::path mapping = build / "outputs/mapping" / name / "mapping.txt";
      if (is_present(mapping)) return mapping;
    }
  }
  return std::nullopt;
}

Paths find_source_roots(const Paths& modules, const fs::path& output) {
  Paths roots;
  for (const fs::path& module : modules) {
    for (const fs::path& source_set : subfolders(module / "src")) {
      if (names_tests(source_set.filename())) continue;
      for (const char* language : {"java", "kotlin"}) {
        if (is_folder(source_set / language)) roots.push_back((source_set / language).lexically_normal());
      }
    }
  }
  const auto build = std::find(output.begin(), output.end(), "build");
  const fs::path variant = variant_name(std::accumulate(build, output.end(), fs::path(), std::divides()));
  std::ranges::stable_sort(roots, {}, [&](const fs::path& root) {
    const fs::path source_set = root.parent_path().filename();
    if (source_set == "main") return 1;
    return goes_into(source_set, variant) ? 0 : 2;
  });
  return roots;
}

}  // namespace hindsight::workspace
