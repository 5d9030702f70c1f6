#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "logic/implication.h"
#include "model/relation_cache.h"
#include "program/hierarchy.h"

namespace hindsight::model {

/// `Sort::Any` for `void` and for an unknown type.
logic::Sort sort_of(Symbol type);

/// Numbers the types, method names and strings that cubes mention. A `System` copies the model's and adds its rules'.
/// The const members are safe on any thread.
class Vocabulary final : public logic::Lexicon {
 public:
  /// `site_types` has the class of each allocation site.
  Vocabulary(const program::Hierarchy& hierarchy, const std::vector<Symbol>& site_types);

  logic::TypeId type(Symbol name);
  logic::NameId name(Symbol method);
  logic::Term text(Symbol content);
  /// The type's sort, and for a reference type its number.
  logic::Shape::Test declared(Symbol type);

  const std::vector<Symbol>& members(logic::TypeId type) const { return types_[type]->members; }
  /// As a history spells them: the first member, then its supertypes.
  std::vector<std::string> supertype_names(logic::TypeId type) const { return supertype_names(members(type).front()); }
  std::vector<std::string> supertype_names(Symbol type) const;
  Symbol spelling(logic::NameId name) const { return names_[name]; }
  Symbol spelling(logic::Term text) const { return texts_[text.value]; }
  /// The number of a string that `text` has been given.
  logic::Term known_text(Symbol content) const { return text_ids_.at(content); }
  /// The same for a type.
  logic::TypeId known_type(Symbol name) const { return type_ids_.at(name); }
  /// The class that a rule means by this name.
  Symbol binary_name(const std::string& dotted) const;
  /// One is known to be a subtype of the other, or of a member of the other.
  bool related(logic::TypeId left, logic::TypeId right) const;

  logic::TypeId type_named(const logic::TypeNames& names) override;
  logic::NameId method_named(const std::string& method) override;
  logic::Term text(const std::string& content) override;
  bool is_subtype(logic::TypeId type, logic::TypeId super) const override;
  bool may_overlap(logic::TypeId left, logic::TypeId right) const override;
  const BitSet& sites_possibly_of(logic::TypeId type) const override { return types_[type]->possibly; }
  const BitSet& sites_certainly_of(logic::TypeId type) const override { return types_[type]->certainly; }
  logic::TypeId object_type() const override { return object_; }
  logic::TypeId text_type() const override { return string_; }

 private:
  struct Type {
    std::vector<Symbol> members;
    /// The types that every member extends.
    std::vector<Symbol> supertypes;
    BitSet possibly;
    BitSet certainly;
  };
  struct Sites {
    std::unordered_map<Symbol, BitSet> by_supertype;
    /// Arrays, and classes with a missing supertype: a list of supertypes does not tell all of their types.
    std::unordered_map<Symbol, BitSet> irregular;
  };

  logic::TypeId add_type(std::vector<Symbol> members);

  const program::Hierarchy* hierarchy_;
  std::shared_ptr<const Sites> sites_;
  Table<logic::TypeId, std::shared_ptr<const Type>> types_;
  std::unordered_map<Symbol, logic::TypeId> type_ids_;
  std::map<logic::TypeNames, logic::TypeId> union_ids_;
  Table<logic::NameId, Symbol> names_;
  std::unordered_map<Symbol, logic::NameId> name_ids_;
  std::vector<Symbol> texts_;
  std::unordered_map<Symbol, logic::Term> text_ids_;
  logic::TypeId object_;
  logic::TypeId string_;
  RelationCache subtypes_;
  RelationCache overlaps_;
};

}  // namespace hindsight::model
