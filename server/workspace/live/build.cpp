#include "workspace/live/build.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <utility>

#include "bytecode/load.h"
#include "logic/meaning.h"
#include "model/survey.h"
#include "support/error.h"
#include "support/hash.h"
#include "workspace/folders.h"
#include "workspace/live/rebuild/imprint.h"
#include "workspace/live/worker.h"
#include "workspace/missing_classes.h"

namespace hindsight::workspace::live {
namespace {

/// A compiler writes class files one by one, and a folder with half of them is a different app.
constexpr std::chrono::nanoseconds kQuietPeriod = std::chrono::milliseconds(200);

/// A folder may hold class files, or an unpacked archive.
constexpr std::array<std::string_view, 7> kAppExtensions = {".class", ".dex", ".jar", ".xml", ".arsc", ".pb", ".map"};

bool wait_until_quiet(const Stamp& stamp, const std::stop_token& cancellation) {
  const auto now = std::filesystem::file_time_type::clock::now();
  const auto age = now - std::clamp(stamp.newest, now - kQuietPeriod, now);
  return pause_until(std::chrono::steady_clock::now() + kQuietPeriod - age, cancellation);
}

std::set<std::string> files_of(const LoadedApp& loaded) {
  std::set<std::string> files;
  for (const program::Class& candidate : loaded.app->program.classes()) {
    if (loaded.boundary.is_app_code(candidate)) files.insert(program::source_path(candidate));
  }
  return files;
}

Paths inputs_of(const Configuration& configuration) {
  Paths inputs = configuration.app;
  if (configuration.mapping) inputs.push_back(*configuration.mapping);
  return inputs;
}

/// All that decides a build apart from its own files.
std::uint64_t digest_of_settings(const Configuration& configuration) {
  std::uint64_t digest = stamp_of(configuration.framework, kAppExtensions).hash;
  for (const auto* paths : {&configuration.app, &configuration.framework}) {
    for (const auto& path : *paths) digest = mix(digest, path.string());
    digest = mix(digest, paths->size());
  }
  for (const std::string& package : configuration.packages) digest = mix(digest, package);
  return digest;
}

std::uint64_t digest_of_file(const std::filesystem::path& file) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(file, missing)) return 0;
  std::uint64_t digest = mix(0, file.string());
  std::ifstream stream(file, std::ios::binary);
  std::string block(std::size_t{1} << 16U, '\0');
  while (const auto size = stream.read(block.data(), std::ssize(block)).gcount()) {
    digest = mix(digest, std::hash<std::string_view>{}({block.data(), static_cast<std::size_t>(size)}));
  }
  return digest;
}

std::uint64_t digest_of_build(const Configuration& configuration) {
  std::uint64_t digest = digest_of_settings(configuration);
  for (const auto& input : inputs_of(configuration)) {
    digest = mix(digest, digest_of_file(input));
    for (const std::string_view extension : kAppExtensions) {
      for (const auto& file : files_under(input, extension)) digest = mix(digest, digest_of_file(file));
    }
  }
  return digest;
}

/// False if it was cancelled.
bool model_app(Build& build, const Configuration& configuration, const logic::Conventions& conventions,
               const std::stop_token& cancellation) {
  build.model = build_model(build.loaded, conventions, Deadline(cancellation));
  if (!build.model) return false;
  build.imprint = std::make_shared<const Imprint>(
      *build.model, mix(digest_of_settings(configuration), logic::hash_meaning(conventions)));
  for (model::Crossing& callin : model::list_callins(*build.model)) build.callins.insert(std::move(callin.method));
  build.files = files_of(build.loaded);
  return true;
}

/// Throws `InputError` if the build has only lost classes, and needs them: the verdicts from before are then better.
std::vector<std::string> warnings_of(const Build& build, const Configuration& configuration, const Build* previous) {
  const std::vector<std::string> gaps = check_completeness(configuration, build.loaded, *build.model, true);
  const bool has_shrunk =
      previous != nullptr && build.files != previous->files && std::ranges::includes(previous->files, build.files);
  if (has_shrunk && !gaps.empty()) throw InputError(gaps.front());
  std::vector<std::string> warnings = build.loaded.app->warnings;
  warnings.insert(warnings.end(), gaps.begin(), gaps.end());
  return warnings;
}

}  // namespace

Stamp stamp_of_build(const Configuration& configuration) {
  Stamp stamp = stamp_of(inputs_of(configuration), kAppExtensions);
  stamp.hash = mix(stamp.hash, digest_of_settings(configuration));
  for (const auto& root : configuration.sources) stamp.hash = mix(stamp.hash, root.string());
  return stamp;
}

std::shared_ptr<const Build> read_build(const Configuration& configuration, const logic::Conventions& conventions,
                                        const Stamp& stamp, const Build* previous,
                                        const std::stop_token& cancellation) {
  if (!wait_until_quiet(stamp, cancellation)) return nullptr;
  const std::uint64_t digest = mix(digest_of_build(configuration), logic::hash_meaning(conventions));
  const bool is_known = previous != nullptr && previous->model && previous->digest == digest;
  Build build = is_known ? *previous : Build{.digest = digest, .loaded = load_app(configuration)};
  if (stamp_of_build(configuration) != stamp ||
      (!is_known && !model_app(build, configuration, conventions, cancellation)))
    return nullptr;
  build.warnings = warnings_of(build, configuration, previous);
  build.sources = std::make_shared<const SourceIndex>(configuration.sources);
  build.time = stamp.newest;
  return std::make_shared<const Build>(std::move(build));
}

std::shared_ptr<const Build> framework_build(const Configuration& configuration) {
  Build build{.digest = digest_of_settings(configuration),
              .sources = std::make_shared<const SourceIndex>(configuration.sources)};
  try {
    build.loaded.app = bytecode::load({.framework = configuration.framework});
  } catch (const InputError&) {
    // Reading the app reports the broken jar.
    build.loaded.app = bytecode::load({});
  }
  return std::make_shared<const Build>(std::move(build));
}

std::optional<std::string> compiled_name(const Build& build, const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  for (const std::string& file : build.files) {
    if (!file.ends_with(name)) continue;
    const auto source = build.sources->find(file);
    std::error_code missing;
    if (source && std::filesystem::equivalent(*source, path, missing)) return file;
  }
  return std::nullopt;
}

}  // namespace hindsight::workspace::live
