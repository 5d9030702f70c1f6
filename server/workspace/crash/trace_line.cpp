#include "workspace/crash/trace_line.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <functional>

#include "support/text.h"

namespace hindsight::workspace {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kLongestName = 1024;

bool is_decimal(char letter) { return letter >= '0' && letter <= '9'; }

bool is_in_name(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return byte >= 0x80 || std::isalnum(byte) != 0 || std::string_view("_$.-<>").find(letter) != kNowhere;
}

/// 0 if the text does not start with one.
int leading_number(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return std::max(number, 0);
}

template <class Test>
std::string_view take_back_while(std::string_view& text, const Test& test) {
  std::size_t length = 0;
  while (length < std::min(text.size(), kLongestName) && test(text[text.size() - 1 - length])) ++length;
  const std::string_view taken = text.substr(text.size() - length);
  text.remove_suffix(length);
  return taken;
}

template <class Test>
std::string_view take_while(std::string_view& text, const Test& test) {
  const std::string_view taken = text.substr(0, std::ranges::find_if_not(text, test) - text.begin());
  text.remove_prefix(taken.size());
  return taken;
}

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// Takes `at `, and the module or class loader that a JVM may put after it, off the end.
bool take_back_at(std::string_view& text) {
  if (text.ends_with('/')) take_back_while(text, std::not_fn(is_blank));
  std::string_view rest = text;
  if (take_back_while(rest, is_blank).empty() || take_back_while(rest, is_in_name) != "at") return false;
  text = rest;
  return true;
}

std::optional<FoundFrame> frame_around(std::string_view text, std::size_t open, std::size_t close) {
  std::string_view before = text.substr(0, open);
  take_back_while(before, is_blank);
  const std::string_view name = take_back_while(before, is_in_name);
  const std::size_t dot = name.rfind('.');
  if (dot == kNowhere || dot == 0) return std::nullopt;
  const std::string_view source = text.substr(open + 1, close - open - 1);
  const std::size_t colon = source.rfind(':');
  // Markdown takes `<init>` for a tag, and drops it.
  const std::string_view method = dot + 1 == name.size() ? "<init>" : name.substr(dot + 1);
  StackFrame frame{.owner = std::string(name.substr(0, dot)),
                   .method = std::string(method),
                   .file = std::string(trim(source.substr(0, colon))),
                   .line = colon == kNowhere ? 0 : leading_number(source.substr(colon + 1))};
  // `(Ticker.java:20)` after the end of a sentence is prose.
  const bool is_evident = (frame.names_source_file() && (dot + 1 < name.size() || name.find('.') < dot)) ||
                          frame.file == "SourceFile" || frame.file == "Unknown Source" || frame.file == "Native Method";
  if (!take_back_at(before) && !is_evident) return std::nullopt;
  return FoundFrame{std::move(frame), before, text.substr(close + 1)};
}

bool is_exception_name(std::string_view name) {
  const auto ends_in = [&](std::string_view word) { return name.size() > word.size() && name.ends_with(word); };
  return ends_in("Exception") || ends_in("Error") || ends_in("Throwable");
}

/// The name of an app's own exception may be anything, so only a label before it shows that it is one.
std::optional<Heading> heading_after(std::string_view text, std::string_view label, Heading::Role role) {
  const std::size_t at = text.find(label);
  if (at == kNowhere) return std::nullopt;
  text.remove_prefix(at + label.size());
  take_while(text, [](char letter) { return letter == ':' || is_blank(letter); });
  const std::string_view type = take_while(text, is_in_name);
  if (type.empty() || (!text.starts_with(':') && type.find('.') == kNowhere && !is_exception_name(type)))
    return std::nullopt;
  return Heading{role, type, trim(text.substr(text.starts_with(':') ? 1 : 0))};
}

}  // namespace

std::optional<FoundFrame> find_frame(std::string_view text) {
  for (std::size_t open = text.find('('); open != kNowhere;) {
    const std::size_t next = text.find_first_of("()", open + 1);
    if (next == kNowhere) break;
    if (text[next] == ')') {
      if (auto found = frame_around(text, open, next)) return found;
    }
    open = text.find('(', next);
  }
  return std::nullopt;
}

std::optional<Heading> find_heading(std::string_view text) {
  using enum Heading::Role;
  if (auto heading = heading_after(text, "Caused by", Cause)) return heading;
  if (auto heading = heading_after(text, "Suppressed:", Suppressed)) return heading;
  if (auto heading = heading_after(text, "Fatal Exception:", Thrown)) return heading;
  // A log's tag, such as `UncaughtException`, may look like one, so a qualified name goes first.
  std::optional<Heading> unqualified;
  while (!text.empty()) {
    take_while(text, std::not_fn(is_in_name));
    const std::string_view name = take_while(text, is_in_name);
    if (!is_exception_name(name) || text.starts_with('(')) continue;
    const Heading heading{Thrown, name, trim(text.substr(text.starts_with(':') ? 1 : 0))};
    if (name.find('.') != kNowhere) return heading;
    if (!unqualified && std::isupper(static_cast<unsigned char>(name.front())) != 0) unqualified = heading;
  }
  return unqualified;
}

std::optional<std::size_t> find_elision(std::string_view text) {
  const std::size_t dots = text.find("... ");
  if (dots == kNowhere) return std::nullopt;
  text.remove_prefix(dots + 4);
  const int count = leading_number(take_while(text, is_decimal));
  return text.starts_with(" more") ? std::optional<std::size_t>(count) : std::nullopt;
}

std::string log_channel(std::string_view line) {
  constexpr int kWordsOfPrefix = 6;
  const auto next_word = [&] {
    take_while(line, is_blank);
    return take_while(line, std::not_fn(is_blank));
  };
  std::string_view previous;
  for (int count = 0; count < kWordsOfPrefix; ++count) {
    const std::string_view word = next_word();
    const bool has_level = !word.empty() && std::string_view("VDIWEFA").find(word.front()) != kNowhere;
    const std::string thread(std::ranges::all_of(previous, is_decimal) ? previous : "");
    if (has_level && word.size() > 2 && word[1] == '/') return thread + std::string(word);
    if (has_level && word.size() == 1 && !thread.empty()) return thread + std::string(next_word());
    previous = word;
  }
  return {};
}

}  // namespace hindsight::workspace
