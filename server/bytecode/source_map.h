#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace hindsight::bytecode {

/// Kotlin gives the code of an inline function line numbers past the end of the file that calls it. A class's
/// `SourceDebugExtension` (a JSR 45 source map) says where each call is.
class SourceMap {
 public:
  SourceMap() = default;
  /// Ignores what it does not understand.
  SourceMap(std::string_view text, std::string_view class_name);

  /// The compiler copies an anonymous class of an inline function for each call, and inlines the caller's lambda into
  /// it. This is then the caller's file, which all lines are taken to. Empty for any other class.
  const std::string& callers_file() const { return callers_file_; }

  /// The line of the call that `line` was inlined at, or `line` itself if it is not inlined code.
  std::uint32_t call_site_line(std::uint32_t line) const;

 private:
  struct InlinedLines {
    std::uint32_t first;
    std::uint64_t count;
    std::uint32_t call_site;
  };
  /// The entries of a `*L` section, of any file unless one is given.
  static std::vector<InlinedLines> read_lines(std::string_view section, std::uint32_t file = 0);
  void read_callers_lines(std::string_view text, std::string_view class_name);

  /// Sorted by `first`.
  std::vector<InlinedLines> inlined_;
  std::string callers_file_;
  /// The lines of the caller's lambda. Each stands for one of its own, from `call_site` on.
  std::vector<InlinedLines> callers_lines_;
};

}  // namespace hindsight::bytecode
