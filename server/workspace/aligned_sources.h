#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "workspace/alignment.h"
#include "workspace/sources.h"

namespace hindsight::workspace {

struct AlignedSource {
  std::filesystem::path path;
  std::string text;
  Alignment lines;
};

/// The app's sources as they are on disk, each read once. For one thread at a time.
class AlignedSources {
 public:
  /// `loaded` must outlive it.
  AlignedSources(const Configuration& configuration, const LoadedApp& loaded);

  /// The `Location::file` of all app code, and where its source is, for those that have one.
  std::map<std::string, std::filesystem::path> paths() const;

  /// Null if the file has no source that can be read.
  const AlignedSource* find(const std::string& file);

  /// The line that the bytecode gives to the code on a line of the source. -1 if it has none.
  model::CheckSelection::Line as_compiled(model::CheckSelection::Line line);

 private:
  SourceIndex index_;
  ClassesByFile classes_;
  std::map<std::string, std::optional<AlignedSource>> read_;
};

}  // namespace hindsight::workspace
