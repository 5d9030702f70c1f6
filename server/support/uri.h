#pragma once

// `file:` URIs, as RFC 8089 has them and as editors write them.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace hindsight {

/// Escapes all but ASCII letters, digits and the characters of `kept`.
std::string percent_encode(std::string_view text, std::string_view kept);

/// A relative path gives a relative reference.
std::string to_uri(const std::filesystem::path& path);

/// The same for every spelling of one URI: absolute, without a final slash, and with a drive letter in upper case.
/// None for another scheme.
std::optional<std::filesystem::path> path_of_uri(std::string_view uri);

}  // namespace hindsight
