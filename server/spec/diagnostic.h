#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace hindsight::spec {

/// Byte offsets into a file's decoded UTF-8 text, the end excluded.
struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  /// The end counts, since a cursor just after a word is still on it.
  bool touches(std::size_t offset) const { return begin <= offset && offset <= end; }
  friend auto operator<=>(const Range&, const Range&) = default;
};

struct Edit {
  Range range;
  std::string text;
};

/// A change to the diagnostic's own file that would settle it.
struct Fix {
  std::string title;
  std::vector<Edit> edits;
};

enum class Severity { Error, Warning };

struct Diagnostic {
  std::string file;
  Range range;
  Severity severity = Severity::Error;
  std::string message;
  std::vector<Fix> fixes;

  /// Offers to put `text` in place of the range.
  Diagnostic& offer(const std::string& text);
  /// Offers to put `once` or `never` before the range.
  void offer_temporal_operators();
  /// Adds "did you mean" and its fix, if one of the candidates is spelled much like `written`.
  Diagnostic& suggest(const std::string& written, const std::vector<std::string>& candidates);
};

/// `edits` must not overlap. Those at one offset are applied in their order.
std::string apply_edits(const std::string& text, std::vector<Edit> edits);

}  // namespace hindsight::spec
