#include "model/coroutines/state_machines.h"

#include <algorithm>
#include <utility>

#include "model/lowering/control_flow.h"

namespace hindsight::model::coroutines {
namespace {

using program::Access;

constexpr std::string_view kSuspendLambda = "kotlin.coroutines.jvm.internal.SuspendLambda";
/// The frame of a named function. Its `invokeSuspend` only calls that function again.
constexpr std::string_view kFunctionFrame = "kotlin.coroutines.jvm.internal.ContinuationImpl";
constexpr std::string_view kInvokeSuspend = "invokeSuspend";
constexpr std::string_view kCompletionField = "<completion>";
constexpr std::string_view kFailedField = "<failed>";

bool is_entry_of_frame(Symbol name) { return name == kInvokeSuspend || name == "create"; }

/// Such as `L$0` or `I$1`.
bool is_spilled_local(const program::Field& field) {
  const std::string_view name = field.name.view();
  return name.size() > 2 && name[1] == '$' && name[0] >= 'A' && name[0] <= 'Z';
}

}  // namespace

bool is_frame_class(const program::Class& candidate) {
  return candidate.superclass == kSuspendLambda || candidate.superclass == kFunctionFrame;
}

void hide_frame(program::Class& frame, const program::Program& program) {
  if (std::ranges::count(frame.fields, program.symbol(kCompletionField), &program::Field::name) == 0)
    ClassAssembler(frame, program, 0).add_field(kCompletionField);
  for (program::Field& field : frame.fields) field.access.bits |= Access::Synthetic;
  for (program::Method& method : frame.methods) {
    if (is_entry_of_frame(method.name)) method.access.bits = Access::Private | Access::Final;
  }
}

StateMachine::StateMachine(const Caller& caller, const program::Class& owner, const program::Method& method)
    : caller_(caller),
      program_(caller.hierarchy.program()),
      owner_(owner),
      method_(method),
      frames_(caller.code.body.register_count) {
  if (owner.superclass != kFunctionFrame) find_frames();
}

const program::Class* StateMachine::frame_class_of(const program::FieldRef& field, std::string_view name) const {
  const program::Class* holder = field.name == name ? program_.find(field.owner) : nullptr;
  return holder != nullptr && is_frame_class(*holder) ? holder : nullptr;
}

void StateMachine::find_frames() {
  const std::vector<program::Instruction>& code = caller_.code.body.code;
  for (const program::Instruction& instruction : code) {
    const auto* load = std::get_if<program::LoadField>(&instruction.operation);
    if (const program::Class* frame =
            load != nullptr && load->object ? frame_class_of(load->field, "label") : nullptr) {
      frame_ = frame;
      frames_[load->object.index] = true;
    }
  }
  for (bool grew = frame_ != nullptr; std::exchange(grew, false);) {
    const auto spread = [&](Register from, Register to) {
      if (is_frame(from) && !is_frame(to)) grew = frames_[to.index] = true;
    };
    for (const program::Instruction& instruction : code) {
      if (const auto* cast = std::get_if<program::Cast>(&instruction.operation)) spread(cast->from, cast->to);
      if (const auto* move = std::get_if<program::Move>(&instruction.operation)) {
        spread(move->from, move->to);
        spread(move->to, move->from);
      }
    }
  }
}

program::FieldRef StateMachine::ghost_field(Symbol frame, std::string_view name, std::string_view type) const {
  return {frame, program_.symbol(name), program_.symbol(type)};
}

bool StateMachine::lower(Pc pc, Rewriter& out) const {
  const program::Operation& operation = caller_.code[pc];
  if (const auto* call = std::get_if<program::Invoke>(&operation)) return lower_call(*call, out);
  // The label's sign tells a resumption from a recursive call. No call is given a frame any more, so it always is one.
  const auto* arithmetic = std::get_if<program::Arithmetic>(&operation);
  if (arithmetic == nullptr) return false;
  for (const Register operand : {arithmetic->left, arithmetic->right}) {
    const auto* load = operand ? caller_.definition<program::LoadField>(operand) : nullptr;
    if (load == nullptr || frame_class_of(load->field, "label") == nullptr) continue;
    arithmetic->op == Operator::And ? out.emit(program::Constant{arithmetic->to, 1})
                                    : out.emit(program::Move{arithmetic->to, operand});
    return true;
  }
  return false;
}

bool StateMachine::lower_call(program::Invoke call, Rewriter& out) const {
  const std::string_view type = call.method.owner.view();
  const Symbol name = call.method.name;
  if (name == "getCOROUTINE_SUSPENDED" && type.starts_with("kotlin.coroutines.intrinsics.")) {
    if (call.to) out.emit(program::Constant{call.to, program_.symbol(kSuspended)});
    return true;
  }
  if (call.arguments.empty()) return false;
  const Register first = call.arguments.front();
  if (name == "throwOnFailure" && type == "kotlin.ResultKt") return lower_failure_check(first, out);
  if (type == "kotlin.coroutines.jvm.internal.DebugProbesKt" || type == "kotlin.coroutines.jvm.internal.SpillingKt") {
    if (call.to) out.emit(program::Move{call.to, first});
    return true;
  }
  if (name == "<init>" && (type == kSuspendLambda || type == kFunctionFrame) && call.arguments.size() > 1 &&
      type == owner_.superclass.view() && call.method.signature->parameters.back() == kContinuation) {
    const Register completion = out.fresh();
    out.emit(program::Cast{completion, call.arguments.back(), program_.symbol(kCompletion)});
    out.emit(program::StoreField{first, ghost_field(owner_.name, kCompletionField, kObject), completion});
    return true;
  }
  if (is_entry_of_frame(name) && call.method.owner == owner_.name && is_frame_class(owner_)) {
    call.dispatch = program::Dispatch::Direct;
    out.emit(std::move(call));
    return true;
  }
  if (name != "getContext" || call.method.signature->result != kContext || call.arguments.size() != 1) return false;
  if (is_frame(first)) {
    out.emit(program::LoadField{call.arguments.front() = out.fresh(), first,
                                ghost_field(frame_->name, kCompletionField, kObject)});
  } else if (std::ranges::count(caller_.code.body.parameters, caller_.source(first)) == 0 || type != kContinuation) {
    return false;
  }
  call.method = method_named(program_, kObject, kGetJob.name, {}, kGetJob.result);
  call.dispatch = program::Dispatch::Virtual;
  call.by_library = true;
  out.emit(std::move(call));
  return true;
}

bool StateMachine::lower_failure_check(Register result, Rewriter& out) const {
  if (frame_ == nullptr) return false;
  const std::vector<Register>& parameters = caller_.code.body.parameters;
  Register frame;
  if (const auto* load = caller_.definition<program::LoadField>(result)) {
    if (frame_class_of(load->field, "result") == frame_) frame = load->object;
  } else if (method_.name == kInvokeSuspend && caller_.source(result) == parameters.back() &&
             caller_.definitions.is_unique(parameters.back())) {
    frame = parameters.front();
  }
  if (!frame || !is_frame(frame)) return false;
  const Register failed = out.fresh();
  const Register exception = out.fresh();
  out.emit(program::LoadField{failed, frame, ghost_field(frame_->name, kFailedField, kBoolean)});
  out.emit_with_local_jumps(program::Branch{Comparison::Equal, failed, {}, 4});
  out.emit(program::Opaque{exception, program_.symbol("java.lang.Throwable")});
  out.emit(program::Throw{exception});
  return true;
}

std::optional<std::int64_t> StateMachine::label_at(Pc pc) const {
  const Predecessors predecessors(caller_.code.body);
  for (Pc steps = 0; steps < caller_.code.size() && predecessors.of(pc).size() == 1; ++steps) {
    pc = predecessors.of(pc).front().from;
    const auto* store = std::get_if<program::StoreField>(&caller_.code[pc]);
    if (store != nullptr && frame_class_of(store->field, "label") == frame_)
      return caller_.definitions.constant(caller_.source(store->from), caller_.code.body);
  }
  return std::nullopt;
}

Register StateMachine::capture(Site& site, Register frame, Pc pc, Rewriter& out) const {
  ClassAssembler continuation = site.add_class();
  const program::FieldRef frame_field = continuation.add_field("frame", frame_->name.view());
  const auto completion = [&](Assembler& code) {
    return code.load(code.load(frame_field), ghost_field(frame_->name, kCompletionField, kObject));
  };
  implement_continuation(continuation, completion);
  const std::optional<std::int64_t> label = label_at(pc);
  std::vector<std::pair<program::FieldRef, program::FieldRef>> copies;
  for (const program::Field& field : frame_->fields) {
    if (is_spilled_local(field) || (!label && field.name == "label"))
      copies.push_back(
          {{frame_->name, field.name, field.type}, continuation.add_field(field.name.view(), field.type.view())});
  }
  for (const bool fails : {false, true}) {
    continuation.add_method(fails ? kFail : kSucceed, [&](Assembler& code) {
      const Register resumed = code.load(frame_field);
      for (const auto& [original, copy] : copies) code.store(resumed, original, code.load(copy));
      if (label) code.store(resumed, ghost_field(frame_->name, "label", "int"), code.number(*label));
      code.store(resumed, ghost_field(frame_->name, kFailedField, kBoolean), code.number(fails ? 1 : 0));
      const Register value = fails ? code.anything(kLibraryObject) : code.argument();
      const program::MethodRef entry = method_named(program_, frame_->name.view(), kInvokeSuspend, {kObject}, kObject);
      run_to_completion(code, completion(code), [&] {
        return code.compute(program::Invoke{{}, program::Dispatch::Direct, entry, {resumed, value}, true});
      });
    });
  }
  Assembler code(program_, site.line());
  const Register captured = code.add_parameter();
  const Register made = code.make(continuation.name());
  code.store(made, frame_field, captured);

  for (const auto& [original, copy] : copies) code.store(made, copy, code.load(captured, original));
  code.give(made);
  const program::MethodRef factory =
      method_named(program_, continuation.name().view(), "capture", {frame_->name.view()}, kObject);
  continuation.add_method(factory.name, factory.signature, Access::Static, std::move(code).finish(kObject));
  const Register result = out.fresh();
  out.emit(program::Invoke{result, program::Dispatch::Static, factory, {frame}});
  return result;
}

}  // namespace hindsight::model::coroutines
