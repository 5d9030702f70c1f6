#include "model/conventions.h"

#include <algorithm>

#include "logic/documentation.h"
#include "logic/trait.h"
#include "logic/traversal.h"

namespace hindsight::model {
namespace {

using logic::Convention;

/// Rules write a dot where a class's binary name has `$`.
bool is_spelt(std::string_view binary, std::string_view written) {
  return std::ranges::equal(binary, written,
                            [](char left, char right) { return left == right || (left == '$' && right == '.'); });
}

bool is_listed(Symbol type, const logic::TypeNames& names) {
  return std::ranges::any_of(names, [&](const std::string& name) { return is_spelt(type.view(), name); });
}

/// It is one of the types, is nested in one, or is in one of the packages.
bool lies_within(Symbol type, const logic::TypeNames& names) {
  const std::string_view outermost = type.view().substr(0, type.view().find('$'));
  return is_listed(type, names) ||
         std::ranges::any_of(names, [&](const std::string& name) { return logic::matches_type(name, outermost); });
}

bool fits_parameters(const logic::MessagePattern& pattern, const logic::Rule& rule,
                     const program::Signature& signature) {
  const std::size_t written = pattern.arguments.size();
  if (pattern.more_arguments ? signature.parameters.size() < written : signature.parameters.size() != written)
    return false;
  for (std::size_t i = 0; i < written; ++i) {
    const auto* variable = std::get_if<logic::RuleVariableId>(&pattern.arguments[i]);
    if (variable == nullptr || rule.variables[*variable].type.empty()) continue;
    if (!is_listed(signature.parameters[i], rule.variables[*variable].type)) return false;
  }
  return true;
}

bool fits_method(const logic::MessagePattern& pattern, const logic::Rule& rule, const auto& method) {
  return logic::matches_method(pattern.method, method.name.view()) && fits_parameters(pattern, rule, *method.signature);
}

}  // namespace

template <class Wanted>
const logic::MessagePattern* Conventions::find(Convention convention, const Wanted& wanted) const {
  for (const logic::Trait& trait : traits_) {
    if (trait.convention != convention) continue;
    for (const logic::MessagePattern& pattern : trait.messages) {
      if (wanted(pattern, trait.rule)) return &pattern;
    }
  }
  return nullptr;
}

/// A subclass may have a static method of the same name, so the call must name the very class.
const logic::MessagePattern* Conventions::find_call(Convention convention, const program::MethodRef& call) const {
  return find(convention, [&](const auto& pattern, const auto& rule) {
    return fits_method(pattern, rule, call) && is_listed(call.owner, logic::receiver_types(pattern, rule));
  });
}

Symbol Conventions::supertype_among(Symbol type, const logic::TypeNames& names) const {
  for (const Symbol super : hierarchy_.ancestry(type).types) {
    if (is_listed(super, names)) return super;
  }
  // The ancestry ends early where a class is missing.
  const Symbol object = hierarchy_.program().symbol("java.lang.Object");
  return is_listed(object, names) ? object : Symbol();
}

bool Conventions::holds(Convention convention, Symbol type, const program::Method& callback) const {
  return find(convention, [&](const auto& pattern, const auto& rule) {
           return fits_method(pattern, rule, callback) && supertype_among(type, logic::receiver_types(pattern, rule));
         }) != nullptr;
}

bool Conventions::holds(Convention convention, const program::MethodRef& call) const {
  return find(convention, [&](const auto& pattern, const auto& rule) {
           return fits_method(pattern, rule, call) && supertype_among(call.owner, logic::receiver_types(pattern, rule));
         }) != nullptr;
}

bool Conventions::needs_name_in_layout(const program::MethodRef& call, const logic::TypeNames& types) const {
  return std::ranges::any_of(traits_, [&](const logic::Trait& trait) {
    const auto is_call = [&](const logic::MessagePattern& pattern) {
      return pattern.kind == logic::MessageKind::Callin && fits_method(pattern, trait.rule, call) &&
             supertype_among(call.owner, logic::receiver_types(pattern, trait.rule));
    };
    const auto is_made = [&](const std::string& type) {
      return std::ranges::any_of(trait.messages, [&](const logic::MessagePattern& pattern) {
        return pattern.kind == logic::MessageKind::Callback &&
               std::ranges::count(logic::receiver_types(pattern, trait.rule), type) > 0;
      });
    };
    return trait.convention == Convention::Named && std::ranges::any_of(trait.messages, is_call) && !types.empty() &&
           std::ranges::all_of(types, is_made);
  });
}

bool Conventions::is_chained(Symbol type, Symbol callback) const {
  return find(Convention::Chained, [&](const auto& pattern, const auto& rule) {
           return pattern.method == callback.view() && supertype_among(type, logic::receiver_types(pattern, rule));
         }) != nullptr;
}

bool Conventions::is_uncaught(logic::MessageKind kind, const program::MethodRef& method) const {
  if (!method.owner) return false;
  // A library's subclass may call its own callbacks in any way, but has no say in how it is constructed.
  const bool is_inherited = kind == logic::MessageKind::Callback && method.name == logic::kConstructor;
  const auto is_said = [&](Convention convention) {
    return find(convention, [&](const auto& pattern, const auto& rule) {
             if (pattern.kind != kind || !fits_method(pattern, rule, method)) return false;
             const logic::TypeNames& types = logic::receiver_types(pattern, rule);
             return lies_within(method.owner, types) ||
                    ((is_inherited || convention == Convention::Caught) && supertype_among(method.owner, types));
           }) != nullptr;
  };
  return is_said(Convention::Uncaught) && !is_said(Convention::Caught);
}

Symbol Conventions::reflective_name(const program::Method& method) const {
  const auto* found = find(Convention::Reflective, [&](const auto& pattern, const auto& rule) {
    return fits_parameters(pattern, rule, *method.signature);
  });
  return found != nullptr ? hierarchy_.program().symbol(found->method) : Symbol();
}

logic::TypeNames Conventions::reflective_types() const {
  logic::TypeNames types;
  for (const logic::Trait& trait : traits_) {
    if (trait.convention != Convention::Reflective) continue;
    for (const logic::MessagePattern& pattern : trait.messages)
      std::ranges::copy(logic::receiver_types(pattern, trait.rule), std::back_inserter(types));
  }
  return types;
}

bool Conventions::has_reflective_methods(Symbol type) const {
  return static_cast<bool>(supertype_among(type, reflective_types()));
}

Symbol Conventions::symbolic_owner(const program::MethodRef& call) const {
  Symbol owner;
  find(Convention::Symbolic, [&](const auto& pattern, const auto& rule) {
    if (fits_method(pattern, rule, call)) owner = supertype_among(call.owner, logic::receiver_types(pattern, rule));
    return static_cast<bool>(owner);
  });
  return owner;
}

std::vector<Symbol> Conventions::ascending_from(const program::MethodRef& call, Symbol constant) const {
  std::vector<Symbol> names;
  for (const logic::Trait& trait : traits_) {
    if (trait.convention != Convention::Ascending || !names.empty()) continue;
    for (const logic::MessagePattern& pattern : trait.messages) {
      if (!fits_method(pattern, trait.rule, call) || !is_listed(call.owner, logic::receiver_types(pattern, trait.rule)))
        continue;
      const Symbol name = hierarchy_.program().symbol(std::get<std::string>(pattern.arguments.front()));
      if (name == constant || !names.empty()) names.push_back(name);
    }
  }
  return names;
}

std::optional<bool> Conventions::result_for_null(const program::MethodRef& call) const {
  const logic::MessagePattern* found = find_call(Convention::Certain, call);
  return found != nullptr ? std::optional(std::get<bool>(*found->result)) : std::nullopt;
}

bool Conventions::is_equality(const program::MethodRef& call) const {
  return find_call(Convention::Equality, call) != nullptr;
}

std::vector<Conventions::Obsolescence> Conventions::obsolescence_tests() const {
  const program::Program& program = hierarchy_.program();
  std::vector<Obsolescence> tests;
  for (const logic::Trait& trait : traits_) {
    if (trait.convention != Convention::Obsolete) continue;
    std::string noun = logic::tagged(trait.rule, "Leaks");
    if (noun.ends_with('.')) noun.pop_back();
    for (const logic::MessagePattern& pattern : trait.messages) {
      const logic::TypeNames& owners = logic::receiver_types(pattern, trait.rule);
      if (owners.empty()) continue;
      for (const std::string& type : trait.rule.variables[std::get<logic::RuleVariableId>(pattern.arguments[0])].type) {
        const program::Signature* signature = program.signature({program.symbol(type)}, program.symbol("boolean"));
        tests.push_back({{program.symbol(owners.front()), program.symbol(pattern.method), signature},
                         noun.empty() ? "an obsolete object" : noun});
      }
    }
  }
  return tests;
}

}  // namespace hindsight::model
