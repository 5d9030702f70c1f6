#include "workspace/source_lines.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "support/text.h"

namespace hindsight::workspace {
namespace {

constexpr std::array<std::string_view, 3> kAccessorPrefixes = {"get", "set", "is"};
/// Parts of the names that compilers make up.
constexpr std::array<std::string_view, 6> kMadeUpWords = {"this", "val", "access", "lambda", "default", "p"};

bool is_in_word(unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_' || letter >= 0x80; }

std::string_view without_accessor_prefix(std::string_view word) {
  for (const std::string_view prefix : kAccessorPrefixes) {
    if (word.size() > prefix.size() && word.starts_with(prefix) &&
        std::isupper(static_cast<unsigned char>(word[prefix.size()])) != 0) {
      return word.substr(prefix.size());
    }
  }
  return word;
}

/// Of the string or character literal at the start of `text`. Only one in triple quotes outlasts its line.
std::size_t length_of_literal(std::string_view text, Language language) {
  const std::string_view quote = text.substr(0, text.starts_with(R"(""")") ? 3 : 1);
  const bool has_escapes = quote.size() == 1 || language == Language::Java;
  for (std::size_t at = quote.size(); at < text.size(); ++at) {
    if (text.substr(at).starts_with(quote)) return at + quote.size();
    if (text[at] == '\n' && quote.size() == 1) return at;
    if (text[at] == '\\' && has_escapes) ++at;
  }
  return text.size();
}

/// Of the comment at the start of `text`. Kotlin's nest.
std::size_t length_of_comment(std::string_view text, Language language) {
  if (text.starts_with("//")) return std::min(text.find_first_of("\r\n"), text.size());
  int depth = 1;
  for (std::size_t at = 2; at < text.size(); ++at) {
    const std::string_view pair = text.substr(at, 2);
    const int change = pair == "*/" ? -1 : pair == "/*" && language == Language::Kotlin ? 1 : 0;
    if (change != 0) ++at;
    depth += change;
    if (depth == 0) return at + 1;
  }
  return text.size();
}

/// Keeps the line ends.
std::string without_comments(std::string_view text, Language language) {
  std::string code;
  while (!text.empty()) {
    const bool is_comment = text.starts_with("//") || text.starts_with("/*");
    const bool is_literal = text.front() == '"' || text.front() == '\'';
    const std::size_t length = is_comment   ? length_of_comment(text, language)
                               : is_literal ? length_of_literal(text, language)
                                            : 1;
    for (const char letter : text.substr(0, length)) {
      code += !is_comment || letter == '\n' || letter == '\r' ? letter : ' ';
    }
    text.remove_prefix(length);
  }
  return code;
}

bool continues_statement(std::string_view before, std::string_view line, Language language) {
  const auto is_among = [](char letter, std::string_view letters) { return letters.find(letter) != letters.npos; };
  if (before.empty()) return false;
  if (language == Language::Java) return !is_among(before.back(), ";{}");
  return is_among(before.back(), "(,.=+&|:") || is_among(line.front(), ".?:)&|");
}

}  // namespace

Language language_of(std::string_view file_name) {
  return file_name.ends_with(".java") ? Language::Java : Language::Kotlin;
}

void add_names(std::string_view text, std::vector<std::string>& names) {
  for (auto start = text.begin(); (start = std::find_if(start, text.end(), is_in_word)) != text.end();) {
    const std::string_view word(start, std::find_if_not(start, text.end(), is_in_word));
    start += std::ssize(word);
    if (std::isdigit(static_cast<unsigned char>(word.front())) != 0) continue;
    if (std::ranges::count(kMadeUpWords, word) == 0) names.push_back(lower_case(without_accessor_prefix(word)));
  }
}

std::vector<SourceLine> read_source_lines(std::string_view text, Language language) {
  const std::string code = without_comments(text, language);
  const LineIndex index(code);
  std::vector<SourceLine> lines(1);
  std::string_view before;
  for (std::size_t number = 0; number < index.line_count(); ++number) {
    const std::string_view own = trim(index.line(number));
    SourceLine line{.code = std::string(own), .statement = lines.back().statement};
    if (!own.empty()) {
      if (!continues_statement(before, own, language)) ++line.statement;
      before = own;
    }
    add_names(own, line.names);
    std::ranges::sort(line.names);
    lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace hindsight::workspace
