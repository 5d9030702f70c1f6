#include "support/text.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

#include "support/error.h"
#include "support/os/process.h"

namespace hindsight {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacementCharacter = 0xFFFD;

char32_t byte_at(std::string_view bytes, std::size_t at) { return static_cast<unsigned char>(bytes[at]); }

bool is_surrogate(char32_t unit) { return unit >= 0xD800 && unit <= 0xDFFF; }

/// Half a unit at the end becomes U+FFFD.
std::u16string utf16_units_in(std::string_view bytes) {
  const std::size_t high = bytes[0] == 0 || bytes.starts_with("\xFE\xFF") ? 0 : 1;
  std::u16string units;
  for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
    units += static_cast<char16_t>((byte_at(bytes, high) << 8U) | byte_at(bytes, 1 - high));
  }
  if (!bytes.empty()) units += static_cast<char16_t>(kReplacementCharacter);
  return units;
}

char32_t take_windows_1252(std::string_view& bytes) {
  // The rest of the code page is Latin-1.
  constexpr std::u32string_view kFrom80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  const char32_t value = byte_at(bytes, 0);
  bytes.remove_prefix(1);
  return value >= 0x80 && value < 0xA0 ? kFrom80[value - 0x80] : value;
}

bool is_non_breaking_space(char32_t letter) { return letter == 0xA0 || letter == 0x2007 || letter == 0x202F; }

std::size_t utf16_units(char byte) {
  if (!starts_character(byte)) return 0;
  return static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

/// The size is not asked for first, since a pipe has none. `read` is as `os::read_standard_input`.
template <class Read>
std::string read_to_end(std::string_view name, std::size_t max_bytes, const Read& read) {
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (true) {
    const std::optional<std::size_t> count = read(block);
    if (!count) throw InputError(fmt::format("{}: cannot be read to its end", name));
    if (*count == 0) return bytes;
    if (*count > max_bytes - bytes.size()) {
      throw InputError(fmt::format("{}: is larger than the limit of {} KiB", name, max_bytes >> 10U));
    }
    bytes.append(block.data(), *count);
  }
}

}  // namespace

std::optional<char32_t> take_utf8(std::string_view& bytes) {
  constexpr std::array<char32_t, 4> kSmallest{0, 0x80, 0x800, 0x10000};
  char32_t value = byte_at(bytes, 0);
  const std::size_t following = value < 0x80 ? 0 : value < 0xE0 ? 1 : value < 0xF0 ? 2 : 3;
  if (!starts_character(bytes[0]) || value > 0xF4 || following >= bytes.size()) return std::nullopt;
  if (following > 0) value &= 0x3FU >> following;
  for (std::size_t at = 1; at <= following; ++at) {
    if (starts_character(bytes[at])) return std::nullopt;
    value = (value << 6U) | (byte_at(bytes, at) & 0x3FU);
  }
  if (value < kSmallest[following] || value > 0x10FFFF || is_surrogate(value)) return std::nullopt;
  bytes.remove_prefix(following + 1);
  return value;
}

void append_utf8(std::string& text, char32_t code_point) {
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  unsigned following = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLead[following] | (code_point >> (6 * following)));
  while (following-- > 0) text += static_cast<char>(0x80U | ((code_point >> (6 * following)) & 0x3FU));
}

std::string from_utf16(std::u16string_view units) {
  std::string text;
  for (std::size_t at = 0; at < units.size(); ++at) {
    const char32_t unit = units[at];
    if ((unit & 0xFC00U) == 0xD800 && at + 1 < units.size() && (units[at + 1] & 0xFC00U) == 0xDC00) {
      append_utf8(text, 0x10000 + ((unit & 0x3FFU) << 10U) + (units[++at] & 0x3FFU));
    } else {
      append_utf8(text, is_surrogate(unit) ? kReplacementCharacter : unit);
    }
  }
  return text;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

Encoding detect_encoding(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in any source file.
  const bool half_zero = bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0);
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") || half_zero) return Encoding::Utf16;
  if (bytes.starts_with("\xEF\xBB\xBF")) return Encoding::Utf8;
  // A few bytes pasted in from elsewhere should not spoil all the rest.
  std::ptrdiff_t lead_of_utf8 = 0;
  while (!bytes.empty()) {
    const std::optional<char32_t> letter = take_utf8(bytes);
    if (!letter) bytes.remove_prefix(1);
    lead_of_utf8 += !letter ? -1 : *letter >= 0x80 ? 1 : 0;
  }
  return lead_of_utf8 >= 0 ? Encoding::Utf8 : Encoding::Windows1252;
}

bool has_code_page_bytes(std::string_view bytes) {
  if (detect_encoding(bytes) == Encoding::Utf16) return false;
  while (!bytes.empty()) {
    if (!take_utf8(bytes)) return true;
  }
  return false;
}

std::string decode_text(std::string_view bytes) {
  const Encoding encoding = detect_encoding(bytes);
  const std::string converted = encoding == Encoding::Utf16 ? from_utf16(utf16_units_in(bytes)) : "";
  if (encoding == Encoding::Utf16) bytes = converted;

  std::string text;
  text.reserve(bytes.size());
  for (char32_t previous = 0; !bytes.empty();) {
    const std::optional<char32_t> unicode = encoding == Encoding::Windows1252 ? std::nullopt : take_utf8(bytes);
    const char32_t letter = unicode ? *unicode : take_windows_1252(bytes);
    const bool dropped = (letter == kByteOrderMark && text.empty()) || (letter == '\n' && previous == '\r');
    if (!dropped) append_utf8(text, letter == '\r' ? U'\n' : is_non_breaking_space(letter) ? U' ' : letter);
    previous = letter;
  }
  return text;
}

std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes) {
  const auto refuse = [&](const std::string& cause) { return InputError(fmt::format("{}: {}", file.string(), cause)); };
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) throw refuse("this is a folder, not a file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw refuse("cannot be read: " + std::generic_category().message(errno));
  return read_to_end(file.string(), max_bytes, [&](std::span<char> block) -> std::optional<std::size_t> {
    if (stream.read(block.data(), std::ssize(block)).bad()) return std::nullopt;
    return stream.gcount();
  });
}

std::string read_text(const std::filesystem::path& file, std::size_t max_bytes) {
  return decode_text(read_bytes(file, max_bytes));
}

std::string read_text_or_standard_input(const std::filesystem::path& file, std::size_t max_bytes) {
  if (file != "-") return read_text(file, max_bytes);
  return decode_text(read_to_end("standard input", max_bytes, os::read_standard_input));
}

std::size_t count_characters(std::string_view text) { return std::ranges::count_if(text, starts_character); }

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return lowered;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f";
  const std::size_t first = text.find_first_not_of(kSpace);
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(kSpace) + 1 - first);
}

LineIndex::LineIndex(std::string_view text) : text_(text), starts_{0} {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && !text.substr(at).starts_with("\r\n"))) starts_.push_back(at + 1);
  }
}

std::string_view LineIndex::line(std::size_t number) const {
  if (number >= starts_.size()) return {};
  const std::size_t end = number + 1 < starts_.size() ? starts_[number + 1] : text_.size();
  std::string_view line = text_.substr(starts_[number], end - starts_[number]);
  while (line.ends_with('\n') || line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

std::size_t LineIndex::line_at(std::size_t offset) const {
  return std::ranges::upper_bound(starts_, offset) - starts_.begin() - 1;
}

std::string_view LineIndex::line_before(std::size_t number, std::size_t offset) const {
  return line(number).substr(0, offset - starts_[number]);
}

TextPosition LineIndex::position(std::size_t offset) const {
  const std::size_t number = line_at(offset);
  return {number, count_characters(line_before(number, offset))};
}

TextPosition LineIndex::utf16_position(std::size_t offset) const {
  TextPosition position{line_at(offset), 0};
  for (const char byte : line_before(position.line, offset)) position.column += utf16_units(byte);
  return position;
}

std::size_t LineIndex::offset_of_utf16(TextPosition position) const {
  if (position.line >= starts_.size()) return text_.size();
  std::size_t offset = starts_[position.line];
  std::size_t units = 0;
  for (const char byte : line(position.line)) {
    units += utf16_units(byte);
    if (units > position.column) break;
    ++offset;
  }
  return offset;
}

}  // namespace hindsight
