#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "spec/candidates.h"
#include "spec/format.h"
#include "spec/imports.h"
#include "spec/parse.h"
#include "spec/scope.h"

namespace hindsight::spec {
namespace {

/// Spells a type by its simple name, with a new import if need be, unless the file means something else by that name.
class TypeImporter {
 public:
  explicit TypeImporter(const syntax::File& file) {
    for (std::size_t at = 0; at < file.tokens.size(); ++at) {
      const bool qualified = at > 0 && file.tokens[at - 1].kind == syntax::TokenKind::Dot;
      if (!qualified) meanings_.try_emplace(std::string(file.slice(file.tokens[at].range)));
    }
    for (const syntax::Declaration& each : file.declarations) {
      if (each.keyword == syntax::TokenKind::Import) meanings_[each.name.last_part().text] = each.name.text;
    }
  }

  std::string spell(const std::string& type) {
    std::string simple(logic::simple_name(type));
    // An anonymous class has a number for a name, which can only be written as the compiler does.
    if (simple.find('.') != std::string::npos) {
      std::string written = type;
      std::replace(written.end() - static_cast<std::ptrdiff_t>(simple.size()), written.end(), '.', '$');
      return written;
    }
    if (!meanings_.contains(simple) && lookup_type({}, simple) == logic::TypeNames{type}) return simple;
    if (is_capitalised(simple) && meanings_.try_emplace(simple, type).second) added_.insert(type);
    return meanings_[simple] == type ? simple : type;
  }

  const std::set<std::string>& added() const { return added_; }

 private:
  /// Each word of the file, with the type that it is imported as, if any.
  std::map<std::string, std::string> meanings_;
  std::set<std::string> added_;
};

}  // namespace

std::vector<Edit> insert_rule(std::string_view text, const logic::Rule& rule) {
  const syntax::File file = parse(text);
  TypeImporter importer(file);
  const std::string line = logic::to_text(rule, [&](const logic::TypeNames& types) {
    std::vector<std::string> names;
    for (const std::string& type : types) names.push_back(importer.spell(type));
    return fmt::to_string(fmt::join(names, " | "));
  });
  std::vector<Edit> edits = add_imports(file, importer.added());
  const bool at_top = file.text.empty() && edits.empty();
  const char* const gap = at_top || file.text.ends_with("\n\n")            ? ""
                          : file.text.empty() || file.text.ends_with('\n') ? "\n"
                                                                           : "\n\n";
  const std::string declaration = fmt::format("/// {}\n{}\n", rule.documentation, line);
  const syntax::File written = parse(declaration);
  edits.push_back(
      {{file.text.size(), file.text.size()}, gap + (written.errors.empty() ? format(written) : declaration)});
  return edits;
}

}  // namespace hindsight::spec
