#include "lsp/document.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "support/error.h"
#include "workspace/configuration.h"

namespace hindsight::lsp {
namespace {

bool is_identifier_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '$';
}

std::size_t find_word(std::string_view line, std::string_view word) {
  for (std::size_t at = line.find(word); at != std::string_view::npos; at = line.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !is_identifier_letter(line[at - 1])) && (end == line.size() || !is_identifier_letter(line[end]))) {
      return at;
    }
  }
  return std::string_view::npos;
}

}  // namespace

TextRange Text::range(std::size_t begin, std::size_t end) const {
  return {lines.utf16_position(begin), lines.utf16_position(end)};
}

TextRange Text::range_on_line(std::size_t line, std::string_view word) const {
  if (line >= lines.line_count()) return {{line, 0}, {line, 0}};
  const std::string_view whole = lines.line(line);
  const std::size_t at = word.empty() ? std::string_view::npos : find_word(whole, word);
  const std::string_view part = at == std::string_view::npos ? trim(whole) : whole.substr(at, word.size());
  if (part.empty()) return {{line, 0}, {line, 0}};
  const std::size_t begin = part.data() - content.data();
  return range(begin, begin + part.size());
}

std::shared_ptr<const Document> make_document(std::string uri, std::string_view language, std::optional<int> version,
                                              std::string raw) {
  Document document{.path = to_path(uri), .version = version, .text = std::make_shared<const Text>(decode_text(raw))};
  if (language == "cbcftl" || document.path.extension() == ".cbcftl") {
    document.kind = DocumentKind::Rules;
  } else if (document.path.filename() == workspace::kConfigurationFile) {
    document.kind = DocumentKind::Configuration;
  }
  document.uri = std::move(uri);
  document.raw = std::move(raw);
  return std::make_shared<const Document>(std::move(document));
}

void apply_edit(std::string& raw, TextRange range, std::string_view replacement) {
  const LineIndex lines(raw);
  const std::size_t start = lines.offset_of_utf16(range.start);
  const std::size_t end = lines.offset_of_utf16(range.end);
  raw.replace(std::min(start, end), std::max(start, end) - std::min(start, end), replacement);
}

std::filesystem::path to_path(std::string_view uri) {
  if (auto path = path_of_uri(uri)) return *path;
  return std::filesystem::absolute("/hindsight-buffers").lexically_normal() / percent_encode(uri, "-._");
}

void Documents::put(std::shared_ptr<const Document> document) {
  const std::scoped_lock lock(mutex_);
  auto& slot = open_[document->path];
  slot = std::move(document);
}

void Documents::remove(const std::filesystem::path& path) {
  const std::scoped_lock lock(mutex_);
  open_.erase(path);
}

Documents::Map Documents::all() const {
  const std::scoped_lock lock(mutex_);
  return open_;
}

std::shared_ptr<const Document> Documents::find(const std::filesystem::path& path) const {
  const std::scoped_lock lock(mutex_);
  const auto found = open_.find(path);
  return found == open_.end() ? nullptr : found->second;
}

std::shared_ptr<const Document> Documents::read(const std::filesystem::path& path) const {
  if (auto open = find(path)) return open;
  try {
    return make_document(to_uri(path), {}, std::nullopt, read_bytes(path));
  } catch (const InputError&) {
    return nullptr;
  }
}

std::string Documents::uri_of(const std::filesystem::path& path) const {
  const auto open = find(path);
  return open ? open->uri : to_uri(path);
}

}  // namespace hindsight::lsp
