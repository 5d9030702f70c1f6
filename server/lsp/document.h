#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "support/text.h"
#include "support/uri.h"

namespace hindsight::lsp {

/// As LSP has it: columns count UTF-16 units, and the end is excluded.
struct TextRange {
  TextPosition start;
  TextPosition end;
  friend bool operator==(const TextRange&, const TextRange&) = default;
};

/// Decoded text, as `decode_text` gives it, with its lines.
struct Text {
  explicit Text(std::string decoded) : content(std::move(decoded)), lines(content) {}
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;

  /// Between two byte offsets.
  TextRange range(std::size_t begin, std::size_t end) const;
  /// Of `word` on a line if it is there, else of the line without its indentation.
  TextRange range_on_line(std::size_t line, std::string_view word = {}) const;

  const std::string content;
  const LineIndex lines;
};

enum class DocumentKind {
  Rules,
  Configuration,
  Code,  ///< Anything else: Java, Kotlin or a listing.
};

/// One version of a file.
struct Document {
  std::string uri;
  /// Absolute. For a buffer that is not a file, a path that does not exist.
  std::filesystem::path path;
  DocumentKind kind = DocumentKind::Code;
  /// None if it is not open, and was read from disk.
  std::optional<int> version;
  /// Exactly as the editor or the disk has it.
  std::string raw;
  std::shared_ptr<const Text> text;
};

std::shared_ptr<const Document> make_document(std::string uri, std::string_view language, std::optional<int> version,
                                              std::string raw);

/// `raw` with one range replaced.
void apply_edit(std::string& raw, TextRange range, std::string_view replacement);

/// A buffer that is no file gets a path that names none.
std::filesystem::path to_path(std::string_view uri);

/// The documents that are open. Safe to share between threads.
class Documents {
 public:
  using Map = std::map<std::filesystem::path, std::shared_ptr<const Document>>;

  void put(std::shared_ptr<const Document> document);
  void remove(const std::filesystem::path& path);

  Map all() const;
  /// Null if it is not open.
  std::shared_ptr<const Document> find(const std::filesystem::path& path) const;
  /// The open document, or else the file on disk. Null if there is neither.
  std::shared_ptr<const Document> read(const std::filesystem::path& path) const;
  /// As the editor spells it, if it is open.
  std::string uri_of(const std::filesystem::path& path) const;

 private:
  mutable std::mutex mutex_;
  Map open_;
};

}  // namespace hindsight::lsp
