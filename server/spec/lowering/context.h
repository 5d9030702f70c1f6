#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "spec/analysis.h"

namespace hindsight::spec::lowering {

/// The definition that is being lowered, and what the names in it stand for at this point.
class Context {
 public:
  struct Variable {
    const syntax::Name* name;
    logic::RuleVariableId id;
  };

  Context(Unit& unit, Definition& definition) : unit_(unit), definition_(definition) {}

  Unit& unit() { return unit_; }
  Definition& definition() { return definition_; }
  logic::Rule& rule() { return definition_.rule; }
  bool valid() const { return definition_.valid; }

  /// Reports an error, unless the definition has just this one already: alternatives share their text.
  Diagnostic& fail(Range range, std::string message);

  /// Declares the variables, which hide those of the same names until `unbind`.
  std::vector<logic::RuleVariableId> bind(const std::vector<syntax::Binder>& binders);
  /// Leaves only the first `outer` variables visible, and warns of the others that were not used.
  void unbind(std::size_t outer);
  /// Forgets the variables that are not in the head, for another formula under the same head.
  void keep_only_head();
  /// The innermost last.
  std::span<const Variable> visible() const { return visible_; }
  const Variable* find_variable(const std::string& name) const;
  /// One that the text cannot name. It is numbered if its name is taken, so that the printed formula means the same.
  logic::RuleVariableId add_variable(logic::RuleVariable variable);

  logic::Argument term(const syntax::Term& written);
  /// A term where one particular value is needed.
  logic::Argument definite(const syntax::Term& written);
  /// None, with an error reported, unless it names a variable.
  logic::RuleVariableId variable(const syntax::Name& name);

  logic::TypeNames types(const std::vector<syntax::Name>& members);
  void reject_packages(const logic::TypeNames& names, Range range);

  /// The formula or the set of this name. Null if it has an error, or if this use has.
  const Definition* use_let(const syntax::Name& name, std::size_t arguments);

 private:
  Unit& unit_;
  Definition& definition_;
  std::vector<Variable> visible_;
  std::set<logic::RuleVariableId> used_;
  std::set<std::string> names_;
};

}  // namespace hindsight::spec::lowering
