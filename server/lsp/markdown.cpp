#include "lsp/markdown.h"

#include <algorithm>

#include <fmt/format.h>

#include "support/text.h"

namespace hindsight::lsp::markdown {
namespace {

char on_one_line(char letter) { return static_cast<unsigned char>(letter) < ' ' ? ' ' : letter; }

/// More backticks than any run of them in `plain`.
std::string fence_for(std::string_view plain, std::size_t shortest) {
  std::size_t run = 0;
  for (const char letter : plain) {
    run = letter == '`' ? run + 1 : 0;
    shortest = std::max(shortest, run + 1);
  }
  std::string fence(shortest, '`');
  return fence;
}

std::string escape(std::string_view plain) {
  constexpr std::string_view kSpecial = "\\`*_[]()<>#!|~&:@.+-=$";
  std::string escaped;
  for (const char letter : plain) {
    if (kSpecial.find(letter) != std::string_view::npos) escaped += '\\';
    escaped += on_one_line(letter);
  }
  return escaped;
}

/// Code spans keep their backticks, as names do in messages.
std::string plain_line(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    std::size_t length = 1;
    if (line.starts_with('\\')) {
      plain += line.substr(1, 1);
      length = 2;
    } else if (line.starts_with('`')) {
      const std::string_view fence = line.substr(0, line.find_first_not_of('`'));
      length = std::min(line.find(fence, fence.size()), line.size()) + fence.size();
      plain += line.substr(0, length);
    } else if (line.starts_with("](")) {
      length = std::min(line.find(')'), line.size()) + 1;
    } else if (line.front() != '*' && line.front() != '[') {
      plain += line.front();
    }
    line.remove_prefix(std::min(length, line.size()));
  }
  return plain;
}

}  // namespace

std::string text(std::string_view plain) {
  std::string result;
  while (true) {
    const std::size_t open = plain.find('`');
    const std::size_t close = open == std::string_view::npos ? open : plain.find('`', open + 1);
    if (close == std::string_view::npos) return result + escape(plain);
    // Two spans side by side would join their backticks into one longer fence.
    if (open == 0 && !result.empty()) result += ' ';
    result += escape(plain.substr(0, open)) + code(plain.substr(open + 1, close - open - 1));
    plain.remove_prefix(close + 1);
  }
}

std::string code(std::string_view plain) {
  std::string line(plain);
  std::ranges::transform(line, line.begin(), on_one_line);
  const std::string fence = fence_for(line, 1);
  return fmt::format("{0}{1}{2}{1}{0}", fence, fence.size() > 1 || line.empty() ? " " : "", line);
}

std::string link(std::string_view plain, std::string_view uri, std::size_t line) {
  return fmt::format("[{}]({}#L{})", code(plain), uri, line + 1);
}

std::string block(std::string_view plain, std::string_view language) {
  return fmt::format("{0}{1}\n{2}{3}{0}\n\n", fence_for(plain, 3), language, plain, plain.ends_with('\n') ? "" : "\n");
}

std::string to_plain(std::string_view marked) {
  const LineIndex lines(marked);
  std::string plain;
  std::string_view open_fence;
  for (std::size_t number = 0; number < lines.line_count(); ++number) {
    const std::string_view line = lines.line(number);
    const std::string_view fence = line.substr(0, line.find_first_not_of('`'));
    if (!open_fence.empty() && line == open_fence) {
      open_fence = {};
    } else if (open_fence.empty() && fence.size() >= 3 && line.find('`', fence.size()) == std::string_view::npos) {
      open_fence = fence;
    } else {
      plain += (open_fence.empty() ? plain_line(line) : std::string(line)) + '\n';
    }
  }
  return std::string(trim(plain));
}

}  // namespace hindsight::lsp::markdown
