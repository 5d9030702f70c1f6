#include "support/file_system.h"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "support/error.h"
#include "support/os/files.h"

namespace hindsight {

namespace fs = std::filesystem;

namespace {

[[noreturn]] void fail_to_write(const fs::path& file, std::string_view cause) {
  throw InputError(fmt::format("{}: cannot be written: {}", file.string(), cause));
}

bool holds_path(const fs::path& folder, const fs::path& path) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace

std::uint64_t version_of(const fs::path& file) { return os::version_of(file); }

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code missing;
  return fs::equivalent(one, other, missing) || os::destination_of(one) == os::destination_of(other);
}

bool is_inside(const fs::path& path, const fs::path& folder) {
  return !folder.empty() && path.native().starts_with((folder / "").native());
}

bool is_stream(const fs::path& file) { return os::is_stream(file); }

bool is_read_only(const fs::path& file) { return os::is_read_only(file); }

void prepare_to_write(const fs::path& file) {
  if (is_stream(file)) return;
  std::error_code error;
  if (fs::is_directory(file, error) || !file.has_filename()) fail_to_write(file, "it is a folder");
  if (is_read_only(file)) fail_to_write(file, "it is read-only");
  if (fs::exists(file, error)) return;
  const fs::path folder = os::destination_of(file).parent_path();
  fs::create_directories(folder, error);
  if (!error) error = os::check_writable(folder);
  if (error) fail_to_write(file, error.message());
}

void replace_file(const fs::path& file, std::string_view content) {
  if (!is_stream(file) && is_read_only(file)) fail_to_write(file, "it is read-only");
  const std::error_code error =
      is_stream(file) ? os::append_to_stream(file, content) : os::write_regular_file(os::destination_of(file), content);
  if (error) fail_to_write(file, error.message());
}

std::error_code walk_folder(const fs::path& folder, const std::function<Walk(const fs::directory_entry&)>& visit) {
  std::error_code first_error;
  const fs::path top = os::destination_of(folder);
  std::set<fs::path> entered;
  // Each folder as it was reached, and without links. Links wait, so that a folder goes by its own name if it can.
  std::deque<std::pair<fs::path, fs::path>> pending = {{folder, top}};
  while (!pending.empty()) {
    const auto [reached, real] = std::move(pending.front());
    pending.pop_front();
    if (!entered.insert(real).second) continue;
    std::error_code error;
    for (fs::directory_iterator entry(reached, error), end; !error && entry != end; entry.increment(error)) {
      const Walk next = visit(*entry);
      if (next == Walk::Stop) return first_error;
      std::error_code gone;
      if (next == Walk::SkipFolder || !entry->is_directory(gone)) continue;
      if (!os::is_link(*entry)) {
        pending.emplace_front(entry->path(), real / entry->path().filename());
      } else if (const fs::path target = os::destination_of(entry->path()); !holds_path(target, top)) {
        pending.emplace_back(entry->path(), target);
      }
    }
    if (!first_error) first_error = error;
  }
  return first_error;
}

}  // namespace hindsight
