#pragma once

// What `support/file_system.h` needs of the operating system. `posix/` and `windows/` each define all of it.

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <system_error>

namespace hindsight::os {

/// A hash of the file's identity, size and times. 0 if there is no such file.
std::uint64_t version_of(const std::filesystem::path& file);

/// A symbolic link, or a junction on Windows.
bool is_link(const std::filesystem::directory_entry& entry);

/// Absolute and without links. It is where writing puts the bytes, even through a link to a file that is not there yet.
std::filesystem::path destination_of(const std::filesystem::path& file);

bool is_stream(const std::filesystem::path& file);
bool is_read_only(const std::filesystem::path& file);

/// Why no file can be made in the folder, if the system can tell without trying.
std::error_code check_writable(const std::filesystem::path& folder);

std::error_code append_to_stream(const std::filesystem::path& stream, std::string_view content);

/// As `replace_file`, for a path without links.
std::error_code write_regular_file(const std::filesystem::path& file, std::string_view content);

/// A new temporary folder that only this user can enter. Throws `std::system_error`.
std::filesystem::path make_private_folder();

}  // namespace hindsight::os
