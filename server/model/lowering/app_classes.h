#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "program/boundary.h"
#include "program/hierarchy.h"

namespace hindsight::model {

/// The classes on the app's side of the boundary.
class AppClasses {
 public:
  AppClasses(const program::Hierarchy& hierarchy, const program::Boundary& boundary)
      : hierarchy_(hierarchy), boundary_(boundary) {
    for (const program::Class& candidate : hierarchy.program().classes()) {
      if (!boundary.is_app_code(candidate)) continue;
      in_order_.push_back(&candidate);
      by_name_.emplace(candidate.name, &candidate);
    }
  }

  const program::Hierarchy& hierarchy() const { return hierarchy_; }
  const program::Program& program() const { return hierarchy_.program(); }
  const program::Boundary& boundary() const { return boundary_; }
  const std::vector<const program::Class*>& all() const { return in_order_; }

  /// Null if the type is not an app class.
  const program::Class* find(Symbol name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : found->second;
  }
  bool contains(Symbol name) const { return by_name_.contains(name); }

  template <class Member>
  bool owns(program::Declared<Member> member) const {
    return member && contains(member.owner->name);
  }

  /// Some app subclass of the type has a method of this name.
  bool overrides(Symbol type, Symbol method) const {
    return std::ranges::any_of(in_order_, [&](const program::Class* own) {
      return std::ranges::count(own->methods, method, &program::Method::name) > 0 &&
             hierarchy_.is_subtype(own->name, type);
    });
  }

  /// The type itself or its nearest superclass that is not the app's.
  Symbol framework_superclass(Symbol type) const {
    for (const Symbol super : hierarchy_.ancestry(type).types) {
      if (!contains(super)) return super;
    }
    return type;
  }

 private:
  const program::Hierarchy& hierarchy_;
  program::Boundary boundary_;
  std::vector<const program::Class*> in_order_;
  std::unordered_map<Symbol, const program::Class*> by_name_;
};

/// The class's own `<clinit>`, or null.
inline const program::Method* static_initialiser(const program::Class& owner) {
  for (const program::Method& method : owner.methods) {
    if (method.name == "<clinit>" && method.decode) return &method;
  }
  return nullptr;
}

}  // namespace hindsight::model
