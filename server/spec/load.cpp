#include "spec/load.h"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/trait.h"
#include "spec/analysis.h"
#include "spec/bundled.h"
#include "spec/examples.h"
#include "spec/limits.h"
#include "spec/lowering/lowering.h"
#include "spec/parse.h"
#include "spec/scope.h"
#include "support/error.h"
#include "support/file_system.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

namespace fs = std::filesystem;

using SharedUnit = std::shared_ptr<const Unit>;

/// Reads each file once, after the files that it uses.
class UnitReader {
 public:
  explicit UnitReader(const Sources& sources) : sources_(sources) {}

  std::vector<SharedUnit> read_all() {
    if (sources_.bundled) {
      for (const BundledFile& file : bundled_) read(file);
    }
    for (const fs::path& path : sources_.paths) {
      for (const fs::path& file : list_rule_files(path)) read(file);
    }
    return std::move(units_);
  }

 private:
  /// Each `read` gives null for a file that is still being read.
  SharedUnit read(const BundledFile& file) {
    const std::string name(file.name);
    const auto [entry, added] = known_.try_emplace(name);
    if (added) entry->second = sources_.cache ? reuse(name) : add(name, true, file.text);
    return entry->second;
  }

  /// A bundled file never changes, and uses only others like it.
  SharedUnit reuse(const std::string& name) {
    const auto& units = sources_.cache->bundled().units;
    const SharedUnit& unit = *std::ranges::find_if(units, [&](const auto& each) { return each->file == name; });
    for (const SharedUnit& used : unit->used) read(*std::ranges::find(bundled_, used->file, &BundledFile::name));
    return units_.emplace_back(unit);
  }

  SharedUnit read(const fs::path& file) {
    const std::string key = identity(file);
    if (const auto entry = known_.find(key); entry != known_.end()) return entry->second;
    const std::optional<std::string> buffer = overlay(file);
    const std::string bytes = buffer ? *buffer : read_bytes(file, kMaxFileBytes);
    SharedUnit& unit = known_[key];
    unit = add(file.string(), false, bytes);
    return unit;
  }

  SharedUnit add(const std::string& file, bool bundled, std::string_view bytes) {
    auto unit = std::make_shared<Unit>(Unit{file, bundled});
    unit->syntax = sources_.cache ? sources_.cache->parse(file, bytes) : std::make_shared<syntax::File>(parse(bytes));
    unit->diagnostics = unit->syntax->errors;
    for (Diagnostic& error : unit->diagnostics) error.file = file;

    reading_.push_back(fs::path(file).filename().string());
    SharedUnit unchanged;
    try {
      read_all_used(*unit);
      unchanged = find_unchanged(*unit);
      if (!unchanged) {
        declare_names(*unit);
        lower_definitions(*unit);
        mention_names_in_examples(*unit);
      }
    } catch (const InputError& past_limit) {
      *unit = {.file = file, .bundled = bundled, .syntax = unit->syntax, .diagnostics = unit->diagnostics};
      unit->diagnostics.push_back({.file = file, .message = past_limit.what()});
    }
    reading_.pop_back();
    if (unchanged) return readmit(std::move(unchanged));
    claim_rule_names(*unit);
    std::ranges::stable_sort(unit->diagnostics, {}, &Diagnostic::range);
    std::ranges::stable_sort(unit->mentions, {}, &Mention::range);
    if (sources_.cache && unit->diagnostics.empty()) sources_.cache->keep(unit);
    return units_.emplace_back(std::move(unit));
  }

  /// The file as it was resolved before, if it was free of faults and still is.
  SharedUnit find_unchanged(const Unit& unresolved) const {
    if (!sources_.cache || !unresolved.diagnostics.empty()) return nullptr;
    const SharedUnit unit = sources_.cache->find_resolved(unresolved);
    const auto is_taken = [&](const Definition& definition) {
      return definition.is_rule() && rules_.contains({unit->bundled, definition.rule.name});
    };
    return unit && std::ranges::none_of(unit->definitions, is_taken) ? unit : nullptr;
  }

  SharedUnit readmit(SharedUnit unit) {
    for (const Definition& definition : unit->definitions) {
      if (definition.is_rule()) claim_name(definition.rule, *unit);
    }
    return units_.emplace_back(std::move(unit));
  }

  /// Gives the first rule of this name.
  const logic::Rule* claim_name(const logic::Rule& rule, const Unit& unit) {
    return rules_.try_emplace({unit.bundled, rule.name}, &rule).first->second;
  }

  void claim_rule_names(Unit& unit) {
    for (Definition& definition : unit.definitions) {
      if (!definition.is_rule()) continue;
      const logic::Rule* first = claim_name(definition.rule, unit);
      if (first == &definition.rule) continue;
      definition.valid = false;
      if (unit.diagnostics.size() > kMaxDiagnosticsInFile) continue;
      const bool derived = definition.rule.name != definition.written_name->text;
      unit.diagnostics.push_back(
          {unit.file, derived ? definition.target->place : definition.written_name->range, Severity::Error,
           fmt::format("there is already a rule named `{}`, at {}:{}{}", first->name, first->file, first->line,
                       derived ? "; give this target another name with `as`" : "")});
    }
  }

  void read_all_used(Unit& unit) {
    for (const syntax::Declaration& declaration : unit.syntax->declarations) {
      if (declaration.keyword != syntax::TokenKind::Use || declaration.name.range == Range{}) continue;
      try {
        const SharedUnit used = read_used(unit, declaration.name.text);
        unit.mention({Role::File, declaration.name.range, Place{used->file, {}}});
        if (std::ranges::count(unit.used, used) == 0) unit.used.push_back(used);
      } catch (const InputError& error) {
        unit.report(declaration.name.range, error.what());
      }
    }
  }

  SharedUnit read_used(const Unit& user, const std::string& name) {
    if (reading_.size() > kMaxNesting)
      throw InputError(fmt::format("`use`s are nested more than {} deep", kMaxNesting));
    const fs::path beside = (fs::path(user.file).parent_path() / name).lexically_normal();
    const auto bundled = std::ranges::find(bundled_, name, &BundledFile::name);
    std::error_code ignored;
    // A file that has a bundled file's name can still use that one.
    const bool local = !user.bundled && (fs::is_regular_file(beside, ignored) || overlay(beside)) &&
                       (bundled == bundled_.end() || identity(beside) != identity(user.file));
    if (!local && bundled == bundled_.end()) {
      std::vector<std::string_view> names;
      names.reserve(bundled_.size());
      for (const BundledFile& file : bundled_) names.push_back(file.name);
      throw InputError(fmt::format("there is no file `{}` beside this one, nor among the bundled ones ({})", name,
                                   fmt::join(names, ", ")));
    }
    if (SharedUnit unit = local ? read(beside) : read(*bundled)) return unit;
    throw InputError(
        fmt::format("files cannot use each other in a circle ({} uses {}); move what they share to a file of its own",
                    fmt::join(reading_, " uses "), name));
  }

  std::optional<std::string> overlay(const fs::path& file) const {
    return sources_.overlay ? sources_.overlay(file) : std::nullopt;
  }

  /// The same for all paths to one file, and never the name of a bundled file.
  static std::string identity(const fs::path& file) {
    std::error_code failed;
    const fs::path absolute = fs::absolute(file, failed);
    const fs::path real = fs::weakly_canonical(absolute, failed);
    return (failed ? absolute : real).string();
  }

  const Sources& sources_;
  const std::vector<BundledFile> bundled_ = bundled_files();
  std::map<std::string, SharedUnit> known_;
  std::vector<std::string> reading_;
  /// The first rule of each name, among the bundled files and among the others.
  std::map<std::pair<bool, std::string>, const logic::Rule*> rules_;
  std::vector<SharedUnit> units_;
};

/// The rules that an entry of `Sources::disabled` names.
std::vector<std::string> rules_named(const std::string& entry, const std::vector<SharedUnit>& units) {
  std::vector<std::string> names;
  for (const auto& unit : units) {
    for (const Definition& each : unit->definitions) {
      if (each.is_rule() && (logic::matches_method(entry, each.rule.name) || entry == each.syntax->name.text))
        names.push_back(each.rule.name);
    }
  }
  return names;
}

void switch_off(const Sources& sources, Analysis& analysis) {
  Loaded& loaded = analysis.loaded;
  std::vector<SharedUnit> known = analysis.units;
  bool knows_bundled = sources.bundled;
  for (const std::string& entry : sources.disabled) {
    const std::vector<std::string> names = rules_named(entry, analysis.units);
    loaded.disabled.insert(names.begin(), names.end());
    // A declaration with an error may hide the name.
    if (!names.empty() || loaded.fault_in_disabled || loaded.has_errors()) continue;
    // It is no fault to switch off a bundled rule in a run that leaves them all out.
    if (!std::exchange(knows_bundled, true))
      std::ranges::move(UnitReader({.cache = sources.cache}).read_all(), std::back_inserter(known));
    if (!rules_named(entry, known).empty()) continue;
    Diagnostic fault{.message = fmt::format("cannot disable `{}`: there is no such rule", entry)};
    loaded.fault_in_disabled = fault.suggest(entry, rules_named("*", known)).message;
  }
}

}  // namespace

bool Loaded::has_errors() const { return std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) > 0; }

std::vector<fs::path> list_rule_files(const fs::path& path) {
  std::error_code failed;
  if (!fs::is_directory(path, failed)) return {path};
  std::vector<fs::path> files;
  failed = walk_folder(path, [&](const fs::directory_entry& entry) {
    // Hidden files are editors' locks and backups, and the `._` files that macOS leaves in archives.
    if (entry.path().filename().string().starts_with('.')) return Walk::SkipFolder;
    std::error_code ignored;
    if (lower_case(entry.path().extension().string()) == ".cbcftl" && !entry.is_directory(ignored)) {
      files.push_back(entry.path());
    }
    return Walk::On;
  });
  if (failed) throw InputError(fmt::format("{}: cannot be read: {}", path.string(), failed.message()));
  std::ranges::sort(files);
  return files;
}

logic::Specification collect_rules(const std::vector<const Unit*>& units, const std::set<std::string>& disabled) {
  std::vector<const Definition*> all;
  std::set<std::string_view> users;
  for (const Unit* unit : units) {
    for (const Definition& definition : unit->definitions) {
      if (!definition.is_rule() || disabled.contains(definition.rule.name)) continue;
      all.push_back(&definition);
      if (!unit->bundled) users.insert(definition.rule.name);
    }
  }
  logic::Specification rules;
  for (const Definition* each : all) {
    if (!each->valid || (each->rule.bundled && users.contains(each->rule.name))) continue;
    if (each->trait) {
      rules.traits.push_back(*each->trait);
    } else if (each->rule.usual) {
      rules.traits.push_back(
          {.kind = logic::Trait::Kind::Usually, .rule = each->rule, .messages = {each->rule.target}});
    } else {
      rules.add(each->rule);
    }
  }
  return rules;
}

Analysis analyze(const Sources& sources) {
  Analysis analysis{UnitReader(sources).read_all()};
  Loaded& loaded = analysis.loaded;
  std::vector<const Unit*> units;
  for (const auto& unit : analysis.units) {
    loaded.diagnostics.insert(loaded.diagnostics.end(), unit->diagnostics.begin(), unit->diagnostics.end());
    loaded.files.push_back({unit->file, unit->syntax->text, unit->bundled});
    units.push_back(unit.get());
  }
  switch_off(sources, analysis);
  loaded.rules = collect_rules(units, loaded.disabled);
  return analysis;
}

Loaded load(const Sources& sources) { return analyze(sources).loaded; }

}  // namespace hindsight::spec
