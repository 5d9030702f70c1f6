#include "spec/lowering/messages.h"

#include <algorithm>

#include <fmt/format.h>

#include "logic/trait.h"
#include "logic/traversal.h"
#include "spec/limits.h"
#include "spec/scope.h"
#include "spec/well_formed.h"

namespace hindsight::spec::lowering {
namespace {

class MessageLowering {
 public:
  explicit MessageLowering(Context& context) : context_(context), unit_(context.unit()) {}

  Alternatives run(std::span<const syntax::Message> messages) && {
    for (const syntax::Message& message : messages) {
      if (message.set) {
        add_members(message);
      } else {
        add_methods(message);
      }
    }
    return std::move(found_);
  }

 private:
  void add_methods(const syntax::Message& message) {
    Alternative lowered = lower_slots(message);
    if (!lower_receiver(message, lowered.pattern)) return;
    for (const syntax::Name& method : message.methods()) {
      lowered.pattern.method = method.text;
      lowered.place = method.range;
      context_.definition().messages.push_back({&message, &method, lowered.pattern});
      if (method.text != logic::kConstructor)
        unit_.mention(
            {Role::Method, method.range, std::nullopt, logic::receiver_types(lowered.pattern, context_.rule())});
      add(lowered);
    }
  }

  void add_members(const syntax::Message& use) {
    std::vector<logic::Argument> arguments;
    arguments.reserve(use.arguments.size());
    for (const syntax::Term& argument : use.arguments) arguments.push_back(context_.term(argument));
    const Definition* let = context_.use_let(*use.set, arguments.size());
    if (let == nullptr) return;
    if (!let->set) {
      context_.fail(use.set->range,
                    fmt::format("`{}` is a formula, but only messages can stand here: temporal operators do not nest",
                                use.set->text));
      return;
    }
    for (Alternative member : *let->set) {
      pass_arguments(use, arguments, let->rule, member.pattern);
      member.syntax = &use;
      member.place = use.set->range;
      add(std::move(member));
    }
  }

  void pass_arguments(const syntax::Message& use, const std::vector<logic::Argument>& arguments, const logic::Rule& set,
                      logic::MessagePattern& pattern) {
    for (const logic::RuleVariableId parameter : set.variables.ids()) {
      const logic::Argument& argument = arguments[parameter.index];
      const Range place = use.arguments[parameter.index].range;
      const bool any = std::holds_alternative<logic::Wildcard>(argument);
      if (any && logic::count_uses(pattern, parameter) > 1)
        context_.fail(place, fmt::format("a message of `{}` has this argument twice, so it cannot be `_`", set.name));
      if (pattern.receiver != logic::Argument(parameter)) continue;
      if (any) {
        pattern.receiver_type = set.variables[parameter].type;
      } else if (!std::holds_alternative<logic::RuleVariableId>(argument)) {
        context_.fail(place,
                      fmt::format("`{}` uses this argument as a receiver, so it must be a variable or `_`", set.name));
      }
    }
    logic::for_each_slot(pattern, [&](logic::Argument& slot) {
      if (const auto* parameter = std::get_if<logic::RuleVariableId>(&slot)) slot = arguments[parameter->index];
    });
  }

  void add(Alternative alternative) {
    unit_.charge(weigh(alternative));
    found_.push_back(std::move(alternative));
  }

  /// All but the receiver and the method.
  Alternative lower_slots(const syntax::Message& message) {
    Alternative lowered{.pattern = {.kind = message.kind, .more_arguments = message.more_arguments},
                        .syntax = &message};
    if (message.result) lowered.pattern.result = context_.term(*message.result);
    for (const syntax::Term& argument : message.arguments) {
      if (!argument.type.empty()) lowered.parameter_types[lowered.pattern.arguments.size()] = parameter_type(argument);
      lowered.pattern.arguments.push_back(context_.term(argument));
    }
    if (message.result && message.kind == logic::MessageKind::Callback)
      context_.fail(message.result->range, "a callback has no result when it is entered; write `cbret` for its return");
    return lowered;
  }

  logic::TypeNames parameter_type(const syntax::Term& argument) {
    if (argument.type.size() == 1 && is_primitive_type(argument.type.front().text)) return {argument.type.front().text};
    logic::TypeNames types = context_.types(argument.type);
    context_.reject_packages(types, argument.range);
    return types;
  }

  bool lower_receiver(const syntax::Message& message, logic::MessagePattern& pattern) {
    const syntax::Name& receiver = message.receiver;
    const bool constructs = message.method.text == logic::kConstructor;
    const bool plain = receiver.text.find('.') == std::string::npos && !is_capitalised(receiver.text) &&
                       !logic::has_wildcard(receiver.text) && !unit_.scope.types.contains(receiver.text);
    if (receiver.text.empty()) {
      context_.fail(
          message.method.range,
          fmt::format("`{0}` needs a receiver, a variable or a type, as in `x.{0}(...)`", message.method.text));
      return false;
    }
    if (constructs || (!plain && context_.find_variable(receiver.text) == nullptr)) {
      pattern.receiver_type = context_.types({receiver});
      return !pattern.receiver_type.empty();
    }
    if (receiver.text == "_") return true;
    const logic::RuleVariableId variable = context_.variable(receiver);
    if (variable) pattern.receiver = variable;
    return static_cast<bool>(variable);
  }

  Context& context_;
  Unit& unit_;
  Alternatives found_;
};

}  // namespace

Alternatives lower_messages(Context& context, std::span<const syntax::Message> messages) {
  return MessageLowering(context).run(messages);
}

Alternatives lower_plain_messages(Context& context, std::span<const syntax::Message> messages) {
  Alternatives alternatives = lower_messages(context, messages);
  for (const Alternative& each : alternatives) {
    if (each.pattern.method == logic::kConstructor && each.pattern.kind != logic::MessageKind::Callin)
      context.fail(each.place, "only the app constructs objects here; write `ci`");
    if (logic::has_wildcard(each.pattern.method)) {
      context.fail(each.place,
                   "only a rule such as `may run` or `defers` can match methods with `*`; name each one here, as in "
                   "`x.(a|b)()`");
    }
    context.reject_packages(each.pattern.receiver_type, each.syntax->set ? each.place : each.syntax->receiver.range);
  }
  return alternatives;
}

std::vector<logic::RuleVariableId> name_parameters(Context& context, Alternative& alternative) {
  std::vector<logic::RuleVariableId> variables;
  for (const auto& [index, type] : alternative.parameter_types) {
    if (context.rule().variables.size() >= kMaxVariables) {
      context.fail(alternative.syntax->range,
                   fmt::format("a rule may have at most {} variables, and each `_: T` is one", kMaxVariables));
      break;
    }
    variables.push_back(context.add_variable({"argument", type}));
    alternative.pattern.arguments[index] = variables.back();
  }
  return variables;
}

}  // namespace hindsight::spec::lowering
