#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "logic/printing.h"
#include "spec/analysis.h"

namespace hindsight::spec::testing {

inline constexpr const char* kMain = "main.cbcftl";
inline constexpr const char* kImports = "import android.app.Activity;\nimport android.view.View;\n";

/// It reads the map at each call.
inline auto overlay_of(const std::map<std::string, std::string>& files) {
  return [&files](const std::filesystem::path& path) -> std::optional<std::string> {
    const auto found = files.find(path.string());
    return found == files.end() ? std::nullopt : std::optional(found->second);
  };
}

/// Analyses `main.cbcftl`, which may use the other files, without the bundled rules.
inline Analysis analyze_files(const std::map<std::string, std::string>& files) {
  return analyze({{kMain}, false, overlay_of(files)});
}

/// With `Activity` and `View` imported.
inline Analysis analyze_text(const std::string& text) { return analyze_files({{kMain, kImports + text}}); }

/// Each as `[the underlined text] message`, a line each.
inline std::string describe(const Analysis& analysis, const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& each : diagnostics) {
    text += "[" + std::string(analysis.find(each.file)->syntax->slice(each.range)) + "] " + each.message + "\n";
  }
  return text;
}

inline std::string faults(const Analysis& analysis) { return describe(analysis, analysis.loaded.diagnostics); }

inline logic::Specification rules_of(const std::string& text) {
  const Analysis analysis = analyze_text(text);
  REQUIRE_MESSAGE(!analysis.loaded.has_errors(), faults(analysis));
  return analysis.loaded.rules;
}

inline logic::Rule rule_of(const std::string& text) { return *rules_of(text).begin(); }

/// The text has exactly one diagnostic, whose description starts with `expected`.
inline void check_fault(const std::string& text, const std::string& expected) {
  const Analysis analysis = analyze_text(text);
  INFO(text, "\n", faults(analysis));
  CHECK(analysis.loaded.diagnostics.size() == 1);
  CHECK(faults(analysis).starts_with(expected));
}

}  // namespace hindsight::spec::testing
