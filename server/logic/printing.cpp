#include "logic/printing.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/overloaded.h"

namespace hindsight::logic {
namespace {

std::string literal_text(Null) { return "null"; }
std::string literal_text(bool value) { return value ? "true" : "false"; }
std::string literal_text(std::int64_t value) { return std::to_string(value); }
std::string literal_text(const std::string& value) { return quote(value); }

std::string call_text(const std::optional<std::string>& result, std::string_view receiver, std::string_view method,
                      const std::vector<std::string>& arguments) {
  const std::string callee =
      method == kConstructor ? fmt::format("new {}", receiver) : fmt::format("{}.{}", receiver, method);
  return fmt::format("{}{}({})", result ? *result + " = " : "", callee, fmt::join(arguments, ", "));
}

/// The class of a static method or of a constructor; empty for any other message.
std::string_view named_class(const Message& message, const History& history) {
  if (message.receiver && message.method != kConstructor) return {};
  if (!message.static_owner.get().empty()) return message.static_owner.get().front();
  const ObjectId* made = message.receiver ? std::get_if<ObjectId>(&*message.receiver) : nullptr;
  if (made == nullptr || history.objects[*made].types.get().empty()) return "java.lang.Object";
  return history.objects[*made].types.get().front();
}

std::string message_text(const Message& message, const History& history, std::string_view class_name) {
  std::vector<std::string> arguments;
  arguments.reserve(message.arguments.size());
  for (const Value& argument : message.arguments) arguments.push_back(to_text(argument, history));
  const std::optional<Value>& result = message.method == kConstructor ? message.receiver : message.result;
  return call_text(result ? std::optional(to_text(*result, history)) : std::nullopt,
                   class_name.empty() ? to_text(*message.receiver, history) : std::string(class_name), message.method,
                   arguments);
}

std::string declaration_text(const Object& object) {
  std::vector<std::string> types = object.types;
  std::erase(types, "java.lang.Object");
  if (types.empty()) types.emplace_back("java.lang.Object");
  return fmt::format("{}: {}{}{}\n", object.name, fmt::join(types, ", "),
                     object.exempt_from.empty() ? "" : " exempt from ", fmt::join(object.exempt_from, ", "));
}

const Formula* without_single_parts(const Formula* formula) {
  const auto* all = std::get_if<AllOf>(&formula->node);
  const auto* any = std::get_if<AnyOf>(&formula->node);
  const std::vector<Formula>* parts = all != nullptr ? &all->parts : any != nullptr ? &any->parts : nullptr;
  return parts != nullptr && parts->size() == 1 ? without_single_parts(&parts->front()) : formula;
}

class RulePrinter {
 public:
  RulePrinter(const Rule& rule, TypeSpelling spell) : rule_(rule), spell_(std::move(spell)) {}
  explicit RulePrinter(const Rule& rule) : RulePrinter(rule, [](const TypeNames& types) { return to_text(types); }) {}

  std::string declaration() const {
    std::vector<RuleVariableId> head;
    for (const RuleVariableId id : rule_.variables.ids() | std::views::take(rule_.head_size)) head.push_back(id);
    std::vector<std::string> ignored;
    ignored.reserve(rule_.ignored.size());
    for (const MessagePattern& pattern : rule_.ignored) ignored.push_back(text(pattern));
    return fmt::format("{}rule {}{}: {}{}{} => {}{}{}{};", rule_.usual ? "usually " : "", rule_.name,
                       head.empty() ? "" : binders(head), text(rule_.target),
                       rule_.thrown_type ? " throws " + spell_({*rule_.thrown_type}) : "",
                       rule_.waits ? " returns" : "", text(rule_.formula),
                       rule_.unless_escaped ? " unless escaped" : "", ignored.empty() ? "" : " ignoring ",
                       fmt::join(ignored, ", "));
  }

  std::string text(const MessagePattern& pattern) const {
    std::vector<std::string> arguments;
    arguments.reserve(pattern.arguments.size() + 1);
    for (const Argument& argument : pattern.arguments) arguments.push_back(to_text(argument, rule_));
    if (pattern.more_arguments) arguments.emplace_back("...");
    std::string receiver =
        pattern.receiver_type.empty() ? to_text(pattern.receiver, rule_) : spell_(pattern.receiver_type);
    if (receiver.find('|') != std::string::npos) receiver = "(" + receiver + ")";
    const auto result = pattern.result ? std::optional(to_text(*pattern.result, rule_)) : std::nullopt;
    return fmt::format("{} {}", keyword(pattern.kind), call_text(result, receiver, pattern.method, arguments));
  }

  std::string text(const Formula& formula) const {
    return match(
        formula.node, [&](const AllOf& all) { return junction(all.parts, true); },
        [&](const AnyOf& any) { return junction(any.parts, false); },
        [&](const Once& once) { return "once " + text(once.message); },
        [&](const Never& never) { return "never " + text(never.message); },
        [&](const NotSince& since) { return text(since.unseen) + " not since " + text(since.seen); },
        [&](const Equality& equality) {
          return to_text(equality.left, rule_) + (equality.equal ? " == " : " != ") + to_text(equality.right, rule_);
        },
        [&](const Quantified& quantified) {
          return fmt::format("{} {} {}", quantified.universal ? "forall" : "exists", binders(quantified.variables),
                             text(quantified.body.front()));
        });
  }

 private:
  std::string junction(const std::vector<Formula>& parts, bool conjunction) const {
    if (parts.empty()) return literal_text(conjunction);
    std::vector<std::string> texts;
    for (const Formula& part : parts) {
      const auto& node = without_single_parts(&part)->node;
      const auto* any = std::get_if<AnyOf>(&node);
      const bool loose =
          std::holds_alternative<Quantified>(node) || (conjunction && any != nullptr && !any->parts.empty());
      texts.push_back(loose && parts.size() > 1 ? "(" + text(part) + ")" : text(part));
    }
    return fmt::to_string(fmt::join(texts, conjunction ? " and " : " or "));
  }

  std::string binders(const std::vector<RuleVariableId>& variables) const {
    std::vector<std::string> texts;
    for (const RuleVariableId id : variables) {
      const RuleVariable& variable = rule_.variables[id];
      texts.push_back(variable.type.empty() ? variable.name : variable.name + ": " + spell_(variable.type));
    }
    return fmt::format("({})", fmt::join(texts, ", "));
  }

  const Rule& rule_;
  TypeSpelling spell_;
};

}  // namespace

const char* keyword(MessageKind kind) {
  switch (kind) {
    case MessageKind::Callback: return "cb";
    case MessageKind::CallbackReturn: return "cbret";
    case MessageKind::Callin: break;
  }
  return "ci";
}

const char* keyword(Trait::Kind kind) {
  switch (kind) {
    case Trait::Kind::MayRun: return "may run";
    case Trait::Kind::MustRun: return "must run";
    case Trait::Kind::Defers: return "defers";
    case Trait::Kind::IsDeferred: return "is deferred";
    case Trait::Kind::RunsOn: return "runs on";
    case Trait::Kind::Binds: return "binds";
    case Trait::Kind::Counts: return "counts";
    case Trait::Kind::Locks: return "locks";
    case Trait::Kind::Unlocks: return "unlocks";
    case Trait::Kind::Is:
    case Trait::Kind::Advises: return "is";
    case Trait::Kind::Usually: return "usually";
    case Trait::Kind::Yields: break;
  }
  return "yields";
}

const char* keyword(ThreadName thread) {
  if (thread == ThreadName::Main) return "main";
  return thread == ThreadName::Any ? "any" : "caller";
}

std::string_view simple_name(std::string_view type) {
  if (type.ends_with(".*")) return type;
  // An anonymous class has only a number, which says nothing without the class around it.
  std::size_t dot = type.rfind('.');
  while (dot != std::string_view::npos && dot > 0 && dot + 1 < type.size() && type[dot + 1] >= '0' &&
         type[dot + 1] <= '9') {
    dot = type.rfind('.', dot - 1);
  }
  return type.substr(dot + 1);
}

std::string to_text(const TypeNames& types) {
  std::vector<std::string_view> names;
  for (const std::string& type : types) {
    if (std::ranges::find(names, simple_name(type)) == names.end()) names.push_back(simple_name(type));
  }
  return fmt::to_string(fmt::join(names, " | "));
}

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') {
      quoted += {'\\', letter};
    } else if (letter == '\n') {
      quoted += "\\n";
    } else if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F) {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      quoted += letter;
    }
  }
  return quoted + '"';
}

std::string to_text(const Value& value, const History& history) {
  return match(
      value, [&](ObjectId id) { return history.objects[id].name.empty() ? "_" : history.objects[id].name; },
      [](const auto& literal) { return literal_text(literal); });
}

std::string to_text(const Message& message, const History& history) {
  return message_text(message, history, simple_name(named_class(message, history)));
}

std::string to_text(const History& history) {
  History named{history.objects, {}};
  std::string text;
  std::size_t unnamed = 0;
  for (Object& object : named.objects) {
    // `_` has no type, and a rule may ask for one.
    const bool typed = !object.types.get().empty() && object.types.get().front() != "java.lang.Object";
    if (object.name.empty() && typed) object.name = fmt::format("_{}", ++unnamed);
    if (!object.name.empty()) text += declaration_text(object);
  }
  for (const Message& message : history.messages) {
    text += fmt::format("{:{}}{} {}{}\n", "", message.depth, keyword(message.kind),
                        message_text(message, named, named_class(message, named)),
                        message.thread == 0 ? "" : fmt::format(" // thread {}", message.thread));
  }
  return text;
}

std::string to_text(const Argument& argument, const Rule& rule) {
  return match(
      argument, [](Wildcard) { return std::string("_"); }, [&](RuleVariableId id) { return rule.variables[id].name; },
      [](const auto& literal) { return literal_text(literal); });
}

std::string to_text(const MessagePattern& pattern, const Rule& rule) { return RulePrinter(rule).text(pattern); }

std::string to_text(const Formula& formula, const Rule& rule) { return RulePrinter(rule).text(formula); }

std::string to_text(const Rule& rule, const TypeSpelling& spell) { return RulePrinter(rule, spell).declaration(); }

}  // namespace hindsight::logic
