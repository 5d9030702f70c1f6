#include "cli/fmt.h"

#include <fmt/format.h>

#include "cli/rule_inputs.h"
#include "report/wording.h"
#include "spec/format.h"
#include "spec/limits.h"
#include "spec/parse.h"
#include "support/file_system.h"
#include "support/text.h"

namespace hindsight::cli {
namespace {

std::string with_crlf(std::string_view text) {
  std::string converted;
  for (const char letter : text) converted.append(letter == '\n' ? "\r" : "").push_back(letter);
  return converted;
}

/// Western text has accents among plain letters. In Cyrillic and Asian code pages, whole words lie beyond ASCII.
bool is_in_another_code_page(std::string_view bytes) {
  constexpr int kLongestWesternRun = 3;
  constexpr unsigned char kNonBreakingSpace = 0xA0;
  int run = 0;
  for (const char letter : bytes) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte != kNonBreakingSpace) run = byte < 0x80 ? 0 : run + 1;
    if (run > kLongestWesternRun) return has_code_page_bytes(bytes);
  }
  return false;
}

/// Whether the file is now formatted.
bool format_file(const std::filesystem::path& path, bool only_check) {
  const std::string bytes = read_bytes(path, spec::kMaxFileBytes);
  spec::syntax::File file = spec::parse(bytes);
  for (spec::Diagnostic& error : file.errors) {
    error.file = path.string();
    fmt::print("{}\n", spec::render(error, file.text));
  }
  if (!file.errors.empty()) return false;
  const std::string formatted = spec::format(file);
  if (formatted == file.text) return true;
  if (!only_check && is_in_another_code_page(bytes)) {
    fmt::print("{}: left alone: it is neither UTF-8 nor Windows-1252, so its text would be garbled. Save it as UTF-8\n",
               report::printable(path.string()));
    return false;
  }
  if (!only_check && is_read_only(path)) {
    fmt::print("{}: left alone: it is read-only\n", report::printable(path.string()));
    return false;
  }
  if (!only_check) replace_file(path, bytes.find('\r') != std::string::npos ? with_crlf(formatted) : formatted);
  fmt::print("{}: {}\n", report::printable(path.string()), only_check ? "not formatted" : "formatted");
  return !only_check;
}

}  // namespace

int format_files(const FmtOptions& options) {
  bool all_formatted = true;
  for (const std::filesystem::path& path : find_rule_files(options.specs)) {
    if (!format_file(path, options.check)) all_formatted = false;
  }
  return all_formatted ? 0 : 1;
}

}  // namespace hindsight::cli
