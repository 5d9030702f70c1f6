#include "model/coroutines/site.h"

#include <fmt/format.h>

namespace hindsight::model::coroutines {
namespace {

constexpr std::string_view kInfix = "$$Coroutine$";

}  // namespace

bool is_generated(const program::Class& candidate) {
  return candidate.name.view().find(kInfix) != std::string_view::npos;
}

ClassAssembler Site::add_class() {
  const Symbol name = program_.symbol(fmt::format("{}{}{}", holder_.name.view(), kInfix, generated_.size()));
  generated_.push_back({.name = name,
                        .superclass = program_.symbol(kObject),
                        .access = {program::Access::Final},
                        .origin = program::Origin::Lambda,
                        .source_file = holder_.source_file});
  ClassAssembler added(generated_.back(), program_, line_);
  added.add_constant(kOriginField, origin_);
  return added;
}

ClassAssembler Site::add_task() {
  ClassAssembler task = add_class();
  task.implement(kTask);

  return task;
}

void implement_continuation(ClassAssembler& continuation, const std::function<Register(Assembler&)>& next) {
  continuation.implement(kContinuation);
  continuation.implement(kCompletion);
  delegate_job(continuation, next);
  // `withContext` makes a child of its caller's job.
  continuation.add_method(kParentOfNewChild, [](Assembler& code) { code.give(code.self()); });
  continuation.add_method("resumeWith", {kObject}, kVoid, [](Assembler& code) {
    code.maybe([&] {
      code.send(code.self(), kFail);
      code.give();
    });
    code.send(code.self(), kSucceed, code.argument());
  });
}

void mark_as_suspending(ClassAssembler& written, const AppFacts& facts) {
  written.implement(facts.suspending_interface.view());
  for (const Selector& selector : {kKeep, kSuspend}) written.add_method(selector, [](Assembler&) {});
}

void delegate_job(ClassAssembler& written, const std::function<Register(Assembler&)>& target) {
  for (const Selector& selector : kJobSelectors) {
    written.add_method(selector, [&](Assembler& code) {
      code.give(code.send(target(code), selector, selector.parameter.empty() ? Register() : code.argument()));
    });
  }
}

void run_to_completion(Assembler& code, Register completion, const std::function<Register()>& body) {
  Register result;
  code.attempt([&] { result = body(); },
               [&](Register exception) {
                 code.send(completion, kFail);
                 // Unless it is a cancellation or some caller catches it, it ends the app.
                 code.maybe([&] { code.add(program::Throw{exception}); });
                 code.give();
               });
  code.when_same(result, code.text(kSuspended), [&] { code.give(); });
  code.send(completion, kSucceed, result);
  code.give();
}

}  // namespace hindsight::model::coroutines
