#pragma once

// A cube is one disjunct of an abstract state: a conjunction of flat facts over existential variables.
//
// A value is an integer, or an object. Null and `false` are the integer 0. An object is either made at one of the app's
// allocation sites, or is foreign: made by the framework, and there from the start. A variable stands for a value that
// exists at that moment. Two variables may stand for the same value unless the cube says otherwise.

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "logic/rule.h"
#include "support/arithmetic.h"
#include "support/bit_set.h"
#include "support/id.h"

namespace hindsight::logic {

using TypeId = Id<struct TypeTag>;
using FieldId = Id<struct FieldTag>;
using NameId = Id<struct NameTag>;

struct Term {
  enum class Kind : std::uint8_t {
    Any,       ///< The wildcard of a pattern.
    Variable,  ///< `value` indexes the cube's variables.
    Integer,
    Text,  ///< A string literal, numbered by content. It is a foreign object, distinct from other literals.
    Slot,  ///< In an atom's `unless`: what the message in question has in slot `value`.
  };
  Kind kind = Kind::Any;
  std::int64_t value = 0;

  static constexpr Term any() { return {}; }
  static constexpr Term variable(std::size_t index) { return {Kind::Variable, static_cast<std::int64_t>(index)}; }
  static constexpr Term integer(std::int64_t number) { return {Kind::Integer, number}; }
  static constexpr Term null() { return integer(0); }
  static constexpr Term text(std::size_t number) { return {Kind::Text, static_cast<std::int64_t>(number)}; }
  static constexpr Term slot(std::size_t index) { return {Kind::Slot, static_cast<std::int64_t>(index)}; }

  constexpr bool is_any() const { return kind == Kind::Any; }
  constexpr bool is_variable() const { return kind == Kind::Variable; }
  constexpr bool is_integer() const { return kind == Kind::Integer; }
  constexpr bool is_constant() const { return kind == Kind::Integer || kind == Kind::Text; }
  friend constexpr auto operator<=>(const Term&, const Term&) = default;
};

/// The values that a variable may take: the union of three parts.
struct Domain {
  /// Objects made at these sites. A null pointer means none; otherwise the set is not empty, and outlives the cube.
  const BitSet* sites = nullptr;
  /// Foreign objects of this type, if there is one.
  TypeId foreign;
  /// Integers in this range; none if `low > high`. A reference that may be null has the range 0 to 0.
  std::int64_t low = 1;
  std::int64_t high = 0;
  /// If the value was made at a site, the app has handed it to the framework by now.
  bool held = false;

  bool has_integers() const { return low <= high; }
  bool has_objects() const { return sites != nullptr || foreign; }
  bool empty() const { return !has_objects() && !has_integers(); }
  friend bool operator==(const Domain&, const Domain&) = default;
};

/// `blamed` marks the null that a failed dereference would report: one that the app wrote or never replaced, or that a
/// rule allows. It belongs to the place that holds the null, since another null may be equal to it and yet blameless.
struct Content {
  Term term;
  bool blamed = false;
  friend auto operator<=>(const Content&, const Content&) = default;
};

/// A register of the running method holds a value.
struct Binding {
  std::uint32_t place = 0;
  Content content;
  friend auto operator<=>(const Binding&, const Binding&) = default;
};

/// The pseudo-field of arrays. Its cell says that some element has the value, so it is not a function of its base.
inline constexpr FieldId kElement{0};

/// `base.field == content`. The base of a static field is `Term::any()`.
struct Cell {
  FieldId field;
  Term base;
  Content content;
  /// It says only that the field has had the value at some time. No thread can make that false again.
  bool past = false;
  /// The value was written after the object was made and initialised.
  bool assigned = false;

  /// The field has no other value beside it.
  bool is_exclusive() const { return !past && field != kElement; }
  friend bool operator==(const Cell&, const Cell&) = default;
  friend auto operator<=>(const Cell& left, const Cell& right) {
    return std::tie(left.field, left.base, left.past, left.content, left.assigned) <=>
           std::tie(right.field, right.base, right.past, right.content, right.assigned);
  }
};

/// `left comparison right`. Among a cube's own conditions only `NotEqual`, `Less` and `LessOrEqual` occur, the last two
/// on integers; in an atom's `unless` only `Equal` and `NotEqual`.
struct Condition {
  Comparison comparison = Comparison::NotEqual;
  Term left;
  Term right;
  friend auto operator<=>(const Condition&, const Condition&) = default;
};

/// `result == left op right`, on Java's `int`s. The operator is not `Compare`, and a divisor is not zero.
struct Equation {
  Operator op = Operator::Add;
  Term result;
  Term left;
  Term right;
  friend auto operator<=>(const Equation&, const Equation&) = default;
};

inline constexpr std::size_t kResultSlot = 0;
inline constexpr std::size_t kReceiverSlot = 1;
inline constexpr std::size_t kFirstArgumentSlot = 2;

/// What a slot's declared type must be. It keeps null, `false` and 0 apart, although they are one value.
enum class Sort : std::uint8_t { Any, Reference, Boolean, Number };

/// All that a pattern asks of a message apart from the values in its slots. Equal shapes share one address.
/// A message has one kind and one name, but may have several shapes.
struct Shape {
  struct Test {
    Sort sort = Sort::Any;
    TypeId type;
    /// The slot has a blamed null.
    bool blamed = false;
    friend auto operator<=>(const Test&, const Test&) = default;
  };
  /// Numbers the shapes in a way that is the same in every run.
  std::uint32_t number = 0;
  MessageKind kind = MessageKind::Callback;
  NameId name;
  bool needs_result = false;
  bool needs_receiver = false;
  bool more_arguments = false;
  /// One for each slot.
  std::vector<Test> tests;
};

inline bool asks_for_blame(const Shape& shape) { return std::ranges::any_of(shape.tests, &Shape::Test::blamed); }

/// Matches a message that has the shape, and has each term that is not a wildcard in its slot.
struct Pattern {
  const Shape* shape = nullptr;
  std::vector<Term> slots;

  explicit operator bool() const { return shape != nullptr; }
  friend bool operator==(const Pattern&, const Pattern&) = default;
};

/// `once seen`, `never unseen` or, with both, `unseen not since seen`.
struct Atom {
  Pattern seen;
  Pattern unseen;
  /// Only for `never`: a message does not count if it meets any of these. This is what `forall` leaves behind.
  std::vector<Condition> unless;
  friend bool operator==(const Atom&, const Atom&) = default;
};

struct Cube {
  std::vector<Domain> variables;
  std::vector<Binding> bindings;
  std::vector<Cell> cells;
  std::vector<Condition> conditions;
  std::vector<Equation> equations;
  std::vector<Atom> atoms;
  friend bool operator==(const Cube&, const Cube&) = default;
};

/// What cubes need to know of types. A type may be a union, and its hierarchy may be known only in part.
class Types {
 public:
  virtual ~Types() = default;

  /// Every object of `type` is certain to be of `super`. Reflexive and transitive.
  virtual bool is_subtype(TypeId type, TypeId super) const = 0;
  /// One foreign object may be of both.
  virtual bool may_overlap(TypeId left, TypeId right) const = 0;
  virtual const BitSet& sites_possibly_of(TypeId type) const = 0;
  virtual const BitSet& sites_certainly_of(TypeId type) const = 0;
  /// `java.lang.Object`, and the type of `Term::Kind::Text`.
  virtual TypeId object_type() const = 0;
  virtual TypeId text_type() const = 0;
};

}  // namespace hindsight::logic
