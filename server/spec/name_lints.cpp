#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/conventions.h"
#include "spec/imports.h"
#include "spec/limits.h"
#include "spec/lints.h"

namespace hindsight::spec {
namespace {

Diagnostic warning_in(const Unit& unit, Range range, std::string message) {
  return {unit.file, range, Severity::Warning, std::move(message)};
}

/// The types directly in a package or a type.
std::vector<std::string> types_in(const std::string& parent, const Catalog& catalog) {
  const std::vector<std::string>& all = catalog.type_names();
  std::vector<std::string> names;
  for (auto type = std::ranges::lower_bound(all, parent + "."); type != all.end() && type->starts_with(parent + ".");
       ++type) {
    if (type->find('.', parent.size() + 1) == std::string::npos) names.push_back(type->substr(parent.size() + 1));
  }
  return names;
}

Diagnostic lint_arguments(const Unit& unit, const WrittenMessage& faulty, const std::set<std::size_t>& counts) {
  const syntax::Message& message = *faulty.syntax;
  const std::size_t written = message.arguments.size();
  const std::string& name = message.method.text == logic::kConstructor ? message.receiver.text : faulty.method->text;
  Diagnostic wrong =
      warning_in(unit, message.argument_list,
                 fmt::format("`{}` takes {} argument{}, not {}, so this matches nothing", name,
                             fmt::join(counts, " or "), counts == std::set<std::size_t>{1} ? "" : "s", written));
  // Alternatives share their arguments.
  if (!message.alternatives.empty()) return warning_in(unit, faulty.method->range, wrong.message);
  for (const std::size_t count : counts) {
    std::vector<std::string_view> arguments(count, "_");
    for (std::size_t i = 0; i < std::min(count, written); ++i)
      arguments[i] = unit.syntax->slice(message.arguments[i].range);
    wrong.offer(fmt::format("({})", fmt::join(arguments, ", ")));
  }
  return wrong;
}

/// A library that is not at hand has any packages, so only those of the platform are checked.
std::optional<Diagnostic> lint_package(const Unit& unit, const Mention& mention, const Catalog& catalog) {
  const std::string& package = mention.types.front();
  if (!Catalog::is_in_platform(package)) return std::nullopt;
  const std::vector<std::string>& all = catalog.type_names();
  const auto first = std::ranges::lower_bound(all, package);
  if (first != all.end() && logic::matches_type(package, *first)) return std::nullopt;
  return warning_in(unit, mention.range, fmt::format("there is no type in `{}`", package));
}

/// The names of the callbacks that no class declares, if the pattern is a callback. Each takes one argument.
std::vector<std::string> reflective_names(const logic::MessagePattern& pattern) {
  std::vector<std::string> names;
  for (const logic::Trait& trait : platform_conventions()) {
    if (trait.convention != logic::Convention::Reflective || pattern.kind == logic::MessageKind::Callin) continue;
    for (const logic::MessagePattern& message : trait.messages) names.push_back(message.method);
  }
  return names;
}

bool is_reflective(const logic::MessagePattern& pattern) {
  return std::ranges::any_of(reflective_names(pattern),
                             [&](const std::string& name) { return logic::matches_method(pattern.method, name); });
}

/// A pattern also matches what only a subtype has, unless it has `*`.
bool may_exist(const logic::MessagePattern& pattern, const logic::TypeNames& types, const Catalog& catalog) {
  const std::size_t written = pattern.arguments.size();
  if (is_reflective(pattern) && (written == 1 || (written == 0 && pattern.more_arguments))) return true;
  return std::ranges::any_of(types, [&](const auto& type) { return catalog.has_method(type, pattern); }) ||
         std::ranges::any_of(types, [&](const std::string& type) {
           return catalog.standard().has_method(type, pattern) ||
                  (!logic::has_wildcard(pattern.method) && catalog.subtype_has_method(type, pattern));
         });
}

}  // namespace

std::optional<Diagnostic> lint_type(const Unit& unit, const Mention& mention, const Catalog& catalog) {
  // A use of an import is judged at the import.
  if (mention.definition && mention.definition->range.end != mention.range.end) return std::nullopt;
  if (std::ranges::any_of(mention.types, [&](const std::string& type) { return catalog.find(type) != nullptr; }))
    return std::nullopt;
  const std::string& type = mention.types.front();
  const std::string simple = type.substr(type.rfind('.') + 1);
  const std::vector<std::string> neighbours = types_in(type.substr(0, type.rfind('.')), catalog);
  Diagnostic unknown = warning_in(unit, mention.range, fmt::format("unknown type `{}`", type));
  // Any other package may be that of a library which is not at hand, or only in part.
  const bool known_in_full = Catalog::is_in_platform(type) || (type.starts_with("androidx.") && !neighbours.empty());
  const std::vector<std::string> namesakes = known_in_full ? catalog.types_named(simple) : std::vector<std::string>();
  if (!namesakes.empty()) {
    unknown.message += fmt::format("; did you mean `{}`?", namesakes.front());
    return unit.syntax->slice(mention.range) == type ? unknown.offer(namesakes.front()) : unknown;
  }
  if (unit.syntax->slice(mention.range).ends_with(simple)) {
    unknown.range.begin = unknown.range.end - simple.size();
    unknown.suggest(simple, neighbours);
  }
  return known_in_full || !unknown.fixes.empty() ? std::optional(unknown) : std::nullopt;
}

std::optional<Diagnostic> lint_method(const Unit& unit, const WrittenMessage& message, logic::TypeNames types,
                                      const Catalog& catalog) {
  const std::string& method = message.pattern.method;
  if (std::ranges::any_of(types, logic::has_wildcard)) return std::nullopt;
  const bool partly_unknown = std::erase_if(types, [&](const auto& type) { return !catalog.is_complete(type); }) > 0;
  if (types.empty() || std::ranges::count(types, "java.lang.Object") > 0 || may_exist(message.pattern, types, catalog))
    return std::nullopt;
  std::set<std::size_t> counts;
  for (const Member& overload : catalog.overloads(types, method)) counts.insert(arity(overload));
  if (is_reflective(message.pattern) && !logic::has_wildcard(method)) counts.insert(1);
  if (!counts.empty()) return lint_arguments(unit, message, counts);
  if (method == logic::kConstructor) return std::nullopt;

  std::vector<std::string> known = reflective_names(message.pattern);
  for (const Member& each : catalog.methods(types)) known.push_back(each.member->name.str());
  Diagnostic missing =
      warning_in(unit, message.method->range, fmt::format("`{}` has no method `{}`", logic::to_text(types), method));
  if (logic::has_wildcard(method)) {
    missing.message += " with these arguments";
    return partly_unknown ? std::nullopt : std::optional(missing);
  }
  if (partly_unknown) {
    // The unknown member of the union may have it, so only what looks like a slip of the finger is reported.
    std::erase_if(known, [&](const std::string& name) {
      return name.size() + 1 < method.size() || name.size() > method.size() + 1;
    });
  }
  if (missing.suggest(method, known).fixes.empty() && partly_unknown) return std::nullopt;
  return missing;
}

std::vector<Diagnostic> lint_names(const Unit& unit, const Catalog& catalog, const Deadline& deadline) {
  std::vector<Diagnostic> found;
  const auto enough = [&] { return found.size() >= kMaxDiagnosticsInFile || deadline.passed(); };
  for (const Mention& mention : unit.mentions) {
    if (mention.role != Role::Type || mention.types.empty() || enough()) continue;
    const auto lint = logic::has_wildcard(mention.types.front()) ? lint_package : lint_type;
    if (const auto fault = lint(unit, mention, catalog)) found.push_back(*fault);
  }
  for (const Definition& definition : unit.definitions) {
    for (const WrittenMessage& message : definition.messages) {
      if (enough()) break;
      if (const auto fault =
              lint_method(unit, message, logic::receiver_types(message.pattern, definition.rule), catalog))
        found.push_back(*fault);
    }
    remove_repeats(found);
  }
  return found;
}

void remove_repeats(std::vector<Diagnostic>& diagnostics) {
  std::set<std::pair<Range, std::string>> seen;
  std::erase_if(diagnostics, [&](const Diagnostic& each) { return !seen.emplace(each.range, each.message).second; });
}

std::vector<Diagnostic> with_import_fixes(const Unit& unit, const Catalog& catalog, const AppNames& app) {
  constexpr std::size_t kMostImports = 6;
  std::vector<Diagnostic> diagnostics = unit.diagnostics;
  for (Diagnostic& diagnostic : diagnostics) {
    const auto mention = std::ranges::lower_bound(unit.mentions, diagnostic.range, {}, &Mention::range);
    if (mention == unit.mentions.end() || mention->range != diagnostic.range) continue;
    if (mention->role != Role::Type || !mention->types.empty()) continue;
    const std::string_view name = unit.syntax->slice(mention->range);
    std::vector<Fix> imports;
    for (const std::string& type : types_starting(std::string(name), catalog, app)) {
      if (logic::simple_name(type) != name || imports.size() == kMostImports) continue;
      imports.push_back({"Import `" + type + "`", add_imports(*unit.syntax, {type})});
    }
    diagnostic.fixes.insert(diagnostic.fixes.begin(), imports.begin(), imports.end());
  }
  return diagnostics;
}

}  // namespace hindsight::spec
