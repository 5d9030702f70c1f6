#include "model/coroutines/calls.h"

#include <fmt/format.h>

#include "model/coroutines/compose.h"
#include "model/coroutines/flows.h"
#include "model/coroutines/suspensions.h"

namespace hindsight::model::coroutines {
namespace {

bool is_listed(std::string_view name, std::string_view names) {
  return names.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

bool fits(const Lowering& lowering, const Operands& operands) {
  return operands.call().method.owner.view().starts_with(lowering.owner) && operands.size() >= lowering.operands &&
         is_listed(operands.name(), lowering.names) && (lowering.applies == nullptr || lowering.applies(operands));
}

/// The first two parts of the class's package, as in `androidx.room`.
std::string_view library_of(std::string_view type) {
  const std::string_view package = type.substr(0, type.rfind('.'));
  return package.substr(0, package.find('.', package.find('.') + 1));
}

Register library_function(Site& site, Operands& operands, Assembler& code) {
  const program::MethodRef& method = operands.call().method;
  const auto declared = operands.caller().hierarchy.resolve(method);
  const bool is_proxy =
      declared && declared.member->annotated && declared.owner->access.has(program::Access::Interface);
  const std::string_view library =
      is_proxy ? "annotated interface" : library_of(declared ? declared.owner->name.view() : method.owner.view());
  const bool ends_at_once = is_listed(operands.name(), " delay awaitCancellation join ");
  const Cancellation cancellation = library != "kotlinx.coroutines" ? Cancellation::ByLibrary
                                    : ends_at_once                  ? Cancellation::Immediate
                                                                    : Cancellation::Eventual;
  return call_library(site, code, {operands.forwarded(), operands.size() - 1}, cancellation, library);
}

Register always_suspend(Site& site, Assembler& code, Register continuation, Cancellation cancellation) {
  Resumption resumption(site, cancellation);
  resumption.add_callbacks();
  return suspend(code, resumption.make(code, continuation));
}

Register delay(Site& site, Operands& operands, Assembler& code) {
  code.maybe([&] { code.raise(); });
  return always_suspend(site, code, operands.back(), Cancellation::Immediate);
}

bool is_positive(const Operands& operands) {
  const Caller& caller = operands.caller();
  return caller.definitions.constant(caller.source(operands.call().arguments.front()), caller.code.body) > 0;
}

/// `suspendCoroutine` and `suspendCancellableCoroutine` are inlined, and start by wrapping the intercepted
/// continuation.
Register intercept(Site& site, Operands& operands, Assembler& code) {
  const Caller& caller = operands.caller();
  const auto wraps_cancellably = [&](const program::Instruction& instruction) {
    const auto* call = std::get_if<program::Invoke>(&instruction.operation);
    return call != nullptr && call->method.owner == "kotlinx.coroutines.CancellableContinuationImpl" &&
           std::ranges::any_of(call->arguments, [&](Register one) { return caller.source(one) == operands.call().to; });
  };
  const bool is_cancellable = std::ranges::any_of(caller.code.body.code, wraps_cancellably);
  always_suspend(site, code, operands[0], is_cancellable ? Cancellation::Immediate : Cancellation::Ignored);
  return code.anything(kCompletion);
}

Register function_object(Site& site, Operands& operands, Assembler& code) {
  std::vector<Register> arguments;
  for (std::size_t position = 1; position + 1 < operands.size(); ++position) arguments.push_back(operands[position]);
  return invoke_function(site, code, operands[0], std::move(arguments), operands.back());
}

constexpr std::array kSuspendingLowerings{
    Lowering{"kotlinx.coroutines.DelayKt", " delay ", 2, delay, is_positive},
    Lowering{"kotlin.coroutines.intrinsics.", " intercepted ", 1, intercept},
    Lowering{"kotlin.jvm.functions.Function", " invoke ", 2, function_object},
};
constexpr Lowering kLibraryFunction{"", "", 1, library_function};

bool may_run_app_code(const program::Invoke& call, const AppClasses& classes) {
  const auto declared = classes.hierarchy().resolve(call.method);
  if (classes.owns(declared) && declared.member->decode) return true;
  const auto is_body = [&](const program::Method& method) { return method.name == call.method.name && method.decode; };
  return call.dispatch == program::Dispatch::Virtual &&
         std::ranges::any_of(classes.all(), [&](const program::Class* own) {
           return classes.hierarchy().is_subtype(own->name, call.method.owner) &&
                  std::ranges::any_of(classes.hierarchy().ancestry(own->name).types, [&](Symbol super) {
                    return classes.contains(super) && std::ranges::any_of(classes.find(super)->methods, is_body);
                  });
         });
}

}  // namespace

const Lowering* lowering_for(const Operands& operands, bool suspends, const AppClasses& classes) {
  const program::Invoke& call = operands.call();
  if (!classes.contains(call.method.owner) && call.dispatch != program::Dispatch::Direct) {
    const std::span<const Lowering> own =
        suspends ? std::span<const Lowering>(kSuspendingLowerings) : std::span<const Lowering>();
    for (const std::span<const Lowering> table : {builder_lowerings(), flow_lowerings(), compose_lowerings(), own}) {
      const auto found = std::ranges::find_if(table, [&](const Lowering& one) { return fits(one, operands); });
      if (found != table.end()) return &*found;
    }
  }
  const bool is_suspending_function =
      suspends && call.method.signature->result == kObject && operands.type(operands.size() - 1) == kContinuation;
  return is_suspending_function && !may_run_app_code(call, classes) ? &kLibraryFunction : nullptr;
}

}  // namespace hindsight::model::coroutines
