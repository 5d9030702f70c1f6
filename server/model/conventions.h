#pragma once

// What the rule files say with `is`, put as the questions that modelling an app asks.

#include <optional>
#include <vector>

#include "logic/rule.h"
#include "program/hierarchy.h"

namespace hindsight::model {

class Conventions {
 public:
  Conventions(const program::Hierarchy& hierarchy, logic::Conventions traits)
      : hierarchy_(hierarchy), traits_(std::move(traits)) {}

  const logic::Conventions& traits() const { return traits_; }

  /// The convention is said of this constructor or callback of the class, or of one of its supertypes.
  bool holds(logic::Convention convention, Symbol type, const program::Method& callback) const;
  /// It is said of the call, or of the method that this overrides.
  bool holds(logic::Convention convention, const program::MethodRef& call) const;
  /// The call makes objects of these types only if its layout names one.
  bool needs_name_in_layout(const program::MethodRef& call, const logic::TypeNames& types) const;
  bool is_chained(Symbol type, Symbol callback) const;
  /// Nothing catches the exceptions of the callback, or of what the call is given to run. The method's owner is the
  /// nearest framework class that declares it, and none if that is unknown.
  bool is_uncaught(logic::MessageKind kind, const program::MethodRef& method) const;

  /// The name by which rules would know the method if a layout named it. None if no layout can.
  Symbol reflective_name(const program::Method& method) const;
  /// The types whose methods a layout can name.
  logic::TypeNames reflective_types() const;
  bool has_reflective_methods(Symbol type) const;

  /// The supertype of the call's class of which `is symbolic` is said, if any.
  Symbol symbolic_owner(const program::MethodRef& call) const;
  /// The enum constants on which the call is true when it is given this one. Empty if that is not declared.
  std::vector<Symbol> ascending_from(const program::MethodRef& call, Symbol constant) const;
  /// What the call gives if its last argument is null.
  std::optional<bool> result_for_null(const program::MethodRef& call) const;
  bool is_equality(const program::MethodRef& call) const;

  struct Obsolescence {
    program::MethodRef query;
    /// Such as "a destroyed activity".
    std::string noun;

    Symbol type() const { return query.signature->parameters.front(); }
  };
  std::vector<Obsolescence> obsolescence_tests() const;

 private:
  /// The first message of which the convention is said, and which `wanted` accepts along with its trait's rule.
  template <class Wanted>
  const logic::MessagePattern* find(logic::Convention convention, const Wanted& wanted) const;
  const logic::MessagePattern* find_call(logic::Convention convention, const program::MethodRef& call) const;
  Symbol supertype_among(Symbol type, const logic::TypeNames& names) const;

  const program::Hierarchy& hierarchy_;
  logic::Conventions traits_;
};

}  // namespace hindsight::model
