#pragma once

// What the bytecode tells of the source that it was compiled from.

#include <map>
#include <string>
#include <vector>

#include "workspace/loading.h"
#include "workspace/source_lines.h"

namespace hindsight::workspace {

/// A line from which code was compiled. Its names are as `add_names` gives them.
struct CodeLine {
  int number = 0;
  /// Of the fields, methods and classes that it uses, and of the words in its strings. The source may not spell all.
  std::vector<std::string> names;
  /// Those that a Java source must spell: of the methods that it calls, unless the compiler may have added the call.
  std::vector<std::string> calls;
};

struct CompiledLines {
  Language language = Language::Java;
  /// In order. Empty if the app has no line numbers.
  std::vector<CodeLine> lines;
};

/// The classes of app code, by `Location::file`.
using ClassesByFile = std::map<std::string, std::vector<const program::Class*>>;

ClassesByFile classes_by_file(const LoadedApp& loaded);

/// Decodes the file's classes, so keep the result.
CompiledLines compiled_lines(const ClassesByFile& classes, const std::string& file);

}  // namespace hindsight::workspace
