// Rules that are well formed, and most likely not what their author meant.

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "logic/printing.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/lints.h"
#include "spec/opposites.h"
#include "spec/parse.h"
#include "spec/scope.h"
#include "support/overloaded.h"

namespace hindsight::spec {
namespace {

using logic::MessageKind;

/// Like `setEnabled(false)` or `setOnClickListener(null)`.
bool is_switch_off(const logic::MessagePattern& call) {
  return call.kind == MessageKind::Callin && call.method.starts_with("set") &&
         (call.arguments == std::vector<logic::Argument>{false} ||
          call.arguments == std::vector<logic::Argument>{logic::Null{}});
}

bool share_receiver(const logic::MessagePattern& left, const logic::MessagePattern& right) {
  return left.receiver == right.receiver && left.receiver_type == right.receiver_type;
}

bool looks_swapped(const logic::NotSince& since, const logic::Rule& rule) {
  const auto& [left, right] = since;
  const bool by_app = right.kind == MessageKind::Callin;
  if (by_app != (left.kind == MessageKind::Callin) || !share_receiver(left, right)) return false;
  const bool opposite = is_switch_off(right) ? left.method == right.method && !is_switch_off(left)
                                             : name_opposites(left.method, right.method);
  // An object's own callbacks do come after an ending, as `onRestart` and `onCancelled` do.
  if (!opposite || (by_app ? names_ending(rule.target.method) : share_receiver(rule.target, right))) return false;
  // `never a or a not since b` is how one says that `b` has ended whatever `a` began.
  bool is_negation = false;
  logic::for_each_node(rule.formula, Overloaded{[&](const logic::Never& never) {
                                                  is_negation = is_negation || never.message.method == left.method;
                                                },
                                                [](const auto&) {}});
  return !is_negation;
}

bool spells_method(const syntax::Choice& messages, const std::string& method) {
  return std::ranges::any_of(messages, [&](const syntax::Message& each) {
    return std::ranges::count(each.methods(), method, &syntax::Name::text) > 0;
  });
}

/// At the text, with a fix, unless a `let` has it.
Diagnostic swapped_sides(const Unit& unit, const Definition& definition, const logic::NotSince& since) {
  Diagnostic warning{
      unit.file, definition.syntax->name.range, Severity::Warning,
      fmt::format("this allows the callback only after `{0}`, until the next `{1}`; are the sides of `not since` "
                  "swapped? What ends a phase comes first, as in `{0} not since {1}`",
                  since.seen.method, since.unseen.method)};
  syntax::for_each_part(definition.clause->formula, [&](const syntax::Formula& part) {
    const auto* written = std::get_if<syntax::NotSince>(&part.node);
    if (written == nullptr || !spells_method(written->unseen, since.unseen.method) ||
        !spells_method(written->seen, since.seen.method))
      return;
    const Range left = syntax::range_of(written->unseen);
    const Range right = syntax::range_of(written->seen);
    warning.range = part.range;
    warning.fixes = {
        {"Swap the sides",
         {{left, std::string(unit.syntax->slice(right))}, {right, std::string(unit.syntax->slice(left))}}}};
  });
  return warning;
}

class KindLinter {
 public:
  KindLinter(const Catalog& catalog, const IsInApp& is_in_app, ParseCache& cache)
      : catalog_(catalog), is_in_app_(is_in_app), cache_(cache) {}

  /// Why the other kind is likelier. Null if it is not.
  const char* doubt(const logic::MessagePattern& pattern, const logic::Rule& rule) {
    const logic::TypeNames& types = logic::receiver_types(pattern, rule);
    if (types.empty() || pattern.method == logic::kConstructor || logic::has_wildcard(pattern.method) ||
        std::ranges::any_of(types, logic::has_wildcard)) {
      return nullptr;
    }
    const bool callin = pattern.kind == MessageKind::Callin;
    const std::vector<Member> overloads = catalog_.overloads(types, pattern.method);
    const auto is_sealed = [](const Member& each) {
      return each.member->access.has(program::Access::Static) || each.member->access.has(program::Access::Final);
    };
    if (callin ? pattern.result.has_value() : is_named_as_callback(pattern.method)) return nullptr;
    // That some bundled rule speaks of `super.onStart()` says nothing of what another rule means.
    const bool is_super_call = callin && is_named_as_callback(pattern.method);
    if (is_bundled(pattern.method, types, callin, is_super_call ? rule.name : "") || is_in_app_(pattern, rule))
      return nullptr;
    if (!callin && !overloads.empty() && std::ranges::all_of(overloads, is_sealed)) return "no class can override it";
    logic::MessagePattern other = pattern;
    other.kind = callin ? MessageKind::Callback : MessageKind::Callin;
    if (is_in_app_(other, rule))
      return callin ? "the app overrides it and never calls it" : "the app calls it and never overrides it";
    if (is_super_call && !overloads.empty()) return "it is named as callbacks are";
    if (is_bundled(pattern.method, types, !callin))
      return callin ? "the bundled rules know it as a callback" : "the bundled rules know it as a call";
    return nullptr;
  }

 private:
  struct Use {
    bool callin = false;
    logic::TypeNames types;
    std::string_view definition;
  };

  /// In the rule or the `let` of this name, or with no name in any.
  bool is_bundled(const std::string& method, const logic::TypeNames& types, bool callin,
                  const std::string& definition = "") {
    if (bundled_.empty()) index_bundled();
    const auto is_related = [&](const std::string& left, const std::string& right) {
      return catalog_.is_subtype(left, right) || catalog_.is_subtype(right, left);
    };
    return std::ranges::any_of(bundled_[method], [&](const Use& use) {
      return use.callin == callin && (definition.empty() || use.definition == definition) &&
             std::ranges::find_first_of(use.types, types, is_related) != use.types.end();
    });
  }

  void index_bundled() {
    for (const auto& unit : cache_.bundled().units) {
      for (const Definition& definition : unit->definitions) {
        for (const WrittenMessage& message : definition.messages) {
          const bool callin = message.pattern.kind == MessageKind::Callin;
          bundled_[message.pattern.method].push_back(
              {callin, logic::receiver_types(message.pattern, definition.rule), definition.rule.name});
        }
      }
    }
  }

  const Catalog& catalog_;
  const IsInApp& is_in_app_;
  ParseCache& cache_;
  std::map<std::string, std::vector<Use>> bundled_;
};

Diagnostic wrong_kind(const Unit& unit, const WrittenMessage& message, const char* reason) {
  const bool callin = message.pattern.kind == MessageKind::Callin;
  const std::string_view written = logic::keyword(message.pattern.kind);
  const std::size_t begin = message.syntax->range.begin;
  Diagnostic warning{unit.file,
                     {begin, begin + written.size()},
                     Severity::Warning,
                     fmt::format("`{}` is for {}, but `{}` looks like {}: {}; did you mean `{}`?", written,
                                 callin ? "a call that the app makes" : "a callback", message.pattern.method,
                                 callin ? "a callback" : "a call that the app makes", reason, callin ? "cb" : "ci")};
  // Alternatives share their kind.
  return message.syntax->alternatives.empty() ? warning.offer(callin ? "cb" : "ci") : warning;
}

}  // namespace

std::vector<Diagnostic> lint_swapped_sides(const Unit& unit) {
  std::vector<Diagnostic> found;
  for (const Definition& definition : unit.definitions) {
    if (!definition.valid || !definition.target || definition.rule.target.kind != MessageKind::Callback) continue;
    logic::for_each_node(definition.rule.formula,
                         Overloaded{[&](const logic::NotSince& since) {
                                      if (found.size() < kMaxDiagnosticsInFile && looks_swapped(since, definition.rule))
                                        found.push_back(swapped_sides(unit, definition, since));
                                    },
                                    [](const auto&) {}});
    remove_repeats(found);
  }
  return found;
}

std::vector<Diagnostic> lint_kinds(const Unit& unit, const Catalog& catalog, const IsInApp& is_in_app,
                                   ParseCache& cache) {
  KindLinter linter(catalog, is_in_app, cache);
  std::vector<Diagnostic> found;
  std::set<const syntax::Name*> seen;
  for (const Definition& definition : unit.definitions) {
    // The words of a trait leave no choice of kind, and nor does `ignoring`.
    if (definition.trait) continue;
    for (const WrittenMessage& message : definition.messages) {
      if (found.size() >= kMaxDiagnosticsInFile || !seen.insert(message.method).second ||
          std::ranges::count(definition.rule.ignored, message.pattern) > 0)
        continue;
      if (const char* reason = linter.doubt(message.pattern, definition.rule))
        found.push_back(wrong_kind(unit, message, reason));
    }
  }
  return found;
}

}  // namespace hindsight::spec
