#include "spec/trait_faults.h"

#include <algorithm>

#include <fmt/core.h>

#include "logic/printing.h"
#include "logic/trait.h"
#include "logic/traversal.h"

namespace hindsight::spec {
namespace {

bool is_literal(const syntax::Term& term) {
  return term.variable.empty() && !std::holds_alternative<logic::Wildcard>(term.constant);
}

std::vector<const syntax::Term*> terms_of(const syntax::Message& message) {
  std::vector<const syntax::Term*> terms;
  if (message.result) terms.push_back(&*message.result);
  for (const syntax::Term& argument : message.arguments) terms.push_back(&argument);
  return terms;
}

bool has_variable(const syntax::Message& message, const std::string& name) {
  return message.receiver.text == name || std::ranges::count(terms_of(message), name, &syntax::Term::variable) > 0;
}

class TraitChecker {
 public:
  TraitChecker(const syntax::Trait& written, const logic::Trait& trait) : written_(written), trait_(trait) {}

  std::vector<TraitFault> run() && {
    const bool of_callbacks =
        trait_.kind == Kind::IsDeferred || trait_.kind == Kind::RunsOn ||
        (trait_.kind == Kind::Locks && written_.messages.front().kind == logic::MessageKind::Callback);
    for (const syntax::Message& message : written_.messages) {
      if (trait_.kind == Kind::Counts) {
        check_counted(message);
      } else {
        check_plain(message, of_callbacks ? logic::MessageKind::Callback : logic::MessageKind::Callin, "before");
      }
    }
    for (const syntax::Message& callback : written_.callbacks) {
      check_plain(callback, logic::MessageKind::Callback, "after");
      if (trait_.kind == Kind::MustRun) check_certain(callback);
    }
    if (trait_.kind == Kind::Binds) check_binding();
    for (const logic::RuleVariableId id : trait_.rule.variables.ids() | std::views::take(trait_.rule.head_size)) {
      if (logic::count_uses(trait_.rule.formula, id) > 0) require_in_all(id, "the formula uses it");
    }
    return std::move(faults_);
  }

 private:
  using Kind = logic::Trait::Kind;

  void check_plain(const syntax::Message& message, logic::MessageKind kind, std::string_view side) {
    if (message.kind != kind) {
      fail(message.range, fmt::format("only `{}` messages can stand {} `{}`", logic::keyword(kind), side,
                                      logic::keyword(trait_.kind)));
    }
    for (const syntax::Term* term : terms_of(message)) {
      if (!is_literal(*term)) continue;
      fail(term->range,
           fmt::format("`{}` does not depend on values; write a variable or `_` here", logic::keyword(trait_.kind)));
    }
  }

  void check_counted(const syntax::Message& message) {
    std::vector<const syntax::Term*> literals = terms_of(message);
    std::erase_if(literals, [](const syntax::Term* term) { return !is_literal(*term); });
    const bool one_null = literals.size() == 1 && std::holds_alternative<logic::Null>(literals.front()->constant);
    const bool as_result = message.result && is_literal(*message.result);
    if (!one_null || message.kind != (as_result ? logic::MessageKind::Callin : logic::MessageKind::Callback)) {
      fail(message.range,
           "`counts` needs one `null` and no other literal: a call's result, as in `ci null = Map.get(_)`, or a "
           "callback's argument, as in `cb Observer.onChanged(null)`");
    }
    reject_wildcards(message);
  }

  void check_certain(const syntax::Message& callback) {
    const auto in_call = [&](const syntax::Message& call) { return has_variable(call, callback.receiver.text); };
    const auto names_receiver = [&](const syntax::Binder& each) { return each.name.text == callback.receiver.text; };
    if (callback.method.text == logic::kConstructor || std::ranges::none_of(written_.head, names_receiver) ||
        !std::ranges::all_of(written_.messages, in_call)) {
      fail(callback.receiver.range, "after `must run`, the receiver must be a variable that each of the calls has");
    }
    reject_wildcards(callback);
  }

  void check_binding() {
    require_in_all(trait_.subject, "the rule binds it");
    const auto* thread = std::get_if<logic::RuleVariableId>(&trait_.thread);
    if (thread == nullptr) return;
    if (*thread == trait_.subject) return fail(written_.verb, "an object cannot be bound to itself");
    require_in_all(*thread, "it gives the thread");
  }

  void reject_wildcards(const syntax::Message& message) {
    for (const syntax::Name& method : message.methods()) {
      if (!logic::has_wildcard(method.text)) continue;
      fail(method.range, fmt::format("`{}` does not take `*` here; name each method", logic::keyword(trait_.kind)));
    }
  }

  void require_in_all(logic::RuleVariableId variable, std::string_view reason) {
    const std::string& name = trait_.rule.variables[variable].name;
    for (const syntax::Message& message : written_.messages) {
      if (has_variable(message, name)) continue;
      fail(message.range, fmt::format("`{}` must occur in this message, since {}", name, reason));
      return;
    }
  }

  void fail(Range range, std::string message) { faults_.push_back({range, std::move(message)}); }

  const syntax::Trait& written_;
  const logic::Trait& trait_;
  std::vector<TraitFault> faults_;
};

}  // namespace

std::vector<TraitFault> faults_in_trait(const syntax::Trait& written, const logic::Trait& trait) {
  return TraitChecker(written, trait).run();
}

}  // namespace hindsight::spec
