#pragma once

// Files as users have them: linked, read-only, or replaced while we look.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>
#include <system_error>

namespace hindsight {

/// Changes whenever the file is written or replaced, even by one of the same size and date. 0 if there is no such file.
std::uint64_t version_of(const std::filesystem::path& file);

/// Whether both name one file, by any kind of link, or would once it is made.
bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other);

/// By their spelling, so both should be normal.
bool is_inside(const std::filesystem::path& path, const std::filesystem::path& folder);

/// A pipe or a device, such as `/dev/stdout`, which is written to and never replaced.
bool is_stream(const std::filesystem::path& file);

/// Whether the file exists and is not to be written. That holds for the administrator too, whom the system would let.
bool is_read_only(const std::filesystem::path& file);

/// Makes the file's folder, and throws `InputError` if `replace_file` is bound to fail.
void prepare_to_write(const std::filesystem::path& file);

/// Gives a file new contents, and keeps its permissions, its owner and every link to it. If that fails, it throws
/// `InputError`, and the file and its folder are as they were.
///
/// A reader sees the old contents or the new, never a part, unless only writing in place can keep the links or owner.
void replace_file(const std::filesystem::path& file, std::string_view content);

enum class Walk { On, SkipFolder, Stop };

/// Visits all that lies below a folder, in no fixed order. It follows links, but enters no folder twice, and none that
/// holds `folder`. It goes on past what cannot be read, and returns the first such error.
std::error_code walk_folder(const std::filesystem::path& folder,
                            const std::function<Walk(const std::filesystem::directory_entry&)>& visit);

}  // namespace hindsight
