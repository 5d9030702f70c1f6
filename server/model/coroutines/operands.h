#pragma once

#include "model/coroutines/jobs.h"
#include "model/lowering/registers.h"
#include "program/hierarchy.h"

namespace hindsight::model::coroutines {

/// A method of the app whose registers have been split, and what is known of them.
struct Caller {
  Caller(const Code& split, const program::Class& owner, const program::Method& method,
         const program::Hierarchy& known);

  /// The register that this one is a copy or a cast of.
  Register source(Register holder) const;
  template <class Op>
  const Op* definition(Register holder) const {
    return definitions.as<Op>(source(holder), code.body);
  }

  const Code& code;
  const program::Hierarchy& hierarchy;
  Definitions definitions;
  std::vector<Symbol> types;
  /// It runs on the main thread, and not under a coroutine. There `Main.immediate` starts a block inside the call.
  bool is_plain_main_code = false;

 private:
  /// For each register, the one that all its definitions copy or cast, if there is such a one.
  std::vector<Register> originals_;
};

/// What an expression of type `CoroutineContext` is seen to hold.
struct ContextElements {
  Dispatcher dispatcher = Dispatcher::Inherited;
  /// With `Inherited`: the context that has the dispatcher, if not the one that this is added to.
  Register outer;
  bool replaces_job = false;
  /// None for `NonCancellable`.
  Register job;
};

/// The operands of a call, for the static method that is written to replace it. Each register of the caller that is
/// asked for becomes a parameter of that method.
class Operands {
 public:
  Operands(const Caller& caller, program::Invoke call, Assembler& code)
      : caller_(caller), call_(std::move(call)), code_(code) {}

  const Caller& caller() const { return caller_; }
  const program::Invoke& call() const { return call_; }
  /// Without a `$default`.
  std::string_view name() const;
  /// How many operands the source has. The receiver comes first.
  std::size_t size() const;
  Symbol type(std::size_t position) const;
  /// The call leaves the operand to its default.
  bool is_omitted(std::size_t position) const;

  Register operator[](std::size_t position) { return pass(call_.arguments[position], type(position)); }
  Register back() { return (*this)[size() - 1]; }
  /// The same call, on the parameters.
  program::Invoke forwarded();

  /// The name of the static field that the operand was read from, as for an enum constant.
  std::string_view constant_name(std::size_t position) const;
  ContextElements context(std::size_t position);
  /// The sum of the first two operands.
  ContextElements sum_of_contexts() { return sum(call_); }
  /// The operand if it is a `LifecycleOwner`, or the one whose `getLifecycle()` it is. None if that is not seen.
  Owner owner(std::size_t position);
  /// The owner of the lifecycle whose `getCurrentState()` the operand is.
  Owner owner_of_state(std::size_t position);
  /// The owner whose `lifecycleScope` the operand is.
  Owner owner_of_scope(std::size_t position);

  /// The activity or fragment in whose class the call is written, if that was set.
  Register screen() { return screen_ ? pass(screen_) : Register(); }
  void set_screen(Register screen) { screen_ = screen; }

  const std::vector<Register>& passed() const { return passed_; }
  const std::vector<Symbol>& passed_types() const { return passed_types_; }

 private:
  Register pass(Register holder, Symbol type = {});
  ContextElements elements_of(Register holder);
  ContextElements sum(const program::Invoke& plus);
  Owner owner_in(Register holder);
  Owner owner_of_lifecycle(Register lifecycle);
  bool are_unique(const std::vector<Register>& holders) const;

  const Caller& caller_;
  program::Invoke call_;
  Assembler& code_;
  Register screen_;
  std::vector<Register> passed_;
  std::vector<Symbol> passed_types_;
  std::vector<Register> parameters_;
};

}  // namespace hindsight::model::coroutines
