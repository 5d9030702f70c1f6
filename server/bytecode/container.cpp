#include "bytecode/container.h"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <tuple>

#include <fmt/format.h>
#include <zip.h>

#include "bytecode/size_limits.h"
#include "support/error.h"
#include "support/file_system.h"

namespace hindsight::bytecode {
namespace {

[[noreturn]] void cannot_read(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot be read: {}", path.string(), cause));
}

std::uint64_t size_of_regular_file(const std::filesystem::path& path) {
  std::error_code error;
  const bool is_regular = std::filesystem::is_regular_file(path, error);
  if (!error && !is_regular) cannot_read(path, "it is not a regular file");
  const std::uint64_t size = std::filesystem::file_size(path, error);
  if (error) cannot_read(path, error.message());
  return size;
}

/// By its name alone: a package, or a file of classes.
bool may_be_code(const std::filesystem::path& path) {
  const std::filesystem::path extension = path.extension();
  if (path.filename().string().starts_with('.')) return false;
  return extension.empty() || extension == ".class" || extension == ".dex" || extension == ".jar";
}

class Folder : public Container {
 public:
  explicit Folder(std::filesystem::path root) : root_(std::move(root)) {
    std::vector<Entry> found;
    const std::error_code error = walk_folder(root_, [&](const std::filesystem::directory_entry& file) {
      std::error_code gone;
      if (file.is_regular_file(gone)) {
        found.push_back({file.path().lexically_relative(root_).generic_string(), size_of_regular_file(file)});
      } else if (gone && may_be_code(file)) {
        cannot_read(file, file.is_symlink(gone) ? "it is a link that leads nowhere" : "it has just been removed");
      }
      return Walk::On;
    });
    if (error) cannot_read(root_, error.message());
    set_entries(std::move(found));
  }

  std::string name_of(const Entry& entry) const override { return (root_ / entry.path).string(); }
  std::string read(const Entry& entry) override { return read_file_start(root_ / entry.path, entry.size); }

 private:
  std::filesystem::path root_;
};

class ZipArchive : public Container {
 public:
  /// Without `bytes`, `name` is the path of the file.
  ZipArchive(std::string name, std::optional<std::string> bytes) : name_(std::move(name)), bytes_(std::move(bytes)) {
    archive_size_ = bytes_ ? bytes_->size() : size_of_regular_file(name_);
    enforce_size_limit(name_, archive_size_, kLargestArchive);
    zip_error_t error;
    zip_error_init(&error);
    const std::unique_ptr<zip_error_t, decltype(&zip_error_fini)> error_owner(&error, zip_error_fini);
    zip_source_t* source = bytes_ ? zip_source_buffer_create(bytes_->data(), bytes_->size(), 0, &error)
                                  : zip_source_file_create(name_.c_str(), 0, -1, &error);
    if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
    if (!zip_) {
      zip_source_free(source);
      throw InputError(fmt::format("{}: a truncated or corrupt archive ({})", name_, zip_error_strerror(&error)));
    }
    list_entries();
  }

  std::string name_of(const Entry& entry) const override { return name_ + "!" + entry.path; }

  std::string read(const Entry& entry) override {
    refuse_bomb(entry);
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip_.get(), entry.index, 0),
                                                                  zip_fclose);
    if (!file) cannot_read(name_of(entry), zip_strerror(zip_.get()));
    // Asking for one byte more reaches the end, where libzip compares the checksum, and shows up a false size.
    std::string bytes(entry.size + 1, '\0');
    const zip_int64_t count = zip_fread(file.get(), bytes.data(), bytes.size());
    if (count < 0 || (count < std::ssize(bytes) && zip_fread(file.get(), &bytes.back(), 1) < 0)) {
      cannot_read(name_of(entry), zip_file_strerror(file.get()));
    }
    bytes.pop_back();
    if (count != std::ssize(bytes)) cannot_read(name_of(entry), "its size is not what the archive states");
    return bytes;
  }

 private:
  zip_stat_t status_of(std::uint64_t index) const {
    zip_stat_t status;
    if (zip_stat_index(zip_.get(), index, 0, &status) != 0) cannot_read(name_, zip_strerror(zip_.get()));
    return status;
  }

  void list_entries() {
    std::vector<Entry> found;
    const auto count = static_cast<std::uint64_t>(zip_get_num_entries(zip_.get(), 0));
    for (std::uint64_t index = 0; index < count; ++index) {
      const zip_stat_t status = status_of(index);
      if (!std::string_view(status.name).ends_with('/')) found.push_back({status.name, status.size, index});
    }
    set_entries(std::move(found));
  }

  void refuse_bomb(const Entry& entry) const {
    const std::uint64_t compressed = std::min(status_of(entry.index).comp_size, archive_size_);
    if (entry.size > kFreelyCompressedSize && entry.size / kHighestExpansion > compressed) {
      throw InputError(fmt::format("{}: it expands to {} MiB, over the limit of {} times its compressed size",
                                   name_of(entry), entry.size / kMiB, kHighestExpansion));
    }
  }

  std::string name_;
  std::optional<std::string> bytes_;
  std::uint64_t archive_size_ = 0;
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
};

}  // namespace

void enforce_size_limit(const std::string& what, std::uint64_t size, std::uint64_t limit) {
  if (size > limit) {
    throw InputError(
        fmt::format("{}: its size, {} MiB, is over the limit of {} MiB", what, (size - 1) / kMiB + 1, limit / kMiB));
  }
}

std::string read_file(const std::filesystem::path& path, std::uint64_t limit) {
  const std::uint64_t size = size_of_regular_file(path);
  enforce_size_limit(path.string(), size, limit);
  return read_file_start(path, size);
}

std::string read_file_start(const std::filesystem::path& path, std::size_t size) {
  std::string bytes(std::min<std::uint64_t>(size, size_of_regular_file(path)), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file) cannot_read(path, std::generic_category().message(errno));
  if (!file.read(bytes.data(), std::ssize(bytes))) cannot_read(path, "it changed while it was being read");
  return bytes;
}

const Container::Entry* Container::find(std::string_view path) const {
  const auto found = std::ranges::lower_bound(entries_, path, std::less<>(), &Entry::path);
  return found != entries_.end() && found->path == path ? &*found : nullptr;
}

void Container::set_entries(std::vector<Entry> entries) {
  entries_ = std::move(entries);
  std::ranges::sort(entries_, {}, [](const Entry& entry) { return std::tie(entry.path, entry.index); });
}

std::unique_ptr<Container> open_folder(const std::filesystem::path& path) { return std::make_unique<Folder>(path); }

std::unique_ptr<Container> open_archive(const std::filesystem::path& path) {
  return std::make_unique<ZipArchive>(path.string(), std::nullopt);
}

std::unique_ptr<Container> open_archive_in_memory(std::string bytes, std::string name) {
  return std::make_unique<ZipArchive>(std::move(name), std::move(bytes));
}

}  // namespace hindsight::bytecode
