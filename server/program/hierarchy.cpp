#include "program/hierarchy.h"

#include <algorithm>

namespace hindsight::program {
namespace {

bool is_array(Symbol type) { return type.view().ends_with("[]"); }

bool listed(const std::vector<Symbol>& types, Symbol type) { return std::ranges::find(types, type) != types.end(); }

const Method* declared_in(const Class& owner, const MethodRef& method) {
  const auto found = std::ranges::find_if(owner.methods, [&](const Method& candidate) {
    return declares(owner, candidate, method.name, method.signature);
  });
  return found == owner.methods.end() ? nullptr : &*found;
}

std::string_view package_of(const Class& owner) {
  const std::string_view name = owner.name.view();
  return name.substr(0, name.rfind('.') + 1);
}

bool is_package_private(const Method& method) {
  return (method.access.bits & (Access::Public | Access::Protected | Access::Private)) == 0;
}

}  // namespace

bool declares(const Class& owner, const Method& method, Symbol name, const Signature* signature) {
  if (method.name != name) return false;
  if (owner.origin == Origin::Index) return method.signature->parameters.size() == signature->parameters.size();
  return method.signature == signature;
}

const Hierarchy::Ancestry& Hierarchy::ancestry(Symbol type) const {
  {
    const std::shared_lock lock(mutex_);
    if (const auto found = ancestries_.find(type); found != ancestries_.end()) return found->second;
  }
  Ancestry traced = trace(type);
  const std::unique_lock lock(mutex_);
  return ancestries_.try_emplace(type, std::move(traced)).first->second;
}

Hierarchy::Ancestry Hierarchy::trace(Symbol type) const {
  if (is_array(type)) {
    return {{type, object_, program_.symbol("java.lang.Cloneable"), program_.symbol("java.io.Serializable")}};
  }
  Ancestry found;
  for (Symbol next = type; next && next != object_ && !listed(found.types, next);) {
    found.types.push_back(next);
    const Class* defined = program_.find(next);
    found.missing_class |= defined == nullptr;
    next = defined != nullptr ? defined->superclass : Symbol();
  }
  found.types.push_back(object_);
  const std::size_t classes = found.types.size();
  for (std::size_t i = 0; i < found.types.size(); ++i) {
    const Class* defined = program_.find(found.types[i]);
    found.missing_interface |= defined == nullptr && i >= classes;
    if (defined == nullptr) continue;
    for (const Symbol implemented : defined->interfaces) {
      if (!listed(found.types, implemented)) found.types.push_back(implemented);
    }
  }
  return found;
}

Symbol Hierarchy::element_type(Symbol type) const {
  return is_array(type) ? program_.symbol(type.view().substr(0, type.view().size() - 2)) : Symbol();
}

bool Hierarchy::is_subtype(Symbol type, Symbol super) const {
  if (type == super) return true;
  if (is_primitive(type.view())) return false;
  if (is_array(type) && is_array(super)) {
    return is_subtype(element_type(type), element_type(super));
  }
  return listed(ancestry(type).types, super);
}

bool Hierarchy::may_be_subtype(Symbol type, Symbol super) const {
  if (is_subtype(type, super)) return true;
  if (is_primitive(type.view()) || is_primitive(super.view())) return false;
  if (is_array(type) || is_array(super)) {
    return is_array(type) && is_array(super) && may_be_subtype(element_type(type), element_type(super));
  }
  const Ancestry& known = ancestry(type);
  if (!known.missing_class && !known.missing_interface) return false;
  const Class* defined = program_.find(super);
  if (defined == nullptr) return true;
  // A class that the input lacks does not extend one that the input has.
  if (defined->origin == Origin::Input || defined->origin == Origin::Lambda) return false;
  return defined->access.has(Access::Interface) || (known.missing_class && !defined->access.has(Access::Final));
}

bool Hierarchy::may_overlap(Symbol left, Symbol right) const {
  if (may_be_subtype(left, right) || may_be_subtype(right, left)) return true;
  if (is_primitive(left.view()) || is_primitive(right.view())) return false;
  if (is_array(left) || is_array(right)) return is_array(left) && is_array(right);
  const auto lacks = [&](Symbol type, Access::Flag flag) {
    const Class* defined = program_.find(type);
    return defined != nullptr && !defined->access.has(flag);
  };
  const auto is_final = [&](Symbol type) { return program_.find(type) != nullptr && !lacks(type, Access::Final); };
  if (is_final(left) || is_final(right)) return false;
  return !lacks(left, Access::Interface) || !lacks(right, Access::Interface);
}

Declared<Field> Hierarchy::resolve(const FieldRef& field) const {
  for (const Symbol type : ancestry(field.owner).types) {
    const Class* owner = program_.find(type);
    if (owner == nullptr) continue;
    for (const Field& candidate : owner->fields) {
      if (candidate.name == field.name && candidate.type == field.type) return {owner, &candidate};
    }
  }
  return {};
}

Declared<Method> Hierarchy::resolve(const MethodRef& method) const {
  for (const Symbol type : ancestry(method.owner).types) {
    const Class* owner = program_.find(type);
    if (owner == nullptr) continue;
    if (const Method* found = declared_in(*owner, method)) return {owner, found};
  }
  return {};
}

Declared<Method> Hierarchy::dispatch(Symbol type, const MethodRef& method) const {
  const Declared<Method> named = resolve(method);
  if (named && named.member->access.has(Access::Private)) return named;
  // Outside its package, a package-private method is overridden only through a wider override inside it.
  const auto overrides = [&](const Class& owner) {
    if (!named || !is_package_private(*named.member) || package_of(owner) == package_of(*named.owner)) return true;
    return std::ranges::any_of(ancestry(owner.name).types, [&](Symbol super) {
      const Class* between = program_.find(super);
      const Method* wider = between != nullptr ? declared_in(*between, method) : nullptr;
      return wider != nullptr && !is_package_private(*wider) && package_of(*between) == package_of(*named.owner);
    });
  };
  for (const Symbol super : ancestry(type).types) {
    const Class* owner = program_.find(super);
    if (owner == nullptr && super != object_) return {};
    const Method* found = owner != nullptr ? declared_in(*owner, method) : nullptr;
    if (found != nullptr && !found->access.has(Access::Private) && !found->access.has(Access::Static) &&
        overrides(*owner)) {
      return {owner, found};
    }
    if (super == object_) break;
  }
  return default_method(type, method);
}

Declared<Method> Hierarchy::default_method(Symbol type, const MethodRef& method) const {
  Declared<Method> best;
  for (const Symbol super : ancestry(type).types) {
    const Class* owner = program_.find(super);
    if (owner == nullptr || !owner->access.has(Access::Interface)) continue;
    const Method* found = declared_in(*owner, method);
    if (found == nullptr || found->access.has(Access::Static) || found->access.has(Access::Private)) continue;
    const bool more_specific = !best || is_subtype(super, best.owner->name);
    const bool first_with_code = best && !best.member->decode && found->decode && !is_subtype(best.owner->name, super);
    if (more_specific || first_with_code) best = {owner, found};
  }
  return best;
}

}  // namespace hindsight::program
