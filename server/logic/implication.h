#pragma once

// Rules in the form that the search uses: the formula in disjunctive normal form, over the terms of cubes.

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "logic/cube.h"
#include "logic/rule.h"

namespace hindsight::logic {

/// Numbers the types, method names and strings that rules mention, in the same way as the app's own.
class Lexicon : public Types {
 public:
  virtual TypeId type_named(const TypeNames& names) = 0;
  virtual NameId method_named(const std::string& name) = 0;
  virtual Term text(const std::string& content) = 0;
};

/// Gives equal shapes one address, which stays valid when the table moves.
class Shapes {
 public:
  const Shape* intern(Shape shape);
  std::vector<const Shape*> all() const;

 private:
  std::unordered_map<NameId, std::deque<Shape>> by_name_;
  std::uint32_t count_ = 0;
};

struct Implication {
  struct Variable {
    Domain domain;
    /// For a variable of the head: where the target message has it.
    std::optional<std::size_t> slot;
  };
  /// Its variables index `variables`. Its conditions are `Equal` or `NotEqual`.
  struct Disjunct {
    std::vector<Atom> atoms;
    std::vector<Condition> conditions;
  };

  /// The rule applies to the messages that this atom, as a `never`, would forbid. It has no variables.
  Atom target;
  std::vector<Variable> variables;
  std::vector<Disjunct> disjuncts;
  /// Receivers to which the rule does not apply.
  Domain exempt;
};

/// Means what the rule does, or less where a `forall` compares a variable that no message of its clause has.
Implication compile(const Rule& rule, Lexicon& lexicon, Shapes& shapes);

/// The pattern with the rule's variables as wildcards of their types: it matches whatever the rule's pattern can.
Pattern widest_instance(const MessagePattern& pattern, const Rule& rule, Lexicon& lexicon, Shapes& shapes);

/// The pattern's result, receiver and arguments, in the order of slots.
std::vector<Argument> slots_of(const MessagePattern& pattern);

/// The target, then every pattern of the formula.
std::vector<const MessagePattern*> patterns_of(const Rule& rule);

}  // namespace hindsight::logic
