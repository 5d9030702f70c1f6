#include "model/coroutines/builders.h"

#include <algorithm>

#include "model/coroutines/suspensions.h"

namespace hindsight::model::coroutines {
namespace {

/// The task that runs the start of a coroutine.
class Start {
 public:
  Start(Site& site, const CoroutineBody& body, bool is_cancellable = true) : class_(site.add_task()) {
    class_.add_method(kStart, [&](Assembler& code) {
      const Register job = code.load(job_);
      if (is_cancellable) code.unless(code.send(job, kMayResume), [&] { code.give(); });
      run_to_completion(code, job, [&] { return body(code, job, code.load(captured_)); });
    });
  }

  Register make(Assembler& code, Register job, Register captured) const {
    const Register task = code.make(class_.name());
    code.store(task, job_, job);
    code.store(task, captured_, captured);
    return task;
  }

 private:
  ClassAssembler class_;
  program::FieldRef job_ = class_.add_field("job");
  program::FieldRef captured_ = class_.add_field("block");
};

JobPlan child_of(Register parent, const ContextElements& context) {
  return {.dispatcher = context.dispatcher,
          .outer = context.outer ? context.outer : parent,
          .parent = context.replaces_job ? context.job : parent};
}

/// `Main.immediate` dispatches after all when it is used on another thread, and queues when it is used in a coroutine.
void start_or_dispatch(Assembler& code, Register job, Register task, bool is_plain_main_code) {
  const Block at_once = [&] { code.when(code.send(job, kStartIfImmediate, task), [&] { code.give(job); }); };
  if (is_plain_main_code) {
    code.either(at_once, [&] { code.call_static(kRuntime, kQueue, kVoid, {}); });
  } else {
    code.maybe(at_once);
  }
  code.send(job, kDispatch, task);
}

/// Makes the job keep the value with which it ends.
void keep_result(Job& job) {
  const program::FieldRef done = job.written().add_variable("isDone", kBoolean);
  const program::FieldRef value = job.written().add_variable("value");
  job.written().add_method(kSucceed, [&](Assembler& code) {
    code.store(code.self(), value, code.argument());
    code.hand_over(code.argument(), code.program().symbol(kObject));
    code.store(code.self(), done, code.number(1));
  });
  job.written().add_method(kFail, [](Assembler&) {});
  job.written().add_method(kMayBeDone, [&](Assembler& code) { code.give(code.load(done)); });
  job.written().add_method(kAwaitedValue, [&](Assembler& code) { code.give(code.load(value)); });
}

// Scopes.

Register lifecycle_scope(Site& site, Operands& operands, Assembler& code) {
  const Owner owner = operands.owner(0);
  Job scope(site, {.role = JobPlan::Role::Scope,
                   .dispatcher = Dispatcher::Immediate,
                   .lifetime = {.query = kIsUndestroyed, .owner = owner.holder, .kind = owner.kind}});
  scope.written().extend("androidx.lifecycle.LifecycleCoroutineScope");
  return scope.make(code);
}

Register view_model_scope(Site& site, Operands& operands, Assembler& code) {
  const Lifetime lifetime{"isUncleared", operands[0], "androidx.lifecycle.ViewModel"};
  return Job(site, {.role = JobPlan::Role::Scope, .dispatcher = Dispatcher::Immediate, .lifetime = lifetime})
      .make(code);
}

Register main_scope(Site& site, Operands&, Assembler& code) {
  return Job(site, {.role = JobPlan::Role::Scope, .dispatcher = Dispatcher::Main}).make(code);
}

Register holder_of(Site& site, Assembler& code, JobPlan::Role role, const ContextElements& context) {
  JobPlan plan = child_of({}, context);
  plan.role = role;
  plan.shares_job = true;
  return Job(site, plan).make(code);
}

Register custom_scope(Site& site, Operands& operands, Assembler& code) {
  ContextElements context = operands.context(0);
  if (context.dispatcher == Dispatcher::Inherited && !context.outer) context.dispatcher = Dispatcher::Background;
  return holder_of(site, code, JobPlan::Role::Scope, context);
}

Register context_sum(Site& site, Operands& operands, Assembler& code) {
  for (const std::size_t position : {0, 1}) code.hand_over(operands[position], code.program().symbol(kContext));
  return holder_of(site, code, JobPlan::Role::Context, operands.sum_of_contexts());
}

Register plain_job(Site& site, Operands& operands, Assembler& code) {
  if (operands.is_omitted(0)) return Job(site, {.role = JobPlan::Role::Scope}).make(code);
  const Register parent = code.compute(program::Move{{}, operands[0]});
  code.unless(parent, [&] { code.add(program::Move{parent, code.anything(kLibraryObject)}); });
  return Job(site, {.role = JobPlan::Role::Scope, .parent = parent}).make(code);
}

// Builders.

Register launch(Site& site, Operands& operands, Assembler& code) {
  const bool is_default = operands.is_omitted(2) || operands.constant_name(2) == "DEFAULT";
  Job job(site, child_of(operands[0], operands.context(1)));
  operands.name() == "async" ? keep_result(job) : job.ignore_completion();
  const Register made = job.make(code);
  const Register task = Start(site, block_in(site), is_default).make(code, made, operands[3]);
  if (!is_default && operands.constant_name(2) != "LAZY") {
    const Block undispatched = [&] {
      code.send(task, kStart);
      code.give(made);
    };
    operands.constant_name(2) == "UNDISPATCHED" ? undispatched() : code.maybe(undispatched);
  }
  start_or_dispatch(code, made, task, is_default && operands.caller().is_plain_main_code);
  return made;
}

Register launch_when(Site& site, Operands& operands, Assembler& code) {
  const std::string_view name = operands.name();
  const std::string_view state = name.ends_with("Resumed")   ? "RESUMED"
                                 : name.ends_with("Started") ? "STARTED"
                                                             : "CREATED";
  Job job(site, {.outer = operands[0],
                 .parent = operands[0],
                 .lifetime = while_at_least(operands.owner_of_scope(0), state),
                 .pauses = true});
  job.ignore_completion();
  const Register made = job.make(code);
  start_or_dispatch(code, made, Start(site, block_in(site)).make(code, made, operands[1]), false);
  return made;
}

/// The block runs at once, and its end resumes the caller. Its children may hold that up.
Register run_in_place(Site& site, Assembler& code, const JobPlan& plan, Register block, Register continuation,
                      bool may_time_out) {
  Job job(site, plan);
  const program::FieldRef caller = job.written().add_field("caller");
  Resumption after_children(site, Cancellation::Eventual);
  after_children.add_callbacks(
      [&](Assembler& later) { return later.send(later.load(after_children.continuation()), kAwaitedValue); });
  const program::FieldRef value = job.written().add_variable("value");
  const program::FieldRef is_waiting = job.written().add_variable("waitsForChildren", kBoolean);
  const auto wait_for_children = [&](Assembler& in, Register self, Register result) {
    in.store(self, value, result);
    in.store(self, is_waiting, in.number(1));
    return suspend(in, after_children.make(in, self));
  };
  job.written().add_method(kAwaitedValue, [&](Assembler& in) { in.give(in.load(value)); });
  job.written().add_method(kSucceed, [&](Assembler& in) {
    in.unless(in.load(is_waiting), [&] {
      in.maybe([&] {
        wait_for_children(in, in.self(), in.argument());
        in.give();
      });
    });
    in.when(in.send(in.self(), kMayBeActive), [&] {
      in.maybe([&] {
        in.send(in.load(caller), kSucceed, in.argument());
        in.give();
      });
    });
    in.send(in.self(), kFail);
  });
  job.written().add_method(kFail, [&](Assembler& in) {
    if (may_time_out) {
      in.when(in.send(in.load(caller), kMayResume), [&] {
        in.maybe([&] {
          in.send(in.load(caller), kSucceed, in.anything());
          in.give();
        });
      });
    }
    in.send(in.load(caller), kFail);
  });
  const Register made = job.make(code);
  code.store(made, caller, continuation);
  const Register result = invoke_function(site, code, block, {made}, made);
  code.when_same(result, code.text(kSuspended), [&] { code.give(result); });
  code.maybe([&] { code.give(wait_for_children(code, made, result)); });
  return result;
}

Register scoped(Site& site, Operands& operands, Assembler& code) {
  const bool may_time_out = operands.name() == "withTimeoutOrNull";
  const Register caller = operands.back();
  if (may_time_out) code.maybe([&] { code.give(code.anything()); });
  return run_in_place(site, code, child_of(caller, {}), operands[operands.size() - 2], caller, may_time_out);
}

/// The value with which a job has ended. Only a null is read from the job itself: another thread writes it, so a proof
/// that looked there would have to search for interference.
Register result_of(Assembler& code, Register job) {
  const Register result = code.anything();
  code.maybe([&] {
    code.when(code.send(job, kMayBeDone), [&] {
      const Register value = code.send(job, kAwaitedValue);
      code.unless(value, [&] { code.add(program::Move{result, value}); });
    });
  });
  return result;
}

/// Suspends until the job has a value, unless it has one already. For the same reason, the caller comes after the job's
/// work only if it `is_ordered`.
Register await_value(Site& site, Assembler& code, Register job, Register continuation, Cancellation cancellation,
                     bool is_ordered) {
  Resumption resumption(site, cancellation);
  const program::FieldRef awaited = resumption.task().add_field("awaited");
  resumption.add_callbacks([&](Assembler& later) {
    const Register held = later.load(awaited);
    if (is_ordered) later.unless(later.send(held, kMayBeDone), [&] { later.give(); });
    return result_of(later, held);
  });
  const Block give_result = [&] { code.give(result_of(code, job)); };
  code.maybe([&] { code.raise(); });
  code.maybe([&] { is_ordered ? code.when(code.send(job, kMayBeDone), give_result) : give_result(); });
  const Register task = resumption.make(code, continuation);
  code.store(task, awaited, job);
  return suspend(code, task);
}

/// The lambda sets a property or a captured variable, which its caller is then likely to read.
bool assigns_outer_state(const Operands& operands, std::size_t position) {
  const auto* made = operands.caller().definition<program::New>(operands.call().arguments[position]);
  const program::Class* lambda = made != nullptr ? operands.caller().hierarchy.program().find(made->type) : nullptr;
  if (lambda == nullptr) return false;
  const auto assigns = [&](const program::Instruction& instruction) {
    if (const auto* store = std::get_if<program::StoreField>(&instruction.operation))
      return store->field.owner != lambda->name;
    const auto* call = std::get_if<program::Invoke>(&instruction.operation);
    return call != nullptr && (call->method.name.view().starts_with("access$set") ||
                               (call->method.name.view().starts_with("set") &&
                                lambda->name.view().starts_with(call->method.owner.view())));
  };
  return std::ranges::any_of(lambda->methods, [&](const program::Method& method) {
    return method.decode && std::ranges::any_of(method.decode().code, assigns);
  });
}

Register with_context(Site& site, Operands& operands, Assembler& code) {
  const ContextElements context = operands.context(0);
  const Register caller = operands[2];
  const JobPlan plan = child_of(caller, context);
  if (plan.parent) code.unless(code.send(plan.parent, kMayBeActive), [&] { code.raise(); });
  if (context.dispatcher == Dispatcher::Inherited && !context.outer)
    return run_in_place(site, code, plan, operands[1], caller, false);
  Job job(site, plan);
  keep_result(job);
  const Register made = job.make(code);
  const Register task = Start(site, block_in(site)).make(code, made, operands[1]);
  const Block dispatch = [&] { code.send(made, kDispatch, task); };
  const bool may_be_main = context.dispatcher != Dispatcher::Background && context.dispatcher != Dispatcher::Unknown;
  may_be_main ? code.unless(code.send(caller, kStartIfOnMain, task), dispatch) : dispatch();
  // With a job of its own, the block's end can resume a cancelled caller, if both have one dispatcher.
  return await_value(site, code, made, caller, context.replaces_job ? Cancellation::Ignored : Cancellation::Eventual,
                     assigns_outer_state(operands, 1));
}

Register await(Site& site, Operands& operands, Assembler& code) {
  return await_value(site, code, operands[0], operands[1], Cancellation::Eventual, false);
}

Register repeat_on_lifecycle(Site& site, Operands& operands, Assembler& code) {
  Lifetime lifetime = while_at_least(operands.owner(0), operands.constant_name(1));
  const Register owner = lifetime.owner;
  Resumption repetition(site, Cancellation::Eventual);
  const program::FieldRef block_field = repetition.task().add_field("block");
  const program::FieldRef owner_field = repetition.task().add_field("owner");
  repetition.add_callbacks();
  repetition.task().add_method(kRestart, [&](Assembler& later) {
    if (lifetime) lifetime.owner = later.load(owner_field);
    const Register caller = later.load(repetition.continuation());
    // A started owner says more than the scopes around it, and each of those would add to the facts of a proof.
    const bool needs_parent = !lifetime || operands.constant_name(1) == "CREATED";
    Job job(site, {.outer = caller, .parent = needs_parent ? caller : Register(), .lifetime = lifetime});
    job.ignore_completion();
    const Register made = job.make(later);
    later.unless(later.send(made, kMayResume), [&] { later.give(); });
    run_to_completion(later, made, [&] { return invoke_function(site, later, later.load(block_field), {made}, made); });
  });
  const Register task = repetition.make(code, operands[3]);
  code.store(task, block_field, operands[2]);
  if (owner) code.store(task, owner_field, owner);
  code.maybe([&] { code.give(code.anything(kLibraryObject)); });
  code.maybe([&] { code.send(task, kRestart); });
  return suspend(code, task);
}

/// The slow path of `withStarted` and its like, which are inlined.
Register with_state(Site& site, Operands& operands, Assembler& code) {
  const Lifetime lifetime = while_at_least(operands.owner(0), operands.constant_name(1));
  ClassAssembler observer = site.add_task();
  const program::FieldRef block = observer.add_field("block");
  const program::FieldRef owner = observer.add_field("owner");
  observer.add_method(kStart, [&](Assembler& later) {
    if (lifetime) later.unless(lifetime.ask(later, later.load(owner)), [&] { later.give(); });
    const program::MethodRef invoke =
        method_named(later.program(), "kotlin.jvm.functions.Function0", "invoke", {}, kObject);
    const Register result =
        later.compute(program::Invoke{{}, program::Dispatch::Virtual, invoke, {later.load(block)}, true});
    later.hand_over(result, later.program().symbol(kObject));
  });
  const Register task = code.make(observer.name());
  code.store(task, block, operands[4]);
  if (lifetime) code.store(task, owner, lifetime.owner);
  code.call_static(kRuntime, "dispatchToMain", kVoid, {{kTask, task}});
  Resumption resumption(site, Cancellation::Eventual);
  resumption.add_callbacks();
  return suspend(code, resumption.make(code, operands[5]));
}

/// `lifecycle.currentState >= state`, the quick path of `withStarted`.
Register compare_states(Site&, Operands& operands, Assembler& code) {
  if (const Lifetime lifetime = while_at_least(operands.owner_of_state(0), operands.constant_name(1)))
    code.unless(lifetime.ask(code, lifetime.owner), [&] { code.give(code.number(-1)); });
  return code.compute(operands.forwarded());
}

// Cancellation.

Register is_active(Site&, Operands& operands, Assembler& code) {
  code.maybe([&] { code.give(code.number(0)); });
  return code.send(operands[0], kMayBeActive);
}

Register ensure_active(Site&, Operands& operands, Assembler& code) {
  code.maybe([&] { code.raise(); });
  code.unless(code.send(operands[0], kMayBeActive), [&] { code.raise(); });
  return {};
}

Register cancel(Site&, Operands& operands, Assembler& code) {
  code.send(operands[0], operands.name() == "cancelChildren" ? kCancelChildren : kCancel);
  code.call_static(kRuntime, "notifyCancelled", kVoid, {});
  return {};
}

Register cancel_and_join(Site& site, Operands& operands, Assembler& code) {
  cancel(site, operands, code);
  return call_library(site, code, {operands.forwarded(), 1}, Cancellation::Immediate);
}

Register job_of(Site&, Operands& operands, Assembler& code) { return code.send(operands[0], kGetJob); }

bool returns_nothing(const Operands& operands) { return operands.call().method.signature->result == kVoid; }
bool returns_context(const Operands& operands) {
  return operands.call().method.signature->result == kContext && operands.size() == 2;
}
bool is_of_job(const Operands& operands) {
  const Symbol type = operands.type(0);
  return type == kScope || type == kContext || type.view().ends_with("Job") || type.view().ends_with("Deferred");
}
bool is_own_cancellation(const Operands& operands) { return returns_nothing(operands) && is_of_job(operands); }
bool is_of_deferred(const Operands& operands) { return operands.type(0) == "kotlinx.coroutines.Deferred"; }
bool compares_states(const Operands& operands) {
  const auto* query = operands.caller().definition<program::Invoke>(operands.call().arguments.front());
  return query != nullptr && query->method.owner == "androidx.lifecycle.Lifecycle";
}

constexpr std::string_view kCoroutines = "kotlinx.coroutines.";
constexpr std::string_view kLifecycle = "androidx.lifecycle.";

constexpr std::array kBuilderLowerings{
    Lowering{kLifecycle, " getLifecycleScope getCoroutineScope ", 1, lifecycle_scope},
    Lowering{kLifecycle, " getViewModelScope ", 1, view_model_scope},
    Lowering{"kotlinx.coroutines.CoroutineScopeKt", " MainScope ", 0, main_scope},
    Lowering{"kotlinx.coroutines.CoroutineScopeKt", " CoroutineScope ", 1, custom_scope},
    Lowering{"kotlin", " plus ", 2, context_sum, returns_context},
    Lowering{kCoroutines, " Job SupervisorJob ", 1, plain_job},
    Lowering{"kotlinx.coroutines.BuildersKt", " launch async ", 4, launch},
    Lowering{kLifecycle, " launchWhenCreated launchWhenStarted launchWhenResumed ", 2, launch_when},
    Lowering{"kotlinx.coroutines.BuildersKt", " withContext ", 3, with_context},
    Lowering{kCoroutines, " coroutineScope supervisorScope withTimeout withTimeoutOrNull ", 2, scoped},
    Lowering{kCoroutines, " await ", 2, await, is_of_deferred},
    Lowering{kLifecycle, " repeatOnLifecycle ", 4, repeat_on_lifecycle},
    Lowering{kLifecycle, " suspendWithStateAtLeastUnchecked ", 6, with_state},
    Lowering{"", " compareTo ", 2, compare_states, compares_states},
    Lowering{kCoroutines, " isActive ", 1, is_active, is_of_job},
    Lowering{kCoroutines, " ensureActive ", 1, ensure_active, is_of_job},
    Lowering{kCoroutines, " cancel cancelChildren ", 1, cancel, is_own_cancellation},
    Lowering{kCoroutines, " cancelAndJoin ", 2, cancel_and_join},
    Lowering{"kotlinx.coroutines.JobKt", " getJob ", 1, job_of},
};

}  // namespace

std::span<const Lowering> builder_lowerings() { return kBuilderLowerings; }

CoroutineBody block_in(Site& site) {
  return
      [&site](Assembler& code, Register job, Register block) { return invoke_function(site, code, block, {job}, job); };
}

Register launch_in(Site& site, const Operands& operands, Assembler& code, Register scope, Register captured,
                   const CoroutineBody& body) {
  Job job(site, child_of(scope, {}));
  job.ignore_completion();
  const Register made = job.make(code);
  start_or_dispatch(code, made, Start(site, body).make(code, made, captured), operands.caller().is_plain_main_code);
  return made;
}

}  // namespace hindsight::model::coroutines
