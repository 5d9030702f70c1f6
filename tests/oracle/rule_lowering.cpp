#include <string>
#include <utility>

#include "logic/trait.h"
#include "oracle/lowering.h"

namespace hindsight::oracle {
namespace {

logic::TypeNames type_names(Type type) {
  return type == Type::Object ? logic::TypeNames{} : logic::TypeNames{program::dotted(name_of(type))};
}

logic::Argument lower_slot(Slot slot, Type type = Type::Object) {
  if (slot.kind == Slot::Kind::Anything) return logic::Wildcard{};
  if (slot.kind == Slot::Kind::Variable) return logic::RuleVariableId(slot.value);
  if (type == Type::Boolean) return slot.value != 0;
  return type == Type::Int ? logic::Argument(std::int64_t{slot.value}) : logic::Null{};
}

logic::MessagePattern lower_pattern(const Pattern& pattern) {
  using enum logic::MessageKind;
  const MethodInfo& declared = info(pattern.method);
  const auto [result, receiver, argument] = pattern.slots;
  logic::MessagePattern lowered{std::array{Callback, CallbackReturn, Callin}.at(index_of(pattern.event)), declared.name,
                                lower_slot(receiver)};
  if (receiver.kind == Slot::Kind::Anything) lowered.receiver_type = type_names(declared.owner);
  if (declared.parameter != Type::Void) lowered.arguments.push_back(lower_slot(argument, declared.parameter));
  if (result.kind != Slot::Kind::Anything) lowered.result = lower_slot(result, declared.result);
  return lowered;
}

logic::Formula lower_formula(const Formula& formula) {
  using enum Formula::Kind;
  std::vector<logic::Formula> parts;
  parts.reserve(formula.parts.size());
  for (const Formula& part : formula.parts) parts.push_back(lower_formula(part));
  switch (formula.kind) {
    case And: return {logic::AllOf{std::move(parts)}};
    case Or: return {logic::AnyOf{std::move(parts)}};
    case Exists:
    case Forall:
      return {logic::Quantified{formula.kind == Forall, {logic::RuleVariableId(formula.left.value)}, std::move(parts)}};
    case Once: return {logic::Once{lower_pattern(formula.seen)}};
    case Never: return {logic::Never{lower_pattern(formula.unseen)}};
    case NotSince: return {logic::NotSince{lower_pattern(formula.unseen), lower_pattern(formula.seen)}};
    default: return {logic::Equality{lower_slot(formula.left), lower_slot(formula.right), formula.kind == Equal}};
  }
}

/// Every method of a type or a package.
logic::MessagePattern lower_scope(const Trait& trait) {
  logic::MessagePattern lowered =
      lower_pattern({is_callback(trait.method) ? Event::Entry : Event::Callin, trait.method});
  const std::string owner = name_of(info(trait.method).owner);
  if (trait.scope == Trait::Scope::Package) lowered.receiver_type = {owner.substr(0, owner.rfind('.')) + ".*"};
  return {lowered.kind, "*", logic::Wildcard{}, lowered.receiver_type, {}, true};
}

logic::Trait lower_trait(const Trait& trait) {
  using enum logic::Trait::Kind;
  logic::Trait lowered{std::array{MayRun, MustRun, Defers, IsDeferred, RunsOn, Binds, Counts}.at(index_of(trait.kind))};
  const auto declare = [&](Type type) {
    const auto id = lowered.rule.variables.add({"x" + std::to_string(lowered.rule.head_size++), type_names(type)});
    return Slot{Slot::Kind::Variable, static_cast<int>(id.index)};
  };
  Pattern message{is_callback(trait.method) ? Event::Entry : Event::Callin, trait.method};
  const Slots<Type> types = slot_types(message.event, message.method);
  lowered.thread = trait.thread == Trait::Thread::Main  ? logic::ThreadName::Main
                   : trait.thread == Trait::Thread::Any ? logic::ThreadName::Any
                                                        : logic::ThreadName::Caller;
  if (lowered.kind == MayRun || lowered.kind == MustRun) {
    Pattern callback{Event::Entry, trait.callback};
    if (trait.link) {
      const Type given = types.at(trait.link->in_call);
      const Type taken = slot_types(Event::Entry, trait.callback).at(trait.link->in_callback);
      message.slots.at(trait.link->in_call) = callback.slots.at(trait.link->in_callback) =
          declare(is_a(given, taken) ? given : taken);
    }
    lowered.callbacks = {lower_pattern(callback)};
  } else if (lowered.kind == Binds) {
    message.slots.at(trait.subject()) = declare(types.at(trait.subject()));
    lowered.subject = logic::RuleVariableId(0);
    if (trait.thread == Trait::Thread::Receiver) {
      message.slots[kReceiver] = declare(types[kReceiver]);
      lowered.thread = logic::RuleVariableId(1);
    }
  } else if (lowered.kind == Counts) {
    message.slots.at(is_callback(trait.method) ? kArgument : kResult) = {Slot::Kind::Constant};
    if (trait.source) {
      Pattern source{Event::Callin, *trait.source, {{{}, {}, {Slot::Kind::Constant}}}};
      if (!info(*trait.source).is_static)
        source.slots[kReceiver] = message.slots[kReceiver] = declare(types[kReceiver]);
      lowered.rule.formula = {logic::Once{lower_pattern(source)}};
    }
  }
  lowered.messages = {trait.scope == Trait::Scope::Method ? lower_pattern(message) : lower_scope(trait)};
  return lowered;
}

/// The interpreter runs no callback inside a constructor of the framework.
logic::Trait constructors_defer() {
  logic::Trait trait{logic::Trait::Kind::Defers};
  for (const Type type : {Type::Object, Type::Activity, Type::Thread, Type::List}) {
    trait.messages.push_back(
        {logic::MessageKind::Callin, logic::kConstructor, logic::Wildcard{}, {name_of(type)}, {}, true});
  }
  return trait;
}

/// Nor does it make an activity on another thread.
logic::Trait screens_are_made_on_main() {
  logic::Trait trait{logic::Trait::Kind::RunsOn};
  trait.thread = logic::ThreadName::Main;
  trait.messages.push_back(
      {logic::MessageKind::Callback, logic::kConstructor, logic::Wildcard{}, {name_of(Type::Activity)}, {}, true});
  return trait;
}

}  // namespace

logic::Specification lower_rules(const Sample& sample) {
  logic::Specification rules;
  for (const Rule& rule : sample.rules) {
    logic::Rule lowered{.name = "rule" + std::to_string(rules.size()),
                        .head_size = rule.head_size,
                        .target = lower_pattern(rule.target),
                        .waits = rule.waits,
                        .formula = lower_formula(rule.formula)};
    for (const Type type : rule.variables)
      lowered.variables.add({"x" + std::to_string(lowered.variables.size()), type_names(type)});
    if (rule.throws) lowered.thrown_type = name_of(Exception::IllegalState);
    rules.add(std::move(lowered));
  }
  for (const Trait& trait : sample.traits) rules.traits.push_back(lower_trait(trait));
  if (logic::describes_nesting(rules)) rules.traits.push_back(constructors_defer());
  if (logic::describes_threads(rules)) rules.traits.push_back(screens_are_made_on_main());
  for (std::size_t i = 0; i < rules.traits.size(); ++i) rules.traits[i].rule.name = "trait" + std::to_string(i);
  return rules;
}

}  // namespace hindsight::oracle
