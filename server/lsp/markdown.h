#pragma once

// Markdown in which text from an app or a rule stays text: it can make no link, image, tag or heading.

#include <string>
#include <string_view>

namespace hindsight::lsp::markdown {

/// On one line. What stands between backticks, as names do in messages, is set as code.
std::string text(std::string_view plain);

/// A code span, on one line.
std::string code(std::string_view plain);

/// `plain` as code, which leads to a line of a file, counted from 0. The URI must be one that `to_uri` has made.
std::string link(std::string_view plain, std::string_view uri, std::size_t line);

/// A fenced block, followed by an empty line.
std::string block(std::string_view plain, std::string_view language = "text");

/// What the functions above and `*` for emphasis have made, for a client that would show the marks.
std::string to_plain(std::string_view marked);

}  // namespace hindsight::lsp::markdown
