#pragma once

// The values of a forward run. What the framework supplies stays undecided until the app's code asks about it.

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "engine/search/question.h"
#include "logic/domain.h"
#include "logic/history.h"

namespace hindsight::engine {

/// Where a null came from, if it is one that counts.
struct Blame {
  enum class Kind : std::uint8_t { None, Written, Unset, Returned, Passed };
  Kind kind = Kind::None;
  Point point;
  /// The first field that held it.
  FieldId field;
};

struct Value {
  enum class Kind : std::uint8_t { Integer, Text, Object, Undecided };
  Kind kind = Kind::Integer;
  /// The integer, the text's number, or an index into the world.
  std::int64_t number = 0;
  Blame blame;
  /// The run picked it freely, so a dead end that it leads to proves nothing.
  bool guessed = false;
  /// The latest free choice of the run on which it depends, counted from 1.
  std::uint32_t cause = 0;

  static Value integer(std::int64_t number) { return {Kind::Integer, number}; }
  static Value constant(Term term) { return {term.is_integer() ? Kind::Integer : Kind::Text, term.value}; }
  bool is_null() const { return kind == Kind::Integer && number == 0; }
  bool same(const Value& other) const { return kind == other.kind && number == other.number; }
};

struct HeapObject {
  /// None if it is foreign.
  SiteId site;
  /// For a foreign object, the types that it has been taken for.
  std::vector<TypeId> types;
  bool held = false;
  /// How many hand-overs there had been, this one included, when the framework got it.
  int held_since = 0;
  std::map<FieldId, Value> fields;
  std::map<std::int64_t, Value> elements;
  /// The answers that `instanceof` has given where its types left the question open.
  std::map<TypeId, Value> tests;
};

class World {
 public:
  explicit World(logic::Universe& universe) : universe_(universe) {}

  Value allocate(SiteId site);
  Value foreign(TypeId type);
  /// False if the framework held the object already.
  bool hold(const Value& handed);
  Value undecided(const Domain& domain, const std::vector<std::int64_t>& excluded = {}, Blame blame = {});
  /// A value that the run cannot know. Any question about it gets the answer asked for, and makes the run inexact.
  Value opaque();
  Value compute(Operator op, const Value& left, const Value& right);

  Value resolve(Value value) const;
  HeapObject& object(const Value& value) { return objects_[value.number]; }
  const HeapObject& object(const Value& value) const { return objects_[value.number]; }
  /// The objects that the framework holds and the domain has, newest first.
  std::vector<Value> held_in(const Domain& domain) const;
  bool admits(const Domain& domain, const Value& decided) const;
  /// The value is an object. A foreign one counts only if it has been taken for that type.
  bool is_instance(const Value& value, TypeId type) const;
  /// What an undecided value may still become.
  const Domain& options(const Value& undecided) const { return undecided_[undecided.number].domain; }

  /// The types that a foreign object, decided or not, has been taken for.
  const std::vector<TypeId>& types_of(const Value& value) const {
    return value.kind == Value::Kind::Undecided ? undecided_[value.number].types : object(value).types;
  }
  int hand_overs() const { return hand_overs_; }

  bool is_constrained(const Value& undecided) const { return !undecided_[undecided.number].excluded.empty(); }

  /// Decides as little as it takes for the comparison to hold. False if it cannot.
  bool assume(Comparison comparison, const Value& left, const Value& right);
  /// Another run could have had another value here, although `assume` finds no way.
  bool is_doubtful(const Value& value) const { return resolve(value).guessed || is_computed(resolve(value)); }
  /// Narrows an undecided value to the domain. False if nothing would be left.
  bool narrow(const Value& undecided, const Domain& domain);
  /// Gives the value for good: an object rather than null, and a small number.
  Value decide(const Value& value);
  /// What `decide` would give, except that a new foreign object stays undecided.
  Value preview(const Value& value) const;
  /// The app uses the value as a `type`, which a foreign object therefore is.
  void take_for(const Value& value, TypeId type);

  bool is_exact() const { return exact_; }
  void give_up_exactness() { exact_ = false; }

  /// Of objects with these interned class names, as a history spells it. A run asks for the same few at every callin.
  mutable std::map<std::vector<const char*>, logic::Ancestry> ancestries;

 private:
  struct Undecided {
    Domain domain;
    /// Should it be a foreign object: all its types, of which the domain has one.
    std::vector<TypeId> types;
    std::vector<Value> excluded;
    Blame blame;
    std::optional<Value> decision;
    bool opaque = false;
    /// Set if it is the result of arithmetic on other undecided values.
    std::optional<Operator> op;
    Value left;
    Value right;
    int height = 0;
    /// How many hand-overs there had been when the framework supplied it. It cannot be an object of a later one.
    int supplied_after = 0;
  };
  using Guesses = std::map<std::int64_t, std::int64_t>;

  Value add(Undecided undecided);
  void add_type(std::vector<TypeId>& types, TypeId type) const;
  bool allows(const Undecided& open, const Value& decided) const;
  std::optional<std::int64_t> some_integer(const Undecided& open) const;
  bool is_opaque(const Value& value) const;
  bool is_computed(const Value& value) const;
  bool assume_against(Comparison comparison, Undecided& open, const Value& decided);
  bool assume_between(Comparison comparison, const Value& left, const Value& right);
  bool guess_operands(Comparison comparison, const Value& left, const Value& right);
  void collect_operands(const Value& value, Guesses& operands, std::vector<std::int64_t>& constants) const;
  std::optional<std::int64_t> evaluate_with(const Value& value, const Guesses& guesses) const;

  logic::Universe& universe_;
  std::deque<HeapObject> objects_;
  std::deque<Undecided> undecided_;
  int hand_overs_ = 0;
  bool exact_ = true;
};

}  // namespace hindsight::engine
