#pragma once

// Calls of suspending functions that may be the framework's.

#include "model/coroutines/site.h"

namespace hindsight::model::coroutines {

/// What a suspended call does when its coroutine is cancelled.
enum class Cancellation {
  Immediate,  ///< It throws, as soon as the dispatcher lets it.
  Eventual,   ///< It throws, but may first wait for some work.
  Ignored,
  ByLibrary,  ///< The rules tell, by the library's name.
};

/// A task that resumes a continuation.
class Resumption {
 public:
  Resumption(Site& site, Cancellation cancellation, std::string_view library = {});

  ClassAssembler& task() { return task_; }
  const program::FieldRef& continuation() const { return continuation_; }
  /// Adds the callbacks. `value` computes what the suspended call returns; by default, anything.
  void add_callbacks(const std::function<Register(Assembler&)>& value = {});
  Register make(Assembler& code, Register continuation) const;

 private:
  ClassAssembler task_;
  program::FieldRef continuation_;
  Cancellation cancellation_;
  std::string library_;
};

/// Leaves the task with the framework, and gives `COROUTINE_SUSPENDED`.
Register suspend(Assembler& code, Register task);

/// A call whose continuation is the argument at `position`.
struct SuspendingCall {
  program::Invoke call;
  std::size_t position = 0;
};

/// The call either returns at once or suspends. The framework gets a continuation of its own in place of the app's.
Register call_library(Site& site, Assembler& code, SuspendingCall suspending, Cancellation cancellation,
                      std::string_view library = {});

/// For a method of a function, flow or collector, whose last argument is the continuation: the receiver decides whose
/// code runs. `in_library` computes the result if it is the framework's.
Register call_either(Assembler& code, const AppFacts& facts, program::Invoke call,
                     const std::function<Register()>& in_library);
/// The same, where the framework's code may keep the arguments, and may resume a cancelled coroutine.
Register call_either(Site& site, Assembler& code, const program::Invoke& call);

/// `function(arguments..., continuation)`, for a suspending function object.
Register invoke_function(Site& site, Assembler& code, Register function, std::vector<Register> arguments,
                         Register continuation);

}  // namespace hindsight::model::coroutines
