#include "spec/scope.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "logic/trait.h"
#include "spec/limits.h"

namespace hindsight::spec {
namespace {

using syntax::TokenKind;

bool has_word(std::string_view words, const std::string& word) {
  return words.find(" " + word + " ") != std::string_view::npos;
}

bool is_in_java_lang(const std::string& name) {
  return has_word(
      " AbstractMethodError Appendable ArithmeticException ArrayIndexOutOfBoundsException ArrayStoreException"
      " AssertionError AutoCloseable Boolean Byte CharSequence Character Class ClassCastException ClassLoader"
      " ClassNotFoundException CloneNotSupportedException Cloneable Comparable Double Enum Error Exception"
      " ExceptionInInitializerError Float IllegalAccessError IllegalAccessException IllegalArgumentException"
      " IllegalMonitorStateException IllegalStateException IllegalThreadStateException IndexOutOfBoundsException"
      " InheritableThreadLocal InstantiationException Integer InternalError InterruptedException Iterable LinkageError"
      " Long Math NegativeArraySizeException NoClassDefFoundError NoSuchFieldError NoSuchFieldException"
      " NoSuchMethodError NoSuchMethodException NullPointerException Number NumberFormatException Object"
      " OutOfMemoryError Package Process ProcessBuilder Readable Record ReflectiveOperationException Runnable Runtime"
      " RuntimeException SecurityException Short StackOverflowError StackTraceElement StrictMath String StringBuffer"
      " StringBuilder StringIndexOutOfBoundsException System Thread ThreadGroup ThreadLocal Throwable"
      " UnsatisfiedLinkError UnsupportedOperationException VirtualMachineError Void ",
      name);
}

/// `View$OnClickListener`, as stack traces spell it, is accepted too.
std::string with_dots(std::string name) {
  std::ranges::replace(name, '$', '.');
  return name;
}

void inherit(std::map<std::string, Binding>& into, const std::map<std::string, Binding>& from) {
  for (auto [name, binding] : from) {
    if (binding.role == Role::Type) continue;
    ++binding.distance;
    const auto [entry, added] = into.try_emplace(name, binding);
    Binding& held = entry->second;
    if (added || binding.distance > held.distance) continue;
    if (binding.distance < held.distance) {
      held = binding;
    } else if (held.place != binding.place && (binding.role == Role::Let || held.types != binding.types)) {
      held.rival = binding.place.file;
    }
  }
}

void declare(Unit& unit, std::map<std::string, Binding>& bindings, const syntax::Name& name, Binding binding) {
  binding.place = {unit.file, name.range};
  const auto [entry, added] = bindings.try_emplace(name.text, binding);
  if (added || entry->second.distance > 0) {
    entry->second = std::move(binding);
  } else if (binding.role != Role::Type || binding.types != entry->second.types) {
    unit.report(name.range, fmt::format("`{}` is already {} in this file", name.text,
                                        entry->second.role == Role::Type ? "imported" : "declared"));
  }
}

void declare_import(Unit& unit, const syntax::Declaration& declaration) {
  const syntax::Name type{with_dots(declaration.name.text), declaration.name.range};
  if (logic::has_wildcard(type.text)) {
    unit.report(type.last_part().range, "`*` is not supported in an import; name each one");
    return;
  }
  unit.mention({Role::Type, type.range, Place{unit.file, type.last_part().range}, {type.text}});
  declare(unit, unit.scope.types, type.last_part(), {.declaration = &declaration, .types = {type.text}});
}

/// Aliases may stand in any order, so each round resolves those that wait for no other.
void resolve_aliases(Unit& unit, std::vector<const syntax::Declaration*> waiting) {
  std::set<std::string> open;
  for (const syntax::Declaration* alias : waiting) open.insert(alias->name.text);
  const auto resolve = [&](const syntax::Declaration* alias) {
    const std::vector<syntax::Name>& members = std::get<syntax::Alias>(alias->body).members;
    if (std::ranges::any_of(members, [&](const auto& name) { return open.contains(name.first_part().text); }))
      return false;
    const logic::TypeNames types = resolve_types(unit, members);
    unit.scope.types[alias->name.text].types = types;
    unit.mention({Role::Alias, alias->name.range, Place{unit.file, alias->name.range}, types});
    open.erase(alias->name.text);
    return true;
  };
  for (std::size_t round = 0; round < kMaxNesting; ++round) std::erase_if(waiting, resolve);
  for (const syntax::Declaration* alias : waiting) {
    unit.report(alias->name.range, fmt::format("`{}` is defined in a circle, or through more than {} aliases",
                                               alias->name.text, kMaxNesting));
  }
}

bool is_package(const std::string& name) {
  if (!name.ends_with(".*") || name.find('*') + 1 != name.size()) return false;
  const std::string parent = name.substr(0, name.size() - 2);
  return !is_capitalised(parent) && !is_capitalised(parent.substr(parent.rfind('.') + 1));
}

logic::TypeNames resolve_type(Unit& unit, const syntax::Name& name) {
  logic::TypeNames types = lookup_type(unit.scope, name.text);
  const syntax::Name first = name.first_part();
  if (logic::has_wildcard(name.text) && !is_package(name.text)) {
    unit.report(name.range, "in a type, `*` can only follow the full name of a package, as in `android.view.*`");
    return {};
  }
  if (const auto known = unit.scope.types.find(first.text); known != unit.scope.types.end()) {
    const Binding& binding = known->second;
    unit.mention({binding.role, first.range, binding.place, binding.types});
    if (first.range != name.range && !types.empty()) {
      unit.mention({Role::Type, {first.range.end + 1, name.range.end}, std::nullopt, types});
    }
    return is_ambiguous(unit, first, binding) ? logic::TypeNames() : types;
  }
  unit.mention({Role::Type, types.empty() ? first.range : name.range, std::nullopt, types});
  if (!types.empty()) return types;
  if (is_primitive_type(name.text)) {
    unit.report(name.range,
                fmt::format("`{}` is not a class; leave a variable for a number or a boolean untyped", name.text));
  } else {
    unit.report(first.range, fmt::format("unknown type `{}`: import it, or write its full name", first.text))
        .suggest(first.text, names_in(unit.scope.types));
  }
  return {};
}

}  // namespace

void declare_names(Unit& unit) {
  for (const auto& other : unit.used) {
    inherit(unit.scope.types, other->scope.types);
    inherit(unit.scope.lets, other->scope.lets);
  }
  std::vector<const syntax::Declaration*> aliases;
  for (const syntax::Declaration& declaration : unit.syntax->declarations) {
    if (declaration.name.text.empty()) continue;
    if (declaration.keyword == TokenKind::Import) {
      declare_import(unit, declaration);
    } else if (declaration.keyword == TokenKind::Type) {
      declare(unit, unit.scope.types, declaration.name, {.role = Role::Alias, .declaration = &declaration});
      if (std::holds_alternative<syntax::Alias>(declaration.body)) aliases.push_back(&declaration);
    } else if (declaration.keyword == TokenKind::Let) {
      const Definition& let = unit.definitions.emplace_back(Definition{&declaration});
      unit.mention({Role::Let, declaration.name.range, Place{unit.file, declaration.name.range}});
      declare(unit, unit.scope.lets, declaration.name, {.role = Role::Let, .declaration = &declaration, .let = &let});
    }
  }
  resolve_aliases(unit, std::move(aliases));
}

bool is_primitive_type(const std::string& name) {
  return has_word(" boolean byte char short int long float double ", name);
}

logic::TypeNames lookup_type(const Scope& scope, const std::string& name) {
  const std::string dotted = with_dots(name);
  const std::string first = dotted.substr(0, dotted.find('.'));
  if (const auto known = scope.types.find(first); known != scope.types.end()) {
    logic::TypeNames types = known->second.types;
    for (std::string& type : types) type += dotted.substr(first.size());
    return types;
  }
  if (is_in_java_lang(first)) return {"java.lang." + dotted};
  if (first == dotted || is_capitalised(first)) return {};
  return {dotted};
}

logic::TypeNames resolve_types(Unit& unit, const std::vector<syntax::Name>& members) {
  logic::TypeNames all;
  bool failed = false;
  for (const syntax::Name& member : members) {
    const logic::TypeNames types = resolve_type(unit, member);
    failed = failed || types.empty();
    for (const std::string& type : types) {
      if (std::ranges::find(all, type) == all.end()) all.push_back(type);
    }
    if (all.size() > kMaxUnionTypes) {
      unit.report(member.range, fmt::format("a union may hold at most {} types", kMaxUnionTypes));
      return {};
    }
  }
  return failed ? logic::TypeNames() : all;
}

bool is_ambiguous(Unit& unit, const syntax::Name& name, const Binding& binding) {
  if (binding.rival.empty()) return false;
  unit.report(name.range, fmt::format("`{}` is declared in both {} and {}; rename one, or declare your own here",
                                      name.text, binding.place.file, binding.rival));
  return true;
}

std::vector<std::string> names_in(const std::map<std::string, Binding>& bindings) {
  std::vector<std::string> names;
  names.reserve(bindings.size());
  for (const auto& [name, binding] : bindings) names.push_back(name);
  return names;
}

}  // namespace hindsight::spec
