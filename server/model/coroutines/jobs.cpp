#include "model/coroutines/jobs.h"

namespace hindsight::model::coroutines {
namespace {

constexpr std::string_view kGetContext = "getCoroutineContext";

}  // namespace

Lifetime while_at_least(Owner owner, std::string_view state) {
  Lifetime lifetime{.owner = owner.holder, .kind = owner.kind};
  if (state == "RESUMED") lifetime.query = "isResumed";
  if (state == "STARTED") lifetime.query = "isStarted";
  if (state == "CREATED") lifetime.query = "isCreated";
  return lifetime;
}

Job::Job(Site& site, JobPlan plan)
    : plan_(plan), cancels_children_(site.facts().cancels_children), class_(site.add_class()) {
  if (plan_.dispatcher == Dispatcher::Inherited && !plan_.outer) plan_.dispatcher = Dispatcher::Unknown;
  for (const std::string_view type : {"kotlinx.coroutines.Job", "kotlinx.coroutines.CompletableJob",
                                      "kotlinx.coroutines.Deferred", "kotlin.coroutines.CoroutineContext$Element"}) {
    class_.implement(type);
  }
  class_.implement(kContext);
  class_.implement(kScope);
  if (plan_.role == JobPlan::Role::Coroutine) {
    class_.implement(kContinuation);
    class_.implement(kCompletion);
  }
  const auto give_self = [](Assembler& code) { code.give(code.self()); };
  class_.add_method(kGetJob, give_self);
  class_.add_method(kGetContext, {}, kContext, give_self);
  add_queries();
  add_dispatching();
  add_cancellation(site);
}

void Job::add_queries() {
  const auto require = [](Assembler& code, Register answer) {
    code.unless(answer, [&] { code.give(code.number(0)); });
  };
  const auto require_lifetime = [&](Assembler& code) {
    if (!plan_.lifetime) return;
    const Register owner = code.load(owner_);
    if (plan_.lifetime.query != kIsUndestroyed) return require(code, plan_.lifetime.ask(code, owner));
    require(code, code.call_static(kRuntime, plan_.lifetime.name(), kBoolean,
                                   {{plan_.lifetime.owner_type, owner}, {kObject, code.load(observer_)}}));
  };
  const bool follows_parent = plan_.parent && plan_.dispatcher == Dispatcher::Inherited && plan_.parent == plan_.outer;
  for (const bool to_resume : {false, true}) {
    class_.add_method(to_resume ? kMayResume : kMayBeActive, [&](Assembler& code) {
      code.when(code.load(cancelled_), [&] { code.give(code.number(0)); });
      if (to_resume || !plan_.pauses) require_lifetime(code);
      if (plan_.parent)
        require(code, code.send(code.load(parent_), to_resume && follows_parent ? kMayResume : kMayBeActive));
      code.give(code.number(1));
    });
  }
  class_.add_method(kMayBeWaiting, [&](Assembler& code) {
    if (plan_.dispatcher == Dispatcher::Immediate) require_lifetime(code);
    code.give(follows_parent && !plan_.pauses ? code.send(code.load(parent_), kMayBeWaiting) : code.number(1));
  });
}

void Job::add_dispatching() {
  const Dispatcher dispatcher = plan_.dispatcher;
  if (dispatcher == Dispatcher::Inherited) {
    for (const Selector& selector : {kDispatch, kStartIfImmediate, kStartIfOnMain}) {
      class_.add_method(selector,
                        [&](Assembler& code) { code.give(code.send(code.load(outer_), selector, code.argument())); });
    }
    return;
  }
  const bool is_main = dispatcher == Dispatcher::Main || dispatcher == Dispatcher::Immediate;
  class_.add_method(kDispatch, [&](Assembler& code) {
    code.call_static(kRuntime, is_main ? "dispatchToMain" : "dispatchToAnyThread", kVoid, {{kTask, code.argument()}});
  });
  const auto start = [](Assembler& code) {
    code.send(code.argument(), kStart);
    code.give(code.number(1));
  };
  class_.add_method(kStartIfImmediate, [&](Assembler& code) {
    if (dispatcher == Dispatcher::Immediate) start(code);
    if (dispatcher == Dispatcher::Unknown) code.maybe([&] { start(code); });
  });
  class_.add_method(kStartIfOnMain, [&](Assembler& code) {
    if (is_main) code.maybe([&] { start(code); });
  });
}

void Job::add_cancellation(Site& site) {
  const bool forwards = plan_.shares_job && plan_.parent;
  class_.add_method(kCancel, [&](Assembler& code) {
    if (plan_.role != JobPlan::Role::Context) code.store(code.self(), cancelled_, code.number(1));
    if (forwards) code.send(code.load(parent_), kCancel);
  });
  if (!cancels_children_) return;
  if (plan_.role == JobPlan::Role::Scope && !forwards && !plan_.lifetime) {
    Job generation(site, {.outer = Register(0), .parent = Register(0)});
    generation_parent_ = generation.parent_;
  }
  class_.add_method(kParentOfNewChild, [&](Assembler& code) {
    if (forwards) return code.give(code.send(code.load(parent_), kParentOfNewChild));
    code.give(generation_parent_.owner ? code.load(generation_) : code.self());
  });
  class_.add_method(kCancelChildren, [&](Assembler& code) {
    if (forwards) code.send(code.load(parent_), kCancelChildren);
    if (!generation_parent_.owner) return;
    code.send(code.load(generation_), kCancel);
    code.store(code.self(), generation_, new_generation(code, code.self()));
  });
}

Register Job::new_generation(Assembler& code, Register job) const {
  const Register generation = code.make(generation_parent_.owner);
  code.store(generation, generation_parent_, job);
  return generation;
}

Register Job::make(Assembler& code) const {
  const Register job = code.make(class_.name());
  if (plan_.dispatcher == Dispatcher::Inherited) code.store(job, outer_, plan_.outer);
  if (plan_.parent) {
    const bool is_child = cancels_children_ && !plan_.shares_job;
    code.store(job, parent_, is_child ? code.send(plan_.parent, kParentOfNewChild) : plan_.parent);
  }
  if (plan_.lifetime) code.store(job, owner_, plan_.lifetime.owner);
  if (plan_.lifetime && plan_.lifetime.query == kIsUndestroyed) {
    const Register observer = code.make(code.program().symbol(kObject));
    code.store(job, observer_, observer);
    code.call_static(kRuntime, "observe", kVoid,
                     {{plan_.lifetime.owner_type, plan_.lifetime.owner}, {kObject, observer}});
  }
  if (generation_parent_.owner) code.store(job, generation_, new_generation(code, job));
  return job;
}

void Job::ignore_completion() {
  class_.add_method(kSucceed, [](Assembler&) {});
  class_.add_method(kFail, [](Assembler&) {});
}

void delegate_to_context(ClassAssembler& scope) {
  const auto context = [](Assembler& code) {
    const program::MethodRef getter = method_named(code.program(), kScope, kGetContext, {}, kContext);
    return code.compute(program::Invoke{{}, program::Dispatch::Virtual, getter, {code.self()}, true});
  };
  delegate_job(scope, context);
  for (const Selector& selector : {kCancel, kCancelChildren, kParentOfNewChild})
    scope.add_method(selector, [&](Assembler& code) { code.give(code.send(context(code), selector)); });
}

}  // namespace hindsight::model::coroutines
