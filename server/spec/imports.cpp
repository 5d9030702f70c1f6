#include "spec/imports.h"

#include <algorithm>
#include <filesystem>

#include "logic/printing.h"

namespace hindsight::spec {
namespace {

Edit insertion(std::size_t offset, std::string text) { return {{offset, offset}, std::move(text)}; }

/// Past a comment that ends the declaration's line, but not into what else may share the line.
std::size_t end_of(const syntax::File& file, const syntax::Declaration& declaration) {
  const std::size_t end = declaration.range.end;
  const std::size_t next = file.text.find_first_not_of(" \t", end);
  if (next == std::string::npos || file.text.compare(next, 2, "//") != 0) return end;
  return std::min(file.text.find('\n', end), file.text.size());
}

Edit add_use(const syntax::File& file, const std::string& path) {
  const std::string line = "use " + logic::quote(path) + ";";
  const auto last = std::find_if(file.declarations.rbegin(), file.declarations.rend(),
                                 [](const auto& each) { return each.keyword == syntax::TokenKind::Use; });
  if (last != file.declarations.rend()) return insertion(end_of(file, *last), "\n" + line);
  const syntax::Declaration& first = file.declarations.front();
  return first.keyword == syntax::TokenKind::Import ? insertion(first.range.begin, line + "\n")
                                                    : insertion(file.comments_above(first.range.begin), line + "\n\n");
}

/// Imports are left out, since they hold in their own file only.
bool exports(const Unit& unit, std::string_view name) {
  using enum syntax::TokenKind;
  return std::ranges::any_of(unit.syntax->declarations, [&](const syntax::Declaration& each) {
    return (each.keyword == Let || each.keyword == Type) && each.name.text == name;
  });
}

}  // namespace

std::vector<Edit> add_imports(const syntax::File& file, const std::set<std::string>& types) {
  std::vector<const syntax::Declaration*> preamble;
  for (const syntax::Declaration& each : file.declarations) {
    if (each.keyword != syntax::TokenKind::Use && each.keyword != syntax::TokenKind::Import) break;
    preamble.push_back(&each);
  }
  std::vector<Edit> edits;
  std::string at_top;
  for (const std::string& type : types) {
    const auto before = std::find_if(preamble.rbegin(), preamble.rend(), [&](const syntax::Declaration* each) {
      return each->keyword == syntax::TokenKind::Use || each->name.text < type;
    });
    if (before != preamble.rend()) {
      edits.push_back(insertion(end_of(file, **before), "\nimport " + type + ";"));
    } else {
      at_top += "import " + type + ";\n";
    }
  }
  if (at_top.empty()) return edits;
  const std::size_t first = file.declarations.empty() ? 0 : file.declarations.front().range.begin;
  edits.push_back(preamble.empty() ? insertion(file.comments_above(first), at_top + (file.text.empty() ? "" : "\n"))
                                   : insertion(first, at_top));
  return edits;
}

std::vector<Fix> use_fixes(const Unit& unit, const Diagnostic& diagnostic, const std::vector<const Unit*>& others) {
  const std::string name(unit.syntax->slice(diagnostic.range));
  std::vector<Fix> fixes;
  if (diagnostic.severity != Severity::Error || unit.scope.lets.contains(name) || unit.scope.types.contains(name))
    return fixes;
  for (const Unit* other : others) {
    // Files cannot use each other in a circle.
    if (!exports(*other, name) || std::ranges::count(other->with_used(), unit.file, &Unit::file) > 0) continue;
    const std::filesystem::path file = other->file;
    const std::string path =
        (other->bundled ? file : file.lexically_relative(std::filesystem::path(unit.file).parent_path()))
            .generic_string();
    fixes.push_back({"Use `" + path + "`", {add_use(*unit.syntax, path)}});
  }
  return fixes;
}

}  // namespace hindsight::spec
