#include "workspace/live/stamp.h"

#include <algorithm>
#include <system_error>
#include <tuple>

#include "support/file_system.h"
#include "support/hash.h"

namespace hindsight::workspace::live {
namespace {

/// A half-typed path in `hindsight.toml` can name the whole disk.
constexpr std::size_t kMostStampedEntries = 500'000;

void stamp_file(const std::filesystem::path& file, Stamp& stamp) {
  std::error_code missing;
  const auto time = std::filesystem::last_write_time(file, missing);
  if (missing) return;
  stamp.newest = std::max(stamp.newest, time);
  // A sum, since a folder lists its files in no fixed order.
  stamp.hash += mix(version_of(file), file.string());
}

void stamp_folder(const std::filesystem::path& folder, std::span<const std::string_view> extensions, Stamp& stamp) {
  std::error_code error;
  stamp.newest = std::max(stamp.newest, std::filesystem::last_write_time(folder, error));
  stamp.hash += mix(0, folder.string());
  std::size_t seen = 0;
  std::ignore = walk_folder(folder, [&](const std::filesystem::directory_entry& entry) {
    std::error_code gone;
    if (entry.is_directory(gone)) {
      stamp.newest = std::max(stamp.newest, entry.last_write_time(gone));
    } else if (std::ranges::count(extensions, entry.path().extension().string()) > 0) {
      stamp_file(entry.path(), stamp);
    }
    return ++seen < kMostStampedEntries ? Walk::On : Walk::Stop;
  });
}

}  // namespace

Stamp stamp_of(std::span<const std::filesystem::path> paths, std::span<const std::string_view> extensions) {
  Stamp stamp;
  for (const auto& path : paths) {
    std::error_code missing;
    if (std::filesystem::is_directory(path, missing)) {
      stamp_folder(path, extensions, stamp);
    } else {
      stamp_file(path, stamp);
    }
  }
  return stamp;
}

}  // namespace hindsight::workspace::live
