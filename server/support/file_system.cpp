#include "support/file_system.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <deque>
#include <set>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/error.h"
#include "support/hash.h"

namespace hindsight {

namespace fs = std::filesystem;

namespace {

constexpr int kMostLinksFollowed = 40;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code error_unless(bool succeeded) { return succeeded ? std::error_code() : last_error(); }

[[noreturn]] void fail_to_write(const fs::path& file, std::string_view cause) {
  throw InputError(fmt::format("{}: cannot be written: {}", file.string(), cause));
}

/// Where writing to `file` puts the bytes, even through a link to a file that is not there yet.
fs::path destination_of(const fs::path& file) {
  std::error_code error;
  fs::path path = fs::absolute(file, error);
  for (int links = 0; links < kMostLinksFollowed && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  const fs::path real = fs::weakly_canonical(path, error);
  return error ? path : real;
}

/// Opens the file, lets `use` write to its descriptor, and closes it.
template <class Use>
std::error_code with_file(const fs::path& file, int flags, const Use& use) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (descriptor < 0) return last_error();
  const std::error_code error = use(descriptor);
  const std::error_code closing = error_unless(close(descriptor) == 0);
  return error ? error : closing;
}

std::error_code write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return last_error();
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
  return {};
}

/// Writes a draft beside the file, and renames it. `old` is null for a new file.
std::error_code write_by_renaming(const fs::path& file, std::string_view content, const struct stat* old) {
  // Jobs in different containers may share a folder and a process id, but hardly also the time.
  const fs::path draft = file.parent_path() / fmt::format(".hindsight-{}-{}", getpid(),
                                                          std::chrono::system_clock::now().time_since_epoch().count());
  std::error_code error = with_file(draft, O_CREAT | O_EXCL, [&](int descriptor) {
    if (old == nullptr) return write_all(descriptor, content);
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0) return make_error_code(std::errc::permission_denied);
    // Not every file system has permissions.
    fchmod(descriptor, old->st_mode & ALLPERMS);
    return write_all(descriptor, content);
  });
  if (!error) fs::rename(draft, file, error);
  if (error) unlink(draft.c_str());
  return error;
}

/// The file grows first, so that a full disk shows before an old byte is lost.
std::error_code write_in_place(const fs::path& file, std::string_view content, off_t old_size) {
  const std::size_t overlap = std::min(content.size(), static_cast<std::size_t>(old_size));
  return with_file(file, 0, [&](int descriptor) {
    lseek(descriptor, old_size, SEEK_SET);
    if (const std::error_code error = write_all(descriptor, content.substr(overlap))) {
      return ftruncate(descriptor, old_size) == 0 ? error : last_error();
    }
    lseek(descriptor, 0, SEEK_SET);
    if (const std::error_code error = write_all(descriptor, content.substr(0, overlap))) return error;
    return error_unless(ftruncate(descriptor, std::ssize(content)) == 0);
  });
}

std::error_code write_regular_file(const fs::path& file, std::string_view content) {
  struct stat old{};
  if (stat(file.c_str(), &old) != 0) {
    return errno == ENOENT ? write_by_renaming(file, content, nullptr) : last_error();
  }
  if (old.st_nlink == 1) {
    const std::error_code error = write_by_renaming(file, content, &old);
    // A file that is mounted into a container is busy.
    if (error != std::errc::permission_denied && error != std::errc::device_or_resource_busy) return error;
  }
  return write_in_place(file, content, old.st_size);
}

bool holds_path(const fs::path& folder, const fs::path& path) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace

std::uint64_t version_of(const fs::path& file) {
  struct stat status{};
  if (stat(file.c_str(), &status) != 0) return 0;
  // No program can set the time of the last change of status.
  std::uint64_t version = mix(status.st_ino, status.st_size);
  for (const timespec& time : {status.st_mtim, status.st_ctim}) version = mix(mix(version, time.tv_sec), time.tv_nsec);
  return version;
}

bool is_same_file(const fs::path& one, const fs::path& other) {
  std::error_code missing;
  return fs::equivalent(one, other, missing) || destination_of(one) == destination_of(other);
}

bool is_stream(const fs::path& file) {
  std::error_code missing;
  return fs::is_other(file, missing) || file == "/dev/stdout" || file == "/dev/stderr";
}

bool is_read_only(const fs::path& file) {
  struct stat status{};
  if (stat(file.c_str(), &status) != 0) return false;
  return (status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 || access(file.c_str(), W_OK) != 0;
}

void prepare_to_write(const fs::path& file) {
  if (is_stream(file)) return;
  std::error_code error;
  if (fs::is_directory(file, error) || !file.has_filename()) fail_to_write(file, "it is a folder");
  if (is_read_only(file)) fail_to_write(file, "it is read-only");
  if (fs::exists(file, error)) return;
  const fs::path folder = destination_of(file).parent_path();
  fs::create_directories(folder, error);
  if (!error) error = error_unless(access(folder.c_str(), W_OK) == 0);
  if (error) fail_to_write(file, error.message());
}

void replace_file(const fs::path& file, std::string_view content) {
  // Past a limit on the size of files, the system would end the process and leave the draft behind.
  std::signal(SIGXFSZ, SIG_IGN);
  if (!is_stream(file) && is_read_only(file)) fail_to_write(file, "it is read-only");
  const std::error_code error =
      is_stream(file) ? with_file(file, O_APPEND, [&](int descriptor) { return write_all(descriptor, content); })
                      : write_regular_file(destination_of(file), content);
  if (error) fail_to_write(file, error.message());
}

std::error_code walk_folder(const fs::path& folder, const std::function<Walk(const fs::directory_entry&)>& visit) {
  std::error_code first_error;
  const fs::path top = fs::canonical(folder, first_error);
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
      if (!entry->is_symlink(gone)) {
        pending.emplace_front(entry->path(), real / entry->path().filename());
      } else if (const fs::path target = fs::canonical(entry->path(), gone); !holds_path(target, top)) {
        pending.emplace_back(entry->path(), target);
      }
    }
    if (!first_error) first_error = error;
  }
  return first_error;
}

}  // namespace hindsight
