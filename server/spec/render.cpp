#include <algorithm>

#include <fmt/format.h>

#include "spec/load.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

/// One column for each character, and nothing that a terminal would obey.
std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const bool wide_control = byte == 0xC2 && at + 1 < text.size() && static_cast<unsigned char>(text[at + 1]) < 0xA0;
    if (wide_control) ++at;
    shown += byte == '\t' ? ' ' : byte < ' ' || byte == 0x7F || wide_control ? '?' : text[at];
  }
  return shown;
}

}  // namespace

std::string render(const Diagnostic& diagnostic, std::string_view text) {
  constexpr std::size_t kContextBytes = 160;
  const LineIndex lines(text);
  const std::size_t begin = std::min(diagnostic.range.begin, text.size());
  const TextPosition position = lines.position(begin);
  std::string_view line = lines.line(position.line);
  std::size_t start = begin - lines.offset_of_utf16({position.line, 0});

  // Of a very long line, only the part around the fault is shown.
  while (!line.empty() && (start > kContextBytes || !starts_character(line.front()))) {
    line.remove_prefix(1);
    --start;
  }
  std::size_t cut = std::min(line.size(), start + kContextBytes);
  while (cut < line.size() && !starts_character(line[cut])) ++cut;
  line = line.substr(0, cut);

  const std::size_t width = count_characters(line.substr(start, diagnostic.range.end - diagnostic.range.begin));
  return fmt::format(
      "{}:{}:{}: {}: {}\n  {}\n  {}^{}", printable(diagnostic.file), position.line + 1, position.column + 1,
      diagnostic.severity == Severity::Error ? "error" : "warning", printable(diagnostic.message), printable(line),
      std::string(count_characters(line.substr(0, start)), ' '), std::string(std::max<std::size_t>(width, 1) - 1, '~'));
}

std::string render(const Diagnostic& diagnostic, const Loaded& loaded) {
  const auto source = std::ranges::find(loaded.files, diagnostic.file, &SourceFile::file);
  return render(diagnostic, source == loaded.files.end() ? std::string_view() : source->text);
}

}  // namespace hindsight::spec
