#pragma once

// Matches the patterns of traits against the messages of a history, straight from their definition.

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logic/history.h"
#include "logic/rule.h"

namespace hindsight::logic {

/// What a history does not say of the framework's classes.
struct Declarations {
  /// The parameter types of one overload. One that is not known is `java.lang.Object`.
  using Overload = std::vector<std::string>;

  /// The overloads of a method that the type itself declares; for a class of the app, none. Empty if nothing defines
  /// the type.
  std::function<std::optional<std::vector<Overload>>(const std::string& type, const std::string& method)> overloads;
  /// The type, then its supertypes as far as they are known.
  std::function<TypeNames(const std::string& type)> ancestry;
};

using Bindings = std::map<RuleVariableId, Value>;

/// A history does not tell which overload a message is, nor the type that a call site names, and its classes may be
/// defined nowhere. A pattern matches wherever it would for some choice of those.
class TraitMatcher {
 public:
  TraitMatcher(const History& history, const Declarations& declarations)
      : history_(history), declarations_(declarations) {}

  /// `given` with the pattern's variables added, if the message matches.
  std::optional<Bindings> match(const MessagePattern& pattern, const Trait& trait, const Message& message,
                                Bindings given = {}) const;

  /// Calls `visit` for each match of the message with one of the `messages` of a trait of this kind.
  void for_each_match(const Specification& rules, Trait::Kind kind, const Message& message,
                      const std::function<void(const Trait&, const Bindings&)>& visit) const;

  /// Of an object; empty for any other value.
  const TypeNames& types_of(const Value& value) const;
  /// Of the receiver, or of the class of a static method.
  const TypeNames& receiver_types(const Message& message) const;
  /// The framework types of the receiver that declare the method, nearest first. If none does, those that nothing
  /// defines.
  TypeNames declarers(const Message& message) const;
  /// Those of the type's own overloads that take the message's number of arguments.
  std::vector<Declarations::Overload> overloads(const std::string& type, const Message& message) const;
  /// The type or a supertype declares the method, or may since nothing defines it.
  bool has_method(const std::string& type, const Message& message) const;

 private:
  bool has_receiver(const TypeNames& wanted, const MessagePattern& pattern, const Message& message) const;
  bool admits(const Argument& slot, const Value& value, const Trait& trait, Bindings& bindings) const;

  const History& history_;
  const Declarations& declarations_;
  const TypeNames none_;
};

}  // namespace hindsight::logic
