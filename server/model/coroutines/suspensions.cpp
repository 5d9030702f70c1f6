#include "model/coroutines/suspensions.h"

#include <utility>

#include <fmt/format.h>

namespace hindsight::model::coroutines {

Resumption::Resumption(Site& site, Cancellation cancellation, std::string_view library)
    : task_(site.add_task()),
      continuation_(task_.add_field("continuation")),
      cancellation_(cancellation),
      library_(library) {}

void Resumption::add_callbacks(const std::function<Register(Assembler&)>& value) {
  task_.add_method(kResume, [&](Assembler& code) {
    const Register continuation = code.load(continuation_);
    const auto stop_if_cancelled = [&] { code.unless(code.send(continuation, kMayResume), [&] { code.give(); }); };
    if (cancellation_ == Cancellation::ByLibrary) {
      const Register name = code.text(library_);
      code.unless(code.call_static(kRuntime, "mayIgnoreCancellation", kBoolean, {{"java.lang.String", name}}),
                  stop_if_cancelled);
    } else if (cancellation_ != Cancellation::Ignored) {
      stop_if_cancelled();
    }
    code.send(continuation, kSucceed, value ? value(code) : code.anything());
  });
  task_.add_method(kResumeWithException, [&](Assembler& code) {
    const Register continuation = code.load(continuation_);
    if (cancellation_ == Cancellation::Immediate)
      code.unless(code.send(continuation, kMayBeWaiting), [&] { code.give(); });
    code.send(continuation, kFail);
  });
}

Register Resumption::make(Assembler& code, Register continuation) const {
  const Register task = code.make(task_.name());
  code.store(task, continuation_, continuation);
  return task;
}

Register suspend(Assembler& code, Register task) {
  code.call_static(kRuntime, "suspend", kVoid, {{kTask, task}});
  return code.text(kSuspended);
}

Register call_library(Site& site, Assembler& code, SuspendingCall suspending, Cancellation cancellation,
                      std::string_view library) {
  Resumption resumption(site, cancellation, library);
  resumption.add_callbacks();
  const Register continuation =
      std::exchange(suspending.call.arguments[suspending.position], code.anything(kLibraryObject));
  const Register result = code.compute(std::move(suspending.call));
  code.maybe([&] { code.add(program::Move{result, suspend(code, resumption.make(code, continuation))}); });
  return result;
}

Register call_either(Assembler& code, const AppFacts& facts, program::Invoke call,
                     const std::function<Register()>& in_library) {
  const Register receiver = call.arguments.front();
  const Symbol own = facts.suspending_interface;
  const Register result = code.fresh();
  const Register is_own = code.compute(program::InstanceOf{{}, receiver, own});
  code.add(program::Move{result, code.number(0)});
  code.when(is_own, [&] {
    call.arguments.front() = code.compute(program::Cast{{}, receiver, own});
    call.by_library = true;
    code.add(program::Move{result, code.compute(call)});
  });
  code.unless(is_own, [&] { code.add(program::Move{result, in_library()}); });
  return result;
}

Register call_either(Site& site, Assembler& code, const program::Invoke& call) {
  return call_either(code, site.facts(), call, [&] {
    const Register receiver = call.arguments.front();
    for (std::size_t i = 1; i + 1 < call.arguments.size(); ++i) code.send(receiver, kKeep, call.arguments[i]);
    Resumption resumption(site, Cancellation::Ignored);
    resumption.add_callbacks();
    const Register result = code.anything();
    code.maybe([&] {
      code.send(receiver, kSuspend, resumption.make(code, call.arguments.back()));
      code.add(program::Move{result, code.text(kSuspended)});
    });
    return result;
  });
}

Register invoke_function(Site& site, Assembler& code, Register function, std::vector<Register> arguments,
                         Register continuation) {
  arguments.push_back(continuation);
  const std::string type = fmt::format("kotlin.jvm.functions.Function{}", arguments.size());
  program::Invoke call{
      .dispatch = program::Dispatch::Virtual,
      .method = method_named(code.program(), type, "invoke", std::vector(arguments.size(), kObject), kObject),
      .arguments = std::move(arguments),
      .by_library = true};
  call.arguments.insert(call.arguments.begin(), function);
  return call_either(site, code, call);
}

}  // namespace hindsight::model::coroutines
