#include "logic/trait_matcher.h"

#include <algorithm>

#include "logic/sorts.h"
#include "logic/trait.h"
#include "logic/traversal.h"

namespace hindsight::logic {
namespace {

bool is_among(const std::string& type, const TypeNames& types) {
  return type == "java.lang.Object" || std::ranges::count(types, type) > 0;
}

}  // namespace

std::optional<Bindings> TraitMatcher::match(const MessagePattern& pattern, const Trait& trait, const Message& message,
                                            Bindings given) const {
  const std::size_t written = pattern.arguments.size();
  if (pattern.kind != message.kind || message.arguments.size() < written ||
      (message.arguments.size() > written && !pattern.more_arguments) ||
      !matches_method(pattern.method, message.method) ||
      !has_receiver(logic::receiver_types(pattern, trait.rule), pattern, message)) {
    return std::nullopt;
  }
  const auto fills = [&](const Argument& slot, const std::optional<Value>& value) {
    return value ? admits(slot, *value, trait, given) : std::holds_alternative<Wildcard>(slot);
  };
  bool matches =
      fills(pattern.receiver, message.receiver) && (!pattern.result || fills(*pattern.result, message.result));
  for (std::size_t i = 0; matches && i < written; ++i) matches = fills(pattern.arguments[i], message.arguments[i]);
  return matches ? std::optional(std::move(given)) : std::nullopt;
}

void TraitMatcher::for_each_match(const Specification& rules, Trait::Kind kind, const Message& message,
                                  const std::function<void(const Trait&, const Bindings&)>& visit) const {
  for (const Trait& trait : rules.traits) {
    if (trait.kind != kind) continue;
    for (const MessagePattern& pattern : trait.messages) {
      if (const std::optional<Bindings> bindings = match(pattern, trait, message)) visit(trait, *bindings);
    }
  }
}

const TypeNames& TraitMatcher::types_of(const Value& value) const {
  const auto* object = std::get_if<ObjectId>(&value);
  return object != nullptr ? history_.objects[*object].types.get() : none_;
}

const TypeNames& TraitMatcher::receiver_types(const Message& message) const {
  const bool named = !message.receiver || (message.kind == MessageKind::Callin && !message.static_owner.get().empty());
  return named ? message.static_owner.get() : types_of(*message.receiver);
}

TypeNames TraitMatcher::declarers(const Message& message) const {
  TypeNames declaring;
  TypeNames undefined;
  for (const std::string& type : receiver_types(message)) {
    if (!declarations_.overloads(type, message.method)) undefined.push_back(type);
    if (!overloads(type, message).empty()) declaring.push_back(type);
    // Constructors are not inherited, so the call is of the class that it names.
    if (message.method == kConstructor && message.kind == MessageKind::Callin) return {type};
  }
  return declaring.empty() ? undefined : declaring;
}

std::vector<Declarations::Overload> TraitMatcher::overloads(const std::string& type, const Message& message) const {
  auto found = declarations_.overloads(type, message.method).value_or(std::vector<Declarations::Overload>());
  std::erase_if(found, [&](const auto& overload) { return overload.size() != message.arguments.size(); });
  return found;
}

bool TraitMatcher::has_method(const std::string& type, const Message& message) const {
  return std::ranges::any_of(declarations_.ancestry(type), [&](const std::string& ancestor) {
    return !declarations_.overloads(ancestor, message.method) || !overloads(ancestor, message).empty();
  });
}

bool TraitMatcher::has_receiver(const TypeNames& wanted, const MessagePattern& pattern, const Message& message) const {
  const TypeNames& types = receiver_types(message);
  const auto is_in = [&](const std::string& package) {
    const auto inside = [&](const std::string& type) { return matches_type(package, type); };
    if (std::ranges::none_of(types, inside)) return false;
    TypeNames declaring = declarers(message);
    // A call runs the nearest declaration, where that is known.
    if (message.kind == MessageKind::Callin && !declaring.empty() && !overloads(declaring.front(), message).empty())
      declaring.resize(1);
    return std::ranges::any_of(declaring, inside);
  };
  return wanted.empty() || std::ranges::any_of(wanted, [&](const std::string& type) {
           if (has_wildcard(type)) return is_in(type);
           return is_among(type, types) && (!has_wildcard(pattern.method) || has_method(type, message));
         });
}

bool TraitMatcher::admits(const Argument& slot, const Value& value, const Trait& trait, Bindings& bindings) const {
  const auto* variable = std::get_if<RuleVariableId>(&slot);
  if (variable == nullptr) return std::holds_alternative<Wildcard>(slot);
  if (bindings.try_emplace(*variable, value).first->second != value) return false;
  const TypeNames& wanted = trait.rule.variables[*variable].type;
  if (wanted.empty()) return true;
  if (std::holds_alternative<bool>(value)) return sort_of(wanted) == Sort::Boolean;
  if (std::holds_alternative<std::int64_t>(value)) return sort_of(wanted) == Sort::Number;
  const TypeNames types =
      std::holds_alternative<std::string>(value) ? declarations_.ancestry("java.lang.String") : types_of(value);
  // Null has every type, and `_` may have any.
  return types.empty() || std::ranges::any_of(wanted, [&](const std::string& type) { return is_among(type, types); });
}

}  // namespace hindsight::logic
