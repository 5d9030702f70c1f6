#include "workspace/folders.h"

#include <algorithm>
#include <system_error>
#include <tuple>

#include "support/file_system.h"

namespace hindsight::workspace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

bool is_folder(const fs::path& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

Paths subfolders(const fs::path& folder) {
  Paths found;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code unreadable;
    if (entry->is_directory(unreadable) && !entry->path().filename().string().starts_with('.')) {
      found.push_back(entry->path());
    }
  }
  std::ranges::sort(found);
  return found;
}

bool is_generated(const fs::path& folder) {
  return folder.filename() == "build" || folder.filename() == "node_modules";
}

Paths files_under(const fs::path& folder, const fs::path& extension) {
  Paths found;
  std::ignore = walk_folder(folder, [&](const fs::directory_entry& entry) {
    if (entry.path().extension() == extension) found.push_back(entry.path());
    return Walk::On;
  });
  std::ranges::sort(found);
  return found;
}

fs::file_time_type modified(const fs::path& file) {
  std::error_code error;
  return fs::last_write_time(file, error);
}

fs::path real_path(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) return path;
  return real.has_filename() ? real : real.parent_path();
}

fs::path shown_path(const fs::path& path) {
  const fs::path relative = real_path(path).lexically_relative(real_path("."));
  return relative.empty() || *relative.begin() == ".." ? path : relative;
}

}  // namespace hindsight::workspace
