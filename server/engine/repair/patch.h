#pragma once

// Changes to the app's decoded code, as a compiler would make them for a change to the source.

#include <memory>
#include <optional>
#include <vector>

#include "engine/outcome.h"
#include "engine/search/question.h"

namespace hindsight::engine {

/// A change to the source, and the classes that it compiles to.
struct Repair {
  Fix fix;
  std::vector<program::Class> classes;
};

/// How a method gets at an object: from a parameter, a local or a static field, through fields.
struct Access {
  std::optional<std::size_t> parameter;
  std::vector<program::FieldRef> fields;
  Symbol type;
  std::optional<program::LocalName> local;

  /// What the source writes before a member of the object. An enclosing object needs nothing.
  std::string qualifier() const { return local ? local->name.str() + "." : ""; }
};

/// Instructions to put into a body.
class Patch {
 public:
  Patch(const model::System& system, program::Body body) : system_(system), body_(std::move(body)) {}

  const program::Body& body() const { return body_; }
  Register fresh() { return Register(body_.register_count++); }
  void emit(program::Operation operation) { added_.push_back(std::move(operation)); }

  Register load(const Access& access);
  Register constant(std::int64_t number);
  /// Makes the call that a pattern of the rule spells out. `operands` starts with the receiver, which is a `type`.
  Register call(const logic::MessagePattern& pattern, const logic::Rule& rule, Symbol type,
                std::vector<Register> operands);
  /// What `emit_body` emits runs only if the register compares so with 0.
  template <class Emit>
  void when(Register tested, Comparison comparison, const Emit& emit_body) {
    const std::size_t branch = added_.size();
    emit(program::Nop{});
    emit_body();
    added_[branch] = program::Branch{negated(comparison), tested, {}, static_cast<Pc>(added_.size())};
  }

  /// The body with what was emitted before each of these instructions.
  program::Body insert_before(const std::vector<Pc>& places) &&;
  program::Operation& operator[](Pc pc) { return body_.code[pc].operation; }

 private:
  const model::System& system_;
  program::Body body_;
  std::vector<program::Operation> added_;
  /// DEX code reuses the registers of parameters, so those that the patch needs arrive in new ones.
  std::vector<program::Move> copies_;
};

/// It is a method of the app's files, and not one that the model adds. Only those can be changed.
bool is_written(const model::Model& model, const model::Procedure& procedure);

/// A copy of the procedure's class, in which it has this body.
program::Class with_body(const model::Procedure& procedure, program::Body body);

/// The app with these classes in place of its own. It must not outlive the original.
std::shared_ptr<const program::App> patched(const program::App& app, const std::vector<program::Class>& classes);

}  // namespace hindsight::engine
