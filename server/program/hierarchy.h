#pragma once

#include <shared_mutex>
#include <unordered_map>
#include <vector>

#include "program/program.h"

namespace hindsight::program {

template <class Member>
struct Declared {
  const Class* owner = nullptr;
  const Member* member = nullptr;

  explicit operator bool() const { return member != nullptr; }
};

/// Subtyping and member lookup. Types may be missing or cyclic. Safe to share between threads.
class Hierarchy {
 public:
  struct Ancestry {
    /// The type, then its superclasses, then its interfaces. Always includes `java.lang.Object`.
    std::vector<Symbol> types;
    /// Some of them is defined nowhere, so there may be more.
    bool missing_class = false;
    bool missing_interface = false;
  };

  explicit Hierarchy(const Program& program) : program_(program), object_(program.symbol("java.lang.Object")) {}

  const Program& program() const { return program_; }
  const Ancestry& ancestry(Symbol type) const;

  /// None if the type is no array.
  Symbol element_type(Symbol type) const;

  /// Certain, from what is defined.
  bool is_subtype(Symbol type, Symbol super) const;
  /// Also true where a missing definition leaves it open.
  bool may_be_subtype(Symbol type, Symbol super) const;
  /// Some object may be of both types.
  bool may_overlap(Symbol left, Symbol right) const;

  Declared<Field> resolve(const FieldRef& field) const;
  /// The declaration that a call names.
  Declared<Method> resolve(const MethodRef& method) const;
  /// What a virtual call of `method` runs on an object whose class is exactly `type`.
  /// Empty if there is nothing, or if a missing superclass would have to be asked.
  Declared<Method> dispatch(Symbol type, const MethodRef& method) const;
  /// The default method that `type` inherits from its interfaces, whatever its superclasses declare.
  Declared<Method> default_method(Symbol type, const MethodRef& method) const;

 private:
  Ancestry trace(Symbol type) const;

  const Program& program_;
  Symbol object_;
  mutable std::shared_mutex mutex_;
  mutable std::unordered_map<Symbol, Ancestry> ancestries_;
};

/// Whether `method` of `owner` has this name and signature, as far as `owner`'s origin can tell.
bool declares(const Class& owner, const Method& method, Symbol name, const Signature* signature);

}  // namespace hindsight::program
