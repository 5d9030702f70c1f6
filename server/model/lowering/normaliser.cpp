#include "model/lowering/normaliser.h"

#include <algorithm>

#include "model/lowering/injection.h"
#include "model/lowering/kotlin_functions.h"
#include "model/lowering/library_facts.h"
#include "model/lowering/monitors.h"
#include "model/lowering/nested_calls.h"
#include "model/lowering/null_checks.h"
#include "model/lowering/registers.h"
#include "model/lowering/state_queries.h"
#include "program/operands.h"

namespace hindsight::model {
namespace {

using program::Access;

constexpr Pc kMaxInlinedSize = 40;
constexpr int kMaxInliningDepth = 4;

bool has_accessor_name(std::string_view name) {
  return name.starts_with("access$") || name.starts_with("-$$Nest$") || name.starts_with("-get") ||
         name.starts_with("-set") || name.starts_with("-wrap");
}

bool is_final_kotlin_getter(const program::Class& owner, const program::Method& method) {
  return owner.source_file.view().ends_with(".kt") && !method.access.has(Access::Static) &&
         (method.access.has(Access::Private) || method.access.has(Access::Final));
}

bool checks_for_null(const Code& code) {
  return std::ranges::any_of(code.body.code, [](const program::Instruction& instruction) {
    return std::holds_alternative<program::NullCheck>(instruction.operation);
  });
}

void emit_inlined(const program::Invoke& call, const Code& callee, Rewriter& out) {
  const Register first = out.fresh(callee.body.register_count);
  const auto renamed = [&](Register holder) { return Register(first.index + holder.index); };
  Pc prologue = 0;
  if (call.dispatch != program::Dispatch::Static) {
    out.emit(program::NullCheck{call.arguments.front(), program::NullCheck::Reason::Explicit});
    ++prologue;
  }
  for (std::size_t i = 0; i < call.arguments.size(); ++i, ++prologue) {
    out.emit(program::Move{renamed(callee.body.parameters[i]), call.arguments[i]});
  }
  // Each instruction becomes two, so that a return has room for both its move and its jump.
  for (program::Instruction instruction : callee.body.code) {
    program::Operation& operation = instruction.operation;
    for_each_use(operation, [&](Register& holder) { holder = renamed(holder); });
    if (const Register to = written_by(operation)) set_written(operation, renamed(to));
    for (Pc* target : program::jump_targets(operation)) *target = prologue + 2 * *target;
    if (const auto* exit = std::get_if<program::Return>(&operation)) {
      out.emit(call.to && exit->value ? program::Operation(program::Move{call.to, exit->value}) : program::Nop{});
      out.emit_with_local_jumps(program::Goto{prologue + 2 * callee.size()});
    } else {
      out.emit_with_local_jumps(std::move(operation));
      out.emit(program::Nop{});
    }
  }
}

}  // namespace

Code Normaliser::normalise(const program::Class& owner, const program::Method& method) {
  const auto lowered = lowered_.find(&method);
  Code code = split_registers(lowered != lowered_.end() ? lowered->second : Code(method.decode()));
  const auto adopt = [&](const std::optional<Code>& changed) {
    if (changed) code = split_registers(*changed);
  };
  adopt(lower_synchronized_method(code, owner, method));
  adopt(lower_null_checks(code, classes_.program()));
  adopt(lower_demanding_getter(code, owner, method, classes_.program()));
  adopt(lower_kotlin_functions(code, classes_));
  adopt(enums_.lower(code, owner));
  adopt(view_bindings_.lower(code, owner, !method.access.has(Access::Static)));
  adopt(lower_injection(code, owner, method, classes_));
  adopt(objects_.lower(code));
  adopt(lower_state_queries(code, classes_, conventions_));
  adopt(add_library_facts(code, classes_, conventions_));
  adopt(lower_nested_calls(code, classes_));
  adopt(inline_accessors(code));
  return code;
}

const Code* Normaliser::inlined_for(const program::Invoke& call) {
  const bool accessor = call.dispatch == program::Dispatch::Static && has_accessor_name(call.method.name.view());
  const bool getter = call.dispatch != program::Dispatch::Static && call.arguments.size() == 1 &&
                      call.method.name.view().starts_with("get");
  if ((!accessor && !getter) || !classes_.contains(call.method.owner) || depth_ == kMaxInliningDepth) return nullptr;
  const auto callee = classes_.hierarchy().resolve(call.method);
  if (!classes_.owns(callee) || !callee.member->decode) return nullptr;
  if (accessor ? !callee.member->access.has(Access::Static) : !is_final_kotlin_getter(*callee.owner, *callee.member)) {
    return nullptr;
  }
  // The entry stays empty while the callee is normalised, so one that calls itself is not inlined into itself.
  if (accessors_.try_emplace(callee.member).second) {
    ++depth_;
    Code code = normalise(*callee.owner, *callee.member);
    --depth_;
    if (code.size() <= kMaxInlinedSize && code.body.handlers.empty() && (accessor || checks_for_null(code))) {
      accessors_[callee.member] = std::move(code);
    }
  }
  const std::optional<Code>& code = accessors_.at(callee.member);
  return code && code->body.parameters.size() == call.arguments.size() ? &*code : nullptr;
}

std::optional<Code> Normaliser::inline_accessors(const Code& code) {
  std::vector<const Code*> callees(code.size());
  for (Pc pc = 0; pc < code.size(); ++pc) {
    if (const auto* call = std::get_if<program::Invoke>(&code[pc])) callees[pc] = inlined_for(*call);
  }
  if (std::ranges::count(callees, nullptr) == std::ssize(callees)) return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    callees[pc] != nullptr ? emit_inlined(std::get<program::Invoke>(code[pc]), *callees[pc], out) : out.emit(code[pc]);
  });
}

}  // namespace hindsight::model
