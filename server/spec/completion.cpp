#include "spec/completion.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "spec/advice.h"
#include "spec/bundled.h"
#include "spec/conventions.h"
#include "spec/cursor.h"
#include "spec/imports.h"
#include "spec/scope.h"
#include "spec/signatures.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

constexpr std::size_t kMostUnimportedTypes = 60;

class Completer {
 public:
  Completer(const Unit& unit, std::size_t offset, const Catalog& catalog, std::function<AppNames()> survey)
      : unit_(unit),
        catalog_(catalog),
        survey_(std::move(survey)),
        cursor_(read_cursor(unit, offset)),
        typed_(lower_case(unit.syntax->slice({cursor_.word.begin, offset}))),
        found_{cursor_.word} {}

  Completions run() && {
    if (cursor_.qualifier.empty()) {
      add_unqualified();
    } else if (cursor_.slot == Slot::Receiver || cursor_.slot == Slot::Type || cursor_.slot == Slot::ImportedType) {
      if (cursor_.slot == Slot::Receiver) add_methods(app_names());
      const bool wants_method = cursor_.in_alternatives && cursor_.slot == Slot::Receiver;
      if (!cursor_.variables.contains(cursor_.qualifier) && !wants_method) add_members();
    }
    return std::move(found_);
  }

 private:
  using Kind = Completion::Kind;
  using Slot = Cursor::Slot;

  AppNames app_names() const { return survey_ ? survey_() : AppNames(); }

  void add_unqualified() {
    switch (cursor_.slot) {
      case Slot::Nothing: break;
      case Slot::Declaration:
        add_keywords({"rule", "let", "import", "type", "use", "allows", "forbids", "usually rule"});
        break;
      case Slot::MessageKind:
        add_keywords({"cb", "cbret", "ci"});
        add_lets(true);
        break;
      case Slot::HistoryLine: add_keywords({"cb", "cbret", "ci"}); break;
      case Slot::RuleName: add_rules(); break;
      case Slot::Since: add_keywords({"since"}); break;
      case Slot::AfterTarget: add_verbs(); break;
      case Slot::AfterFormula: add_keywords({"and", "or", "not since", "unless escaped", "ignoring"}); break;
      case Slot::Word: add_keywords({cursor_.expected.c_str()}); break;
      case Slot::Subject: add_variables(); break;
      case Slot::Thread:
        add_keywords({"main", "any", "caller"});
        if (cursor_.expected == "to") add_variables();
        break;
      case Slot::Quality:
        if (cursor_.kind == logic::MessageKind::Callback) add_keywords({"deferred"});
        for (const ConventionWord& each : convention_words())
          add(Kind::Keyword, std::string(each.word), std::string(each.meaning));
        for (const AdviceWord& each : advice_words())
          add(Kind::Keyword, std::string(each.word), std::string(each.meaning));
        break;
      case Slot::ImportedType: add_unimported_types(); break;
      case Slot::Type: add_types(); break;
      case Slot::UsedFile:
        for (const BundledFile& file : bundled_files()) add(Kind::File, std::string(file.name), "bundled");
        break;
      case Slot::Formula:
        add_keywords({"once", "never", "not", "fresh", "exists", "forall", "cb", "cbret", "ci", "true", "false"});
        add_lets(false);
        add_constants();
        add_variables();
        break;
      case Slot::Receiver:
        add_variables();
        if (cursor_.kind == logic::MessageKind::Callin) add_keywords({"new", "null", "true", "false"});
        add_types();
        break;
      case Slot::Value:
        add_variables();
        add_constants();
        if (cursor_.call && cursor_.call->kind) add_keywords({"_"});
        if (cursor_.call && cursor_.call->kind && !cursor_.in_history) add_keywords({"..."});
        add_keywords({"null", "true", "false"});
        break;
    }
  }

  void add_keywords(std::initializer_list<const char*> keywords) {
    for (const char* keyword : keywords) add(Kind::Keyword, keyword, "");
  }

  void add_verbs() {
    add_keywords({"=>", "as"});
    if (cursor_.kind == logic::MessageKind::Callback) add_keywords({"runs on", "is deferred", "is", "counts"});
    if (cursor_.kind != logic::MessageKind::Callin) return;
    add_keywords(
        {"throws", "returns", "may run", "must run", "defers", "binds", "counts", "locks", "unlocks", "yields", "is"});
  }

  void add_variables() {
    for (const auto& [name, type] : cursor_.variables) add(Kind::Variable, name, logic::to_text(type));
  }

  void add_lets(bool only_sets) {
    for (const auto& [name, binding] : unit_.scope.lets) {
      if (only_sets ? binding.let->set.has_value()
                    : !std::holds_alternative<syntax::NamedConstant>(binding.declaration->body))
        add(Kind::Let, name, signature_of(*binding.let).label());
    }
  }

  void add_constants() {
    for (const auto& [name, binding] : unit_.scope.lets) {
      if (const auto* constant = std::get_if<syntax::NamedConstant>(&binding.declaration->body))
        add(Kind::Constant, name, logic::to_text(constant->value, binding.let->rule));
    }
  }

  void add_rules() {
    const std::vector<const Unit*> units = unit_.with_used();
    for (const Unit* unit : units | std::views::reverse) {
      for (const Definition& definition : unit->definitions) {
        if (definition.is_rule()) add(Kind::Rule, definition.rule.name, unit->file);
      }
    }
  }

  void add_types() {
    for (const auto& [name, binding] : unit_.scope.types)
      add(Kind::Type, name, fmt::to_string(fmt::join(binding.types, " | ")));
    add_unimported_types();
  }

  void add_unimported_types() {
    found_.incomplete = true;
    if (typed_.empty()) return;
    const std::vector<std::string> types = types_starting(typed_, catalog_, app_names());
    for (const std::string& type : types | std::views::take(kMostUnimportedTypes)) add_unimported(type);
  }

  void add_unimported(const std::string& type) {
    const std::string simple(logic::simple_name(type));
    const logic::TypeNames meaning = lookup_type(unit_.scope, simple);
    const bool visible = meaning == logic::TypeNames{type};
    if (visible && unit_.scope.types.contains(simple)) return;
    Completion& item = add(Kind::Type, simple, type);
    if (cursor_.slot == Slot::ImportedType || (!visible && !meaning.empty())) {
      item.text = type;
    } else if (!visible) {
      item.further_edits = add_imports(*unit_.syntax, {type});
    }
  }

  /// The packages and types directly inside the qualifier.
  void add_members() {
    logic::TypeNames parents = lookup_type(unit_.scope, cursor_.qualifier);
    if (parents.empty() || cursor_.slot == Slot::ImportedType) parents = {cursor_.qualifier};
    const AppNames app = app_names();
    std::set<std::string> seen;
    for (const std::string& parent : parents) {
      const std::string prefix = parent + ".";
      for (const std::string& type : types_under(prefix, catalog_, app)) {
        const std::size_t dot = type.find('.', prefix.size());
        const std::string name = type.substr(0, dot).substr(prefix.size());
        if (seen.insert(name).second) add(dot == std::string::npos ? Kind::Type : Kind::Package, name, prefix + name);
      }
    }
  }

  void add_methods(const AppNames& app) {
    const bool callback = cursor_.kind != logic::MessageKind::Callin;
    const AppNames::Methods& used = callback ? app.callbacks : app.callins;
    const logic::TypeNames types = cursor_.types_of(cursor_.qualifier, unit_.scope);
    const bool object = cursor_.variables.contains(cursor_.qualifier) || cursor_.qualifier == "_";
    std::vector<Member> methods = catalog_.methods(types);
    if (methods.empty() && object) {
      for (const auto& [name, count] : used) {
        if (name != logic::kConstructor) add_method(name, count, "in the app");
      }
    }
    std::erase_if(methods, [&](const Member& method) {
      const program::Access access = method.member->access;
      return method.member->name == logic::kConstructor ||
             (access.has(program::Access::Static) && (object || callback)) ||
             (callback && access.has(program::Access::Final));
    });
    std::ranges::stable_sort(methods, {}, [&](const Member& method) {
      const std::string name = method.member->name.str();
      return std::tuple(!used.contains({name, arity(method)}), method.owner->name == "java.lang.Object",
                        name.starts_with("on") != callback);
    });
    AppNames::Methods seen;
    for (const Member& method : methods) {
      const std::string name = method.member->name.str();
      if (seen.emplace(name, arity(method)).second) add_method(name, arity(method), signature_of(method).label());
    }
  }

  void add_method(const std::string& name, std::size_t count, std::string detail) {
    const syntax::File& file = *unit_.syntax;
    Completion& item = add(Kind::Method, name, std::move(detail));
    if (cursor_.in_alternatives || file.tokens[file.token_from(cursor_.word.end)].kind == syntax::TokenKind::Open)
      return;
    item.text += fmt::format("({})", fmt::join(std::vector<char>(count, '_'), ", "));
  }

  Completion& add(Kind kind, const std::string& label, std::string detail) {
    return found_.items.emplace_back(Completion{kind, label, std::move(detail), label});
  }

  const Unit& unit_;
  const Catalog& catalog_;
  const std::function<AppNames()> survey_;
  Cursor cursor_;
  /// The part of the word before the cursor, in lower case.
  std::string typed_;
  Completions found_;
};

}  // namespace

Completions complete(const Unit& unit, std::size_t offset, const Catalog& catalog,
                     const std::function<AppNames()>& survey) {
  return Completer(unit, offset, catalog, survey).run();
}

}  // namespace hindsight::spec
