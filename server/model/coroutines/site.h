#pragma once

#include <deque>

#include "model/coroutines/protocol.h"

namespace hindsight::model::coroutines {

/// What the lowering knows of the whole app.
struct AppFacts {
  /// An interface of the app's classes that are functions, flows or collectors.
  Symbol suspending_interface;
  bool cancels_children = false;
};

/// A call in the app for which classes are generated. Each site has classes of its own, so that points-to sets and
/// threads tell one coroutine from another.
class Site {
 public:
  Site(const program::Program& program, const AppFacts& facts, const program::Class& holder, std::uint32_t line,
       std::string origin, std::deque<program::Class>& generated)
      : program_(program),
        facts_(facts),
        holder_(holder),
        line_(line),
        origin_(std::move(origin)),
        generated_(generated) {}

  const AppFacts& facts() const { return facts_; }
  std::uint32_t line() const { return line_; }

  ClassAssembler add_class();
  /// A class whose objects the framework calls back.
  ClassAssembler add_task();

 private:
  const program::Program& program_;
  const AppFacts& facts_;
  const program::Class& holder_;
  std::uint32_t line_;
  std::string origin_;
  std::deque<program::Class>& generated_;
};

bool is_generated(const program::Class& candidate);

/// For a function, flow or collector: has a suspending call run its code, and not the framework's.
void mark_as_suspending(ClassAssembler& written, const AppFacts& facts);

/// Makes it a continuation, which answers for the job of the one that `next` computes.
void implement_continuation(ClassAssembler& continuation, const std::function<Register(Assembler&)>& next);

/// Has the class pass each of `kJobSelectors` on to the object that `target` computes.
void delegate_job(ClassAssembler& written, const std::function<Register(Assembler&)>& target);

/// Runs the code until it suspends or ends. If it ends, so does the method, after telling `completion`.
void run_to_completion(Assembler& code, Register completion, const std::function<Register()>& body);

}  // namespace hindsight::model::coroutines
