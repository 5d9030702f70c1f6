#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "logic/rule.h"
#include "spec/diagnostic.h"

namespace hindsight::spec {

class ParseCache;

struct SourceFile {
  /// A path or, for a bundled file, its name alone.
  std::string file;
  std::string text;
  bool bundled = false;
};

struct Sources {
  /// Rule files, or folders of them.
  std::vector<std::filesystem::path> paths;
  bool bundled = true;
  /// Text to take in place of a file on disk, such as an editor's buffer. The file need not exist.
  std::function<std::optional<std::string>(const std::filesystem::path&)> overlay;
  /// Spares those who load again and again the parsing of files that have not changed.
  std::shared_ptr<ParseCache> cache;
  /// The rules to switch off: each the name of a rule or of a declaration, in which `*` is any run of characters.
  std::vector<std::string> disabled;
};

struct Loaded {
  /// The rules that are free of errors.
  logic::Specification rules;
  std::vector<Diagnostic> diagnostics;
  /// Every file that was read, also through `use`.
  std::vector<SourceFile> files;
  /// The rules that `Sources::disabled` has kept out of `rules`.
  std::set<std::string> disabled;
  /// What is wrong with `Sources::disabled`, if one of its names is that of no rule.
  std::optional<std::string> fault_in_disabled;

  bool has_errors() const;
};

/// The path itself or, for a folder, the `.cbcftl` files anywhere under it, in order. Throws `InputError`.
std::vector<std::filesystem::path> list_rule_files(const std::filesystem::path& path);

/// Faults inside a file become diagnostics. Throws `InputError` only if one of `paths` cannot be read.
Loaded load(const Sources& sources);

/// `file:line:column: severity: text`, then the source line with the range underlined.
std::string render(const Diagnostic& diagnostic, const Loaded& loaded);
/// The same, given the text of the diagnostic's file. Neither ends in a newline.
std::string render(const Diagnostic& diagnostic, std::string_view text);

}  // namespace hindsight::spec
