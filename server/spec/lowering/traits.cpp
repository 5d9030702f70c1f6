#include "spec/lowering/traits.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "logic/printing.h"
#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/advice.h"
#include "spec/conventions.h"
#include "spec/lowering/formulas.h"
#include "spec/scope.h"

namespace hindsight::spec::lowering {
namespace {

struct Literal {
  logic::Argument value;
  Range range;
  bool is_result = false;
};

std::vector<Literal> literals_of(const Alternative& message) {
  const syntax::Message& written = *message.syntax;
  std::vector<Literal> found;
  if (message.pattern.result)
    found.push_back({*message.pattern.result, written.set ? written.range : written.result->range, true});
  for (std::size_t i = 0; i < message.pattern.arguments.size(); ++i)
    found.push_back({message.pattern.arguments[i], written.set ? written.range : written.arguments[i].range});
  std::erase_if(found, [](const Literal& each) {
    return std::holds_alternative<logic::Wildcard>(each.value) ||
           std::holds_alternative<logic::RuleVariableId>(each.value);
  });
  return found;
}

class TraitLowering {
 public:
  TraitLowering(Context& context, const syntax::Trait& written)
      : context_(context), written_(written), trait_(context.definition().trait.emplace(logic::Trait{written.kind})) {}

  void run() {
    const syntax::Name& name = context_.definition().syntax->name;
    if (logic::has_wildcard(name.text)) context_.fail(name.range, "only a rule with `=>` can have `*` in its name");
    context_.bind(written_.head);
    if (written_.quality && written_.quality->text == "deferred") trait_.kind = Kind::IsDeferred;
    messages_ = lower_list(written_.messages, trait_.messages);
    callbacks_ = lower_list(written_.callbacks, trait_.callbacks);
    context_.rule().head_size = context_.rule().variables.size();
    if (written_.condition) lower_formula(context_, *written_.condition);
    if (written_.subject) trait_.subject = context_.variable(*written_.subject);
    if (written_.thread) lower_thread(*written_.thread);
    if (trait_.kind == Kind::Is) lower_quality(*written_.quality);
    trait_.rule = context_.rule();
    if (!context_.valid()) return;
    check();
    context_.unbind(0);
  }

 private:
  using Kind = logic::Trait::Kind;

  Alternatives lower_list(const std::vector<syntax::Message>& messages, std::vector<logic::MessagePattern>& patterns) {
    Alternatives alternatives = lower_messages(context_, messages);
    for (Alternative& each : alternatives) {
      name_parameters(context_, each);
      patterns.push_back(each.pattern);
    }
    return alternatives;
  }

  void lower_thread(const syntax::Name& name) {
    using enum logic::ThreadName;
    const bool binds = trait_.kind == logic::Trait::Kind::Binds;
    if (binds && context_.find_variable(name.text) != nullptr) {
      trait_.thread = context_.variable(name);
      return;
    }
    std::vector<std::string> candidates;
    for (const logic::ThreadName thread : {Main, Any, Caller}) {
      trait_.thread = thread;
      if (name.text == candidates.emplace_back(logic::keyword(thread))) return;
    }
    context_
        .fail(name.range, fmt::format("`{}` is not a thread: write `main`, `any`{}", name.text,
                                      binds ? ", `caller` or a variable of the head" : " or `caller`"))
        .suggest(name.text, candidates);
  }

  void lower_quality(const syntax::Name& name) {
    std::vector<std::string> candidates{"deferred"};
    for (const ConventionWord& each : convention_words()) {
      trait_.convention = each.convention;
      if (name.text == candidates.emplace_back(each.word)) return;
    }
    for (const AdviceWord& each : advice_words()) {
      if (name.text != candidates.emplace_back(each.word)) continue;
      trait_.kind = Kind::Advises;
      trait_.advice = each.advice;
      return;
    }
    context_
        .fail(name.range,
              fmt::format("`{}` cannot follow `is`: write one of `{}`", name.text, fmt::join(candidates, "`, `")))
        .suggest(name.text, candidates);
  }

  void check() {
    const bool of_callbacks =
        trait_.kind == Kind::IsDeferred || trait_.kind == Kind::RunsOn ||
        (trait_.kind == Kind::Locks && messages_.front().pattern.kind == logic::MessageKind::Callback);
    for (const Alternative& message : messages_) {
      if (trait_.kind == Kind::Counts) {
        check_counted(message);
      } else if (trait_.kind == Kind::Is) {
        check_suits(word_for(trait_.convention), message);
      } else if (trait_.kind == Kind::Advises) {
        check_suits(word_for(trait_.advice), message);
      } else {
        check_plain(message, of_callbacks ? logic::MessageKind::Callback : logic::MessageKind::Callin, "before");
      }
    }
    for (const Alternative& callback : callbacks_) {
      check_plain(callback, logic::MessageKind::Callback, "after");
      if (trait_.kind == Kind::MustRun) check_certain(callback);
    }
    if (trait_.kind == Kind::Binds) check_binding();
    for (const logic::RuleVariableId id : trait_.rule.variables.ids() | std::views::take(trait_.rule.head_size)) {
      if (logic::count_uses(trait_.rule.formula, id) > 0) require_in_all(id, "the formula uses it");
    }
  }

  void check_plain(const Alternative& message, logic::MessageKind kind, std::string_view side) {
    if (message.pattern.kind != kind) {
      context_.fail(message.syntax->range, fmt::format("only `{}` messages can stand {} `{}`", logic::keyword(kind),
                                                       side, logic::keyword(trait_.kind)));
    }
    for (const Literal& literal : literals_of(message)) {
      context_.fail(literal.range, fmt::format("`{}` does not depend on values; write a variable or `_` here",
                                               logic::keyword(trait_.kind)));
    }
  }

  void check_counted(const Alternative& message) {
    const std::vector<Literal> literals = literals_of(message);
    const bool one_null = literals.size() == 1 && std::holds_alternative<logic::Null>(literals.front().value);
    if (!one_null || message.pattern.kind !=
                         (literals.front().is_result ? logic::MessageKind::Callin : logic::MessageKind::Callback)) {
      context_.fail(
          message.syntax->range,
          "`counts` needs one `null` and no other literal: a call's result, as in `ci null = Map.get(_)`, or a "
          "callback's argument, as in `cb Observer.onChanged(null)`");
    }
    reject_wildcard(message);
  }

  /// Only advice on callbacks can go by a method's name alone.
  void check_suits(const auto& said, const Alternative& message) {
    const bool needs_type = trait_.kind == Kind::Is || message.pattern.kind != logic::MessageKind::Callback;
    if (said.suits(message.pattern) && !(needs_type && logic::receiver_types(message.pattern, trait_.rule).empty()))
      return;
    context_.fail(message.syntax->range,
                  fmt::format("`is {}` can only be said of a message such as `{}`", said.word, said.example));
  }

  void check_certain(const Alternative& callback) {
    const auto* receiver = std::get_if<logic::RuleVariableId>(&callback.pattern.receiver);
    if (receiver == nullptr || first_without(*receiver) != nullptr) {
      context_.fail(callback.syntax->set ? callback.place : callback.syntax->receiver.range,
                    "after `must run`, the receiver must be a variable that each of the calls has");
    }
    reject_wildcard(callback);
  }

  void check_binding() {
    require_in_all(trait_.subject, "the rule binds it");
    const auto* thread = std::get_if<logic::RuleVariableId>(&trait_.thread);
    if (thread == nullptr) return;
    if (*thread == trait_.subject) {
      context_.fail(written_.verb, "an object cannot be bound to itself");
    } else {
      require_in_all(*thread, "it gives the thread");
    }
  }

  void reject_wildcard(const Alternative& message) {
    if (logic::has_wildcard(message.pattern.method))
      context_.fail(message.place,
                    fmt::format("`{}` does not take `*` here; name each method", logic::keyword(trait_.kind)));
  }

  void require_in_all(logic::RuleVariableId variable, std::string_view reason) {
    if (const Alternative* lacking = first_without(variable)) {
      context_.fail(lacking->syntax->range, fmt::format("`{}` must occur in this message, since {}",
                                                        trait_.rule.variables[variable].name, reason));
    }
  }

  const Alternative* first_without(logic::RuleVariableId variable) const {
    const auto found = std::ranges::find_if(
        messages_, [&](const Alternative& each) { return logic::count_uses(each.pattern, variable) == 0; });
    return found == messages_.end() ? nullptr : &*found;
  }

  Context& context_;
  const syntax::Trait& written_;
  logic::Trait& trait_;
  Alternatives messages_;
  Alternatives callbacks_;
};

}  // namespace

void lower_trait(Context& context, const syntax::Trait& written) { TraitLowering(context, written).run(); }

}  // namespace hindsight::spec::lowering
