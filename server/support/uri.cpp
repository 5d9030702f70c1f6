#include "support/uri.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include <fmt/format.h>

namespace hindsight {
namespace {

constexpr std::string_view kFileScheme = "file:";

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* digits = text.data() + at + 1;
    const bool is_escape =
        text[at] == '%' && at + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += is_escape ? static_cast<char>(byte) : text[at];
    at += is_escape ? 2 : 0;
  }
  return decoded;
}

}  // namespace

std::string percent_encode(std::string_view text, std::string_view kept) {
  std::string encoded;
  for (const unsigned char byte : text) {
    const bool plain = (byte < 0x80 && std::isalnum(byte) != 0) || kept.find(byte) != std::string_view::npos;
    encoded += plain ? std::string(1, byte) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

std::string to_uri(const std::filesystem::path& path) {
  const std::string text = path.generic_string();
  if (path.has_root_name()) return "file:///" + percent_encode(text, "/-._~:");
  return (path.has_root_directory() ? "file://" : "") + percent_encode(text, "/-._~");
}

std::optional<std::filesystem::path> path_of_uri(std::string_view uri) {
  if (!uri.starts_with(kFileScheme)) return std::nullopt;
  uri.remove_prefix(kFileScheme.size());
  if (uri.starts_with("//")) uri.remove_prefix(std::min(uri.find('/', 2), uri.size()));
  std::string text = percent_decode(uri);
  text.erase(0, text.find_first_not_of('/'));
  const bool has_drive = std::filesystem::path(text).has_root_name();
  if (has_drive) text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  const auto path = std::filesystem::path(has_drive ? text : "/" + text).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace hindsight
