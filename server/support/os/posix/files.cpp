#include "support/os/files.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <string>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/hash.h"

namespace hindsight::os {

namespace fs = std::filesystem;

namespace {

constexpr int kMostLinksFollowed = 40;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code error_unless(bool succeeded) { return succeeded ? std::error_code() : last_error(); }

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

}  // namespace

std::uint64_t version_of(const fs::path& file) {
  struct stat status{};
  if (stat(file.c_str(), &status) != 0) return 0;
  // No program can set the time of the last change of status.
#ifdef __APPLE__
  const auto times = {status.st_mtimespec, status.st_ctimespec};
#else
  const auto times = {status.st_mtim, status.st_ctim};
#endif
  std::uint64_t version = mix(status.st_ino, status.st_size);
  for (const timespec& time : times) version = mix(mix(version, time.tv_sec), time.tv_nsec);
  return version;
}

bool is_link(const fs::directory_entry& entry) {
  std::error_code gone;
  return entry.is_symlink(gone);
}

fs::path destination_of(const fs::path& file) {
  std::error_code error;
  fs::path path = fs::absolute(file, error);
  for (int links = 0; links < kMostLinksFollowed && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  const fs::path real = fs::weakly_canonical(path, error);
  return error ? path : real;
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

std::error_code check_writable(const fs::path& folder) { return error_unless(access(folder.c_str(), W_OK) == 0); }

std::error_code append_to_stream(const fs::path& stream, std::string_view content) {
  return with_file(stream, O_APPEND, [&](int descriptor) { return write_all(descriptor, content); });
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

fs::path make_private_folder() {
  std::string pattern = fs::temp_directory_path() / "hindsight-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::system_error(last_error(), pattern);
  return fs::absolute(pattern).lexically_normal();
}

}  // namespace hindsight::os
