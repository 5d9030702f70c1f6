#include "support/os/files.h"

#include <algorithm>
#include <random>
#include <string>

#include <fmt/format.h>
#include <windows.h>

#include "support/hash.h"

namespace hindsight::os {

namespace fs = std::filesystem;

namespace {

std::error_code last_error() { return {static_cast<int>(GetLastError()), std::system_category()}; }

std::error_code error_unless(BOOL succeeded) { return succeeded != 0 ? std::error_code() : last_error(); }

/// Shares the file with everyone, so that a build can replace or delete it meanwhile.
class OpenFile {
 public:
  explicit OpenFile(const fs::path& file, DWORD access = 0, DWORD creation = OPEN_EXISTING)
      : handle_(CreateFileW(file.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                            creation, FILE_FLAG_BACKUP_SEMANTICS, nullptr)) {}
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (is_open()) CloseHandle(handle_);
  }

  bool is_open() const { return handle_ != INVALID_HANDLE_VALUE; }
  HANDLE handle() const { return handle_; }

  /// All zeros if the file is not open.
  BY_HANDLE_FILE_INFORMATION information() const {
    BY_HANDLE_FILE_INFORMATION information{};
    GetFileInformationByHandle(handle_, &information);
    return information;
  }

  std::error_code write(std::string_view content) const {
    if (!is_open()) return last_error();
    for (DWORD count = 0; !content.empty(); content.remove_prefix(count)) {
      if (WriteFile(handle_, content.data(), content.size(), &count, nullptr) == 0) return last_error();
    }
    return {};
  }

  bool seek(std::uint64_t offset) const {
    return SetFilePointerEx(handle_, {.QuadPart = static_cast<LONGLONG>(offset)}, nullptr, FILE_BEGIN) != 0;
  }

  std::error_code resize(std::uint64_t size) const { return error_unless(seek(size) && SetEndOfFile(handle_) != 0); }

 private:
  HANDLE handle_;
};

std::uint64_t join_halves(DWORD high, DWORD low) { return std::uint64_t{high} << 32U | low; }

bool has_attribute(const fs::path& file, DWORD attribute) {
  const DWORD attributes = GetFileAttributesW(file.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

std::string unique_name(std::string_view prefix) {
  return fmt::format("{}{}-{:08x}", prefix, GetCurrentProcessId(), std::random_device()());
}

/// `ReplaceFile` keeps the old file's access list and attributes.
std::error_code write_by_renaming(const fs::path& file, std::string_view content, bool exists) {
  const fs::path draft = file.parent_path() / unique_name(".hindsight-");
  std::error_code error = OpenFile(draft, GENERIC_WRITE, CREATE_NEW).write(content);
  if (!error && !(exists && ReplaceFileW(file.c_str(), draft.c_str(), nullptr, 0, nullptr, nullptr) != 0)) {
    error = error_unless(MoveFileExW(draft.c_str(), file.c_str(), MOVEFILE_REPLACE_EXISTING));
  }
  if (error) DeleteFileW(draft.c_str());
  return error;
}

/// The file grows first, so that a full disk shows before an old byte is lost.
std::error_code write_in_place(const fs::path& path, std::string_view content, std::uint64_t old_size) {
  const OpenFile file(path, GENERIC_WRITE);
  if (!file.is_open()) return last_error();
  if (const std::error_code error = file.resize(std::max<std::uint64_t>(old_size, content.size()))) return error;
  file.seek(0);
  if (const std::error_code error = file.write(content)) return error;
  return file.resize(content.size());
}

}  // namespace

std::uint64_t version_of(const fs::path& path) {
  const OpenFile file(path);
  FILE_BASIC_INFO times{};
  if (GetFileInformationByHandleEx(file.handle(), FileBasicInfo, &times, sizeof times) == 0) return 0;
  const BY_HANDLE_FILE_INFORMATION status = file.information();
  const std::uint64_t version = mix(join_halves(status.nFileIndexHigh, status.nFileIndexLow),
                                    join_halves(status.nFileSizeHigh, status.nFileSizeLow));
  return mix(mix(version, times.LastWriteTime.QuadPart), times.ChangeTime.QuadPart);
}

bool is_link(const fs::directory_entry& entry) { return has_attribute(entry.path(), FILE_ATTRIBUTE_REPARSE_POINT); }

fs::path destination_of(const fs::path& path) {
  std::error_code error;
  const fs::path absolute = fs::absolute(path, error).lexically_normal();
  const OpenFile file(absolute);
  if (!file.is_open()) {
    return absolute.has_relative_path() ? destination_of(absolute.parent_path()) / absolute.filename() : absolute;
  }
  std::wstring name(GetFinalPathNameByHandleW(file.handle(), nullptr, 0, 0) + 1, L'\0');
  name.resize(GetFinalPathNameByHandleW(file.handle(), name.data(), name.size(), 0));
  // A network share keeps the drive letter by which it was reached.
  constexpr std::wstring_view kVerbatim = LR"(\\?\)";
  const bool has_drive = name.starts_with(kVerbatim) && name.find(L':') == kVerbatim.size() + 1;
  return has_drive ? fs::path(name.substr(kVerbatim.size())) : absolute;
}

bool is_stream(const fs::path& file) {
  const bool is_device_path = file.native().starts_with(LR"(\\.\)");
  return is_device_path || _wcsicmp(file.c_str(), L"NUL") == 0 || _wcsicmp(file.c_str(), L"CON") == 0;
}

bool is_read_only(const fs::path& file) { return has_attribute(file, FILE_ATTRIBUTE_READONLY); }

std::error_code check_writable(const fs::path& folder) {
  return error_unless(OpenFile(folder, FILE_ADD_FILE).is_open());
}

std::error_code append_to_stream(const fs::path& stream, std::string_view content) {
  return OpenFile(stream, GENERIC_WRITE).write(content);
}

std::error_code write_regular_file(const fs::path& file, std::string_view content) {
  const BY_HANDLE_FILE_INFORMATION old = OpenFile(file).information();
  if (old.nNumberOfLinks <= 1) {
    const std::error_code error = write_by_renaming(file, content, old.nNumberOfLinks == 1);
    // A file that another program has open cannot be replaced, but can often be written.
    if (old.nNumberOfLinks == 0 || (error.value() != ERROR_ACCESS_DENIED && error.value() != ERROR_SHARING_VIOLATION)) {
      return error;
    }
  }
  return write_in_place(file, content, join_halves(old.nFileSizeHigh, old.nFileSizeLow));
}

// Each user has a temporary folder of their own, whose access list this one inherits.
fs::path make_private_folder() {
  const fs::path folder = fs::temp_directory_path() / unique_name("hindsight-");
  if (CreateDirectoryW(folder.c_str(), nullptr) == 0) throw std::system_error(last_error(), folder.string());
  return destination_of(folder);
}

}  // namespace hindsight::os
