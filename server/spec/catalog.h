#pragma once

// The types and methods that rules can name: those of an app, if there is one, and of the framework.

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "logic/rule.h"
#include "program/app.h"
#include "program/hierarchy.h"

namespace hindsight::spec {

using Member = program::Declared<program::Method>;

inline std::size_t arity(const Member& method) { return method.member->signature->parameters.size(); }

/// Not a lambda, an anonymous class or the like. The type is spelled as in bytecode, with `$`.
bool has_own_name(std::string_view type);

/// Types are spelled as in `logic::TypeNames`. A catalog is cheap to make, and belongs to one thread.
class Catalog {
 public:
  /// Without an app, it holds the framework alone.
  explicit Catalog(std::shared_ptr<const program::App> app = nullptr);

  /// Null if nothing defines the type.
  const program::Class* find(std::string_view type) const;
  /// The type, then its supertypes as far as they are known.
  logic::TypeNames ancestry(const std::string& type) const;
  bool is_subtype(const std::string& type, const std::string& super) const;
  /// The type and all its supertypes are defined.
  bool is_complete(const std::string& type) const;

  /// What the types declare or inherit and others can call, with their own constructors. Nearest declarations first.
  std::vector<Member> methods(const logic::TypeNames& types) const;
  /// The same for one name, without the declarations that others override.
  std::vector<Member> overloads(const logic::TypeNames& types, std::string_view method) const;
  /// The type declares or inherits a method with the pattern's name, which may have `*`, and number of arguments.
  bool has_method(const std::string& type, const logic::MessagePattern& pattern) const;
  /// The same for the subtypes that the app's files or the index hold. It reads all the app's classes.
  bool subtype_has_method(const std::string& type, const logic::MessagePattern& pattern) const;

  /// The framework as the index has it, whichever version the app's files or a jar hold.
  const Catalog& standard() const;

  /// Every type that has a name of its own, sorted.
  const std::vector<std::string>& type_names() const;
  /// The types with this simple name, in any case of letters, the likeliest first.
  std::vector<std::string> types_named(std::string_view simple) const;
  /// Lower for the types that a rule is more likely to mean: the platform's, AndroidX's, Java's, then any other.
  static int obscurity(std::string_view type);
  /// The name is in a package of Android itself or of Java, which the index holds in full.
  static bool is_in_platform(std::string_view type) { return obscurity(type) == 0 || type.starts_with("java."); }

 private:
  const program::Hierarchy::Ancestry* trace(const std::string& type) const;

  std::shared_ptr<const program::App> app_;
  program::Hierarchy hierarchy_;
  mutable std::vector<std::string> type_names_;
  mutable std::unique_ptr<const Catalog> standard_;
};

}  // namespace hindsight::spec
