#pragma once

// Ids are positions in tables, so nearly all of them shift when the app is rebuilt. These names do not.

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "model/model.h"

namespace hindsight::workspace::live {

using Digest = std::uint64_t;

/// One name for each row of a table, and no name twice.
template <class SomeId>
class NameTable {
 public:
  /// Names the next row. Rows that ask for the same name are told apart by their order.
  void add(Digest name);

  Digest operator[](SomeId id) const { return names_[id]; }
  /// None if this build has nothing of that name.
  SomeId find(Digest name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? SomeId() : found->second;
  }

 private:
  Table<SomeId, Digest> names_;
  std::unordered_map<Digest, SomeId> ids_;
};

/// Compilers number lambdas by their position in the class. This is the name of a member without such numbers.
std::string unnumbered(std::string_view name);

struct Names {
  explicit Names(const model::Model& model);

  /// Of a class, or of any other symbol that is not a member's name. Different symbols have different names.
  Digest of(Symbol symbol) const;

  NameTable<model::MethodId> methods;
  NameTable<model::FieldId> fields;
  /// By the method and the class that it makes.
  NameTable<model::SiteId> sites;
  /// The sites of framework classes that the framework holds, such as the `StringBuilder` of each concatenation.
  BitSet plain_sites;

 private:
  void name_numbered_classes(const model::Model& model);
  Digest of(const model::Procedure& procedure) const;

  /// Anonymous classes and those of lambdas, by their supertypes and the method that makes them.
  std::unordered_map<Symbol, Digest> numbered_classes_;
};

}  // namespace hindsight::workspace::live
