#include "spec/english.h"

#include <fmt/format.h>

#include "logic/printing.h"
#include "spec/advice.h"
#include "spec/conventions.h"
#include "support/overloaded.h"

namespace hindsight::spec {
namespace {

using logic::MessageKind;

class EnglishWriter {
 public:
  explicit EnglishWriter(const logic::Rule& rule) : rule_(rule) {}

  Prose rule() const {
    const std::string opening = head() + (rule_.usual ? "usually " : "");
    const auto* any = std::get_if<logic::AnyOf>(&rule_.formula.node);
    if (any != nullptr && any->parts.empty()) return {opening + target("never ")};
    return after(opening + target("") + (rule_.waits ? " only when " : " only if "), rule_.formula);
  }

  Prose trait(const logic::Trait& trait) const {
    const std::string subject = head() + listed(trait.messages);
    switch (trait.kind) {
      case Kind::MayRun: return {subject + " may run " + listed(trait.callbacks) + " before it returns"};
      case Kind::MustRun: return {subject + " runs " + listed(trait.callbacks, " and ") + " before it returns"};
      case Kind::Defers: return {subject + " runs no callback before it returns, unless another rule says so"};
      case Kind::IsDeferred: return {subject + " runs inside no call, unless another rule says so"};
      case Kind::RunsOn: return {subject + " runs on " + thread(trait)};
      case Kind::Binds:
        return {fmt::format("{} has {} called back later, on {}", subject, value(trait.subject), thread(trait))};
      case Kind::Locks: return {subject + " locks its receiver against other threads"};
      case Kind::Unlocks: return {subject + " gives up the lock that is its receiver"};
      case Kind::Yields: return {subject + " gives up the caller's locks until it returns"};
      case Kind::Is: return {fmt::format("{} {}", subject, word_for(trait.convention).meaning)};
      case Kind::Advises: return {fmt::format("{} {}", subject, word_for(trait.advice).meaning)};
      case Kind::Usually: return rule();
      case Kind::Counts: break;
    }
    const std::string claim = head() + "checks report a null from " + listed(trait.messages);
    const auto* all = std::get_if<logic::AllOf>(&rule_.formula.node);
    return all != nullptr && all->parts.empty() ? Prose{claim} : after(claim + " if ", rule_.formula);
  }

  Prose let() const { return after(head() + "this holds if ", rule_.formula); }

  Prose set(const std::vector<logic::MessagePattern>& messages) const {
    Prose prose{head() + "any of these messages:"};
    for (const logic::MessagePattern& message : messages)
      prose.items.push_back({"`" + logic::to_text(message, rule_) + "`"});
    return prose;
  }

 private:
  using Kind = logic::Trait::Kind;

  std::string listed(const std::vector<logic::MessagePattern>& patterns, const char* last = " or ") const {
    std::string text;
    for (const logic::MessagePattern& pattern : patterns) {
      text += &pattern == &patterns.front() ? "" : &pattern == &patterns.back() ? last : ", ";
      const auto* result = pattern.result ? std::get_if<logic::RuleVariableId>(&*pattern.result) : nullptr;
      text += call(pattern) + (result != nullptr ? " with the result " + value(*result) : "");
    }
    return text;
  }

  std::string thread(const logic::Trait& trait) const {
    if (const auto* variable = std::get_if<logic::RuleVariableId>(&trait.thread))
      return "the thread of " + value(*variable);
    switch (std::get<logic::ThreadName>(trait.thread)) {
      case logic::ThreadName::Main: return "the main thread";
      case logic::ThreadName::Any: return "any thread";
      case logic::ThreadName::Caller: break;
    }
    return trait.kind == Kind::Binds ? "the calling thread" : "the main thread, or that of a call that may run it";
  }

  std::string head() const {
    std::vector<logic::RuleVariableId> typed;
    for (const logic::RuleVariableId id : rule_.variables.ids() | std::views::take(rule_.head_size)) {
      if (!rule_.variables[id].type.empty()) typed.push_back(id);
    }
    return typed.empty() ? "" : fmt::format("for every {}, ", variables(typed));
  }

  std::string target(std::string_view adverb) const {
    const logic::MessagePattern& pattern = rule_.target;
    if (rule_.thrown_type)
      return fmt::format("{} {}throws {}", call(pattern), adverb, logic::simple_name(*rule_.thrown_type));
    if (has_result(pattern)) return fmt::format("{} {}returns {}", call(pattern), adverb, value(*pattern.result));
    if (pattern.kind == MessageKind::CallbackReturn || rule_.waits)
      return fmt::format("{} {}returns", call(pattern), adverb);
    return fmt::format("{} {}calls {}", caller(pattern), adverb, call(pattern));
  }

  Prose after(const std::string& lead, const logic::Formula& formula) const {
    Prose prose = describe(formula);
    prose.text.insert(0, lead);
    return prose;
  }

  Prose describe(const logic::Formula& formula) const {
    return match(
        formula.node, [&](const logic::AllOf& all) { return list(all.parts, "all of these hold", "anything holds"); },
        [&](const logic::AnyOf& any) { return list(any.parts, "one of these holds", "the impossible holds"); },
        [&](const logic::Once& once) { return Prose{event(once.message, "")}; },
        [&](const logic::Never& never) { return Prose{event(never.message, "not ") + " before"}; },
        [&](const logic::NotSince& since) {
          return Prose{fmt::format("{}, and since then {}", event(since.seen, ""), event(since.unseen, "not "))};
        },
        [&](const logic::Equality& equality) {
          return Prose{
              fmt::format("{} is {}{}", value(equality.left), equality.equal ? "" : "not ", value(equality.right))};
        },
        [&](const logic::Quantified& quantified) {
          const std::string lead =
              fmt::format("for {} {}, ", quantified.universal ? "every" : "some", variables(quantified.variables));
          return after(lead, quantified.body.front());
        });
  }

  Prose list(const std::vector<logic::Formula>& parts, const std::string& heading, const char* if_empty) const {
    if (parts.empty()) return {if_empty};
    if (parts.size() == 1) return describe(parts.front());
    Prose prose{heading + ":"};
    for (const logic::Formula& part : parts) prose.items.push_back(describe(part));
    return prose;
  }

  std::string event(const logic::MessagePattern& pattern, std::string_view negation) const {
    if (has_result(pattern))
      return fmt::format("{} has {}returned {}", call(pattern), negation, value(*pattern.result));
    if (pattern.kind == MessageKind::CallbackReturn) return fmt::format("{} has {}returned", call(pattern), negation);
    return fmt::format("{} has {}called {}", caller(pattern), negation, call(pattern));
  }

  static bool has_result(const logic::MessagePattern& pattern) {
    return pattern.result && !std::holds_alternative<logic::Wildcard>(*pattern.result);
  }
  static const char* caller(const logic::MessagePattern& pattern) {
    return pattern.kind == MessageKind::Callin ? "the app" : "the framework";
  }

  std::string call(logic::MessagePattern pattern) const {
    pattern.result.reset();
    const std::string text = logic::to_text(pattern, rule_);
    return "`" + text.substr(text.find(' ') + 1) + "`";
  }

  std::string value(const logic::Argument& argument) const { return "`" + logic::to_text(argument, rule_) + "`"; }

  std::string variables(const std::vector<logic::RuleVariableId>& ids) const {
    std::string text;
    for (const logic::RuleVariableId id : ids) {
      const logic::TypeNames& type = rule_.variables[id].type;
      text += id == ids.front() ? "" : id == ids.back() ? " and " : ", ";
      text += (type.empty() ? "value" : logic::to_text(type)) + " " + value(id);
    }
    return text;
  }

  const logic::Rule& rule_;
};

Prose as_sentence(Prose prose) {
  if (prose.text[0] >= 'a' && prose.text[0] <= 'z') prose.text[0] = static_cast<char>(prose.text[0] - 'a' + 'A');
  if (prose.items.empty()) prose.text += '.';
  return prose;
}

}  // namespace

Prose rule_in_english(const logic::Rule& rule) { return as_sentence(EnglishWriter(rule).rule()); }

Prose trait_in_english(const logic::Trait& trait) { return as_sentence(EnglishWriter(trait.rule).trait(trait)); }

Prose set_in_english(const logic::Rule& let, const std::vector<logic::MessagePattern>& messages) {
  return as_sentence(EnglishWriter(let).set(messages));
}

Prose let_in_english(const logic::Rule& let) { return as_sentence(EnglishWriter(let).let()); }

}  // namespace hindsight::spec
