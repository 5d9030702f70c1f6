#pragma once

// Text files as people save them, and positions in them.

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hindsight {

inline constexpr std::size_t kMaxTextBytes = std::size_t{16} << 20U;

enum class Encoding { Utf8, Utf16, Windows1252 };

/// UTF-16 is recognised in either byte order, with or without a mark. Windows-1252 is the guess for whatever is not
/// mostly UTF-8.
Encoding detect_encoding(std::string_view bytes);

/// Whether some bytes are neither UTF-8 nor UTF-16, so that `decode_text` can only guess that they are Windows-1252.
bool has_code_page_bytes(std::string_view bytes);

/// Valid UTF-8 with no byte-order mark, `\n` for each line end, and a plain space for each non-breaking one.
/// Lines and UTF-16 columns stay as an editor counts them, so it may be applied to an editor's buffer too.
std::string decode_text(std::string_view bytes);

/// The file's bytes as they are. Throws `InputError`, naming the file, if it cannot be read or is over the limit.
std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes = kMaxTextBytes);

/// `decode_text` of `read_bytes`.
std::string read_text(const std::filesystem::path& file, std::size_t max_bytes = kMaxTextBytes);

/// As `read_text`, but `-` names standard input.
std::string read_text_or_standard_input(const std::filesystem::path& file, std::size_t max_bytes = kMaxTextBytes);

/// Takes one character off the front of bytes that are not empty, unless what stands there is not UTF-8.
std::optional<char32_t> take_utf8(std::string_view& bytes);

void append_utf8(std::string& text, char32_t code_point);

/// Valid UTF-8, in which a lone surrogate becomes U+FFFD.
std::string from_utf16(std::u16string_view units);

bool is_ascii(std::string_view text);

/// Whether a byte of UTF-8 is the first of its character.
constexpr bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::size_t count_characters(std::string_view text);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// Without the white space at either end.
std::string_view trim(std::string_view text);

/// Both count from 0.
struct TextPosition {
  std::size_t line = 0;
  std::size_t column = 0;
  friend auto operator<=>(const TextPosition&, const TextPosition&) = default;
};

/// Converts between byte offsets into UTF-8 text and positions. Lines end in `\n`, `\r\n` or `\r`.
/// Whatever lies past the end of a line or of the text is moved back to that end. The text must outlive the index.
class LineIndex {
 public:
  explicit LineIndex(std::string_view text);

  std::size_t line_count() const { return starts_.size(); }
  std::size_t line_at(std::size_t offset) const;
  /// Without its line end.
  std::string_view line(std::size_t number) const;

  /// The column counts characters, as compilers' messages do.
  TextPosition position(std::size_t offset) const;
  /// The column counts UTF-16 units, as the Language Server Protocol does.
  TextPosition utf16_position(std::size_t offset) const;
  std::size_t offset_of_utf16(TextPosition position) const;

 private:
  std::string_view line_before(std::size_t number, std::size_t offset) const;

  std::string_view text_;
  std::vector<std::size_t> starts_;
};

}  // namespace hindsight
