#pragma once

// Writes classes in the IR, with structured control flow.

#include <deque>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/lowering/instructions.h"
#include "program/program.h"

namespace hindsight::model {

inline constexpr std::string_view kObject = "java.lang.Object";
inline constexpr std::string_view kBoolean = "boolean";
inline constexpr std::string_view kVoid = "void";

/// A method with at most one parameter, which can be called on any object. On a framework object it is a callin.
struct Selector {
  std::string_view name;
  std::string_view result = kVoid;
  std::string_view parameter = {};
};

using Block = std::function<void()>;

/// Writes one body, all on one line. It returns at its end: nothing, zero or null.
class Assembler {
 public:
  Assembler(const program::Program& program, std::uint32_t line) : program_(program), line_(line) {}

  const program::Program& program() const { return program_; }
  Register add_parameter() { return body_.parameters.emplace_back(fresh()); }
  Register self() const { return body_.parameters.front(); }
  Register argument(std::size_t position = 0) const { return body_.parameters[position + 1]; }
  Register fresh() { return Register(body_.register_count++); }

  void add(program::Operation operation) { body_.code.push_back({std::move(operation), line_}); }
  /// Adds an operation with a fresh register for its result, and returns that register.
  template <class Operation>
  Register compute(Operation operation) {
    const Register result = operation.to = fresh();
    add(std::move(operation));
    return result;
  }

  Register number(std::int64_t value) { return compute(program::Constant{{}, value}); }
  Register text(std::string_view value) { return compute(program::Constant{{}, program_.symbol(value)}); }
  /// Any value that the framework has.
  Register anything(std::string_view type = kObject) { return compute(program::Opaque{{}, program_.symbol(type)}); }
  Register make(Symbol type) { return compute(program::New{{}, type}); }
  Register load(Register object, const program::FieldRef& field) {
    return compute(program::LoadField{{}, object, field});
  }
  /// A field of `self`.
  Register load(const program::FieldRef& field) { return load(self(), field); }
  void store(Register object, const program::FieldRef& field, Register value) {
    add(program::StoreField{object, field, value});
  }
  /// Gives the value to the framework.
  void hand_over(Register value, Symbol type);

  Register send(Register receiver, const Selector& selector, Register argument = {});
  Register call_static(std::string_view owner, std::string_view name, std::string_view result,
                       const std::vector<std::pair<std::string_view, Register>>& arguments);

  void when(Register condition, const Block& block) { skip({Comparison::Equal, condition}, block); }
  void unless(Register condition, const Block& block) { skip({Comparison::NotEqual, condition}, block); }
  void when_same(Register left, Register right, const Block& block) {
    skip({Comparison::NotEqual, left, right}, block);
  }
  void maybe(const Block& block) { when(anything(), block); }
  void either(const Block& one, const Block& other);
  /// Runs the block any number of times.
  void repeat(const Block& block);
  /// If the block throws, runs the handler, which must not reach its end.
  void attempt(const Block& block, const std::function<void(Register exception)>& handler);

  void give(Register value = {}) { add(program::Return{value}); }
  /// Throws any exception.
  void raise() { add(program::Throw{anything("java.lang.Throwable")}); }

  program::Body finish(std::string_view result) &&;

 private:
  Pc next() const { return static_cast<Pc>(body_.code.size()); }
  void skip(program::Branch branch, const Block& block);

  const program::Program& program_;
  program::Body body_;
  std::uint32_t line_;
};

using Writing = std::function<void(Assembler&)>;

/// Adds members to a class.
class ClassAssembler {
 public:
  ClassAssembler(program::Class& written, const program::Program& program, std::uint32_t line)
      : class_(written), program_(program), line_(line) {}

  Symbol name() const { return class_.name; }
  void extend(std::string_view type) { class_.superclass = program_.symbol(type); }
  void implement(std::string_view type) { class_.interfaces.push_back(program_.symbol(type)); }
  /// It is written only before its object is given away.
  program::FieldRef add_field(std::string_view name, std::string_view type = kObject);
  program::FieldRef add_variable(std::string_view name, std::string_view type = kObject);
  void add_constant(std::string_view name, std::string_view text);
  void add_method(const Selector& selector, const Writing& writing);
  void add_method(std::string_view name, const std::vector<std::string_view>& parameters, std::string_view result,
                  const Writing& writing);
  void add_method(Symbol name, const program::Signature* signature, std::uint32_t access, program::Body body);

 private:
  program::Class& class_;
  const program::Program& program_;
  std::uint32_t line_;
};

/// An interface of the framework, whose methods are callbacks without parameters or results.
program::Class callback_interface(const program::Program& program, std::string_view name,
                                  std::span<const Selector> callbacks);

program::MethodRef method_named(const program::Program& program, std::string_view owner, std::string_view name,
                                const std::vector<std::string_view>& parameters, std::string_view result);

}  // namespace hindsight::model
