#pragma once

// The lines of a Java or Kotlin file, as far as they can be compared with bytecode. It needs no parser, so it also
// reads a file that is half typed.

#include <string>
#include <string_view>
#include <vector>

namespace hindsight::workspace {

enum class Language { Java, Kotlin };

Language language_of(std::string_view file_name);

/// Adds the words of `text` in a form that a source and its bytecode share: `getClock`, `access$setClock$p` and `clock`
/// all give `clock`.
void add_names(std::string_view text, std::vector<std::string>& names);

struct SourceLine {
  /// Without comments, and trimmed.
  std::string code;
  /// Of identifiers and of the words in strings. Sorted.
  std::vector<std::string> names;
  /// Lines have the same number if one statement, or the head of one block, runs over them.
  int statement = 0;
};

/// The first is line 0, which is empty, so that lines count from 1.
std::vector<SourceLine> read_source_lines(std::string_view text, Language language);

}  // namespace hindsight::workspace
