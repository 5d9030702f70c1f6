#pragma once

// The register IR that both DEX and class files lower to.
//
// Types are spelled `int`, `android.view.View$OnClickListener`, `java.lang.String[]`. A value takes one register
// whatever its width. Registers are untyped and may be reused. An instruction that throws leaves its target register
// unchanged.

#include <cstdint>
#include <variant>
#include <vector>

#include "support/arithmetic.h"
#include "support/id.h"
#include "support/symbol.h"

namespace hindsight::program {

using Register = Id<struct RegisterTag>;
/// An index into `Body::code`.
using Pc = std::uint32_t;

/// Interned by `Program::signature`, so equal signatures share one address. The receiver is not a parameter.
struct Signature {
  std::vector<Symbol> parameters;
  Symbol result;
};

/// As the instruction names them: the member may be declared by a supertype of `owner`.
struct MethodRef {
  Symbol owner;
  Symbol name;
  const Signature* signature = nullptr;
};
struct FieldRef {
  Symbol owner;
  Symbol name;
  Symbol type;
};

struct ClassLiteral {
  Symbol type;
};
/// A number (null and `false` are 0, and a float is its bits), a string or a class.
using Literal = std::variant<std::int64_t, Symbol, ClassLiteral>;

struct Nop {};
struct Constant {
  Register to;
  Literal value;
};
/// Also `int` to `long`, which keeps the value.
struct Move {
  Register to;
  Register from;
};
/// `to = left op right`. Without a `right` register, the operand is `literal`.
/// Negation, complement and the narrowing of an `int` are written with these operators.
struct Arithmetic {
  Register to;
  Operator op;
  Register left;
  Register right;
  std::int32_t literal = 0;
};
/// A value that the IR does not compute: `long` and floating-point arithmetic, a method handle, a dynamic constant.
struct Opaque {
  Register to;
  Symbol type;
  /// A `long` division, which throws on zero.
  bool may_throw = false;
};
struct New {
  Register to;
  Symbol type;
};
struct NewArray {
  Register to;
  /// The type of the array, not of its elements.
  Symbol type;
  Register length;
  /// How many levels are allocated at once; `length` is the outermost.
  int dimensions = 1;
};
/// Overwrites the start of an array of primitives with constants.
struct FillArray {
  Register array;
  std::vector<std::int64_t> values;
};
struct ArrayLength {
  Register to;
  Register array;
};
struct LoadElement {
  Register to;
  Register array;
  Register index;
};
struct StoreElement {
  Register array;
  Register index;
  Register from;
};
/// Without an `object`, the field is static.
struct LoadField {
  Register to;
  Register object;
  FieldRef field;
};
struct StoreField {
  Register object;
  FieldRef field;
  Register from;
};
struct Cast {
  Register to;
  Register from;
  Symbol type;
};
struct InstanceOf {
  Register to;
  Register from;
  Symbol type;
};

enum class Dispatch {
  Static,
  Virtual,  ///< By the receiver's class, through a class or an interface.
  Direct,   ///< To what the named class declares or inherits: constructors, private methods and `super` calls.
};
struct Invoke {
  /// None if the result is `void`; may be none if it is unused.
  Register to;
  Dispatch dispatch;
  MethodRef method;
  /// The receiver first, if there is one.
  std::vector<Register> arguments;
  /// It spells out a call that a library makes, so it is no dereference of the app's.
  bool by_library = false;
};

/// Throws if the object is null.
struct NullCheck {
  enum class Reason {
    Monitor,   ///< `synchronized`, which also enters the object's monitor.
    Explicit,  ///< Kotlin's `!!`, `Objects.requireNonNull`, or the receiver of an inlined call.
    Lateinit,
    Demanded,  ///< Stands beside the test that Kotlin's `as` or `requireNotNull` makes, which throws in its own way.
  };
  Register object;
  Reason reason = Reason::Monitor;
};

struct MonitorExit {
  Register monitor;
};

/// Jumps if `left comparison right`. Without a `right` register, compares with 0 (and so with null).
struct Branch {
  Comparison comparison;
  Register left;
  Register right;
  Pc target = 0;
};
struct Goto {
  Pc target = 0;
};
/// Falls through to the next instruction if no case has the value.
struct Switch {
  struct Case {
    std::int32_t value;
    Pc target;
  };
  Register on;
  std::vector<Case> cases;
};
struct Return {
  Register value;
};
struct Throw {
  Register exception;
};
/// Takes the exception that led here. Only ever the first instruction of a handler; a handler need not have one.
struct Catch {
  Register to;
};

using Operation = std::variant<Nop, Constant, Move, Arithmetic, Opaque, New, NewArray, FillArray, ArrayLength,
                               LoadElement, StoreElement, LoadField, StoreField, Cast, InstanceOf, Invoke, NullCheck,
                               MonitorExit, Branch, Goto, Switch, Return, Throw, Catch>;

struct Instruction {
  Operation operation;
  /// 0 if the input has no lines.
  std::uint32_t line = 0;
};

/// Catches `type` (anything, if there is none) when an instruction from `begin` up to but not including `end` throws.
struct Handler {
  Pc begin = 0;
  Pc end = 0;
  Symbol type;
  Pc target = 0;
};

/// From `begin` up to but not including `end`, the register holds this source variable.
struct LocalName {
  Register holder;
  Symbol name;
  Pc begin = 0;
  Pc end = 0;
};

/// Well formed: every register is below `register_count`, every target lies in `code`, and the last instruction does
/// not fall through.
struct Body {
  std::uint32_t register_count = 0;
  /// Where the arguments arrive, the receiver first.
  std::vector<Register> parameters;
  std::vector<Instruction> code;
  /// The first that fits wins.
  std::vector<Handler> handlers;
  std::vector<LocalName> locals;
};

}  // namespace hindsight::program
