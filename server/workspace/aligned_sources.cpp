#include "workspace/aligned_sources.h"

#include <utility>

namespace hindsight::workspace {

AlignedSources::AlignedSources(const Configuration& configuration, const LoadedApp& loaded)
    : index_(configuration.sources), classes_(classes_by_file(loaded)) {}

std::map<std::string, std::filesystem::path> AlignedSources::paths() const {
  std::map<std::string, std::filesystem::path> paths;
  for (const auto& [file, classes] : classes_) {
    if (auto path = index_.find(file)) paths.emplace(file, std::move(*path));
  }
  return paths;
}

const AlignedSource* AlignedSources::find(const std::string& file) {
  const auto [known, is_new] = read_.try_emplace(file);
  const auto path = is_new ? index_.find(file) : std::nullopt;
  if (auto text = path ? read_source(*path) : std::nullopt) {
    Alignment lines(compiled_lines(classes_, file), *text);
    known->second = {*path, std::move(*text), std::move(lines)};
  }
  return known->second ? &*known->second : nullptr;
}

model::CheckSelection::Line AlignedSources::as_compiled(model::CheckSelection::Line line) {
  const auto ends_with = [](const std::string& path, const std::string& end) {
    return ("/" + path).ends_with("/" + end);
  };
  for (const auto& [file, classes] : classes_) {
    const AlignedSource* source = ends_with(file, line.file) || ends_with(line.file, file) ? find(file) : nullptr;
    if (source != nullptr && !source->lines.is_in_step()) return {file, source->lines.backward(line.line).value_or(-1)};
  }
  return line;
}

}  // namespace hindsight::workspace
