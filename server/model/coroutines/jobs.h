#pragma once

// One kind of object stands for a job, for the scope and the context that hold it, and for its coroutine.

#include "model/coroutines/site.h"

namespace hindsight::model::coroutines {

enum class Dispatcher {
  Inherited,
  Main,
  Immediate,
  Background,
  Unknown,  ///< On any thread, and perhaps inside the call.
};

/// A `LifecycleOwner`. Where the code shows which kind it is, the rules have fewer cases to consider.
struct Owner {
  Register holder;
  /// `Screen`, or `View` if the register holds the fragment whose view is meant. It is added to the name of a query.
  std::string_view kind;
};

/// A question to the rules about an owner, such as `isStarted`. While the answer is no, the job is not active.
struct Lifetime {
  std::string_view query;
  Register owner;
  /// A view model is no `LifecycleOwner`.
  std::string_view owner_type = "androidx.lifecycle.LifecycleOwner";

  std::string_view kind;

  std::string name() const { return std::string(query) + std::string(kind); }
  explicit operator bool() const { return owner && !query.empty(); }
  /// The same question about an owner that another register holds.
  Register ask(Assembler& code, Register held) const {
    return code.call_static(kRuntime, name(), kBoolean, {{owner_type, held}});
  }
};

/// While the owner is at least in the `Lifecycle.State` of this name.
Lifetime while_at_least(Owner owner, std::string_view state);

/// The query that holds from the making of a scope until its owner is next destroyed.
inline constexpr std::string_view kIsUndestroyed = "isUndestroyed";

/// Its registers are those of the code that makes the job.
struct JobPlan {
  enum class Role {
    Coroutine,
    Scope,    ///< Also a `Job()`.
    Context,  ///< A sum of elements, which has no job but its parent.
  };

  Role role = Role::Coroutine;
  Dispatcher dispatcher = Dispatcher::Inherited;
  /// What it inherits the dispatcher from.
  Register outer;
  Register parent;
  /// It holds its parent as its own job, so to cancel one is to cancel the other.
  bool shares_job = false;
  Lifetime lifetime;
  /// Outside its lifetime it is not cancelled, but waits.
  bool pauses = false;
};

class Job {
 public:
  Job(Site& site, JobPlan plan);

  ClassAssembler& written() { return class_; }
  Register make(Assembler& code) const;
  /// Makes it the continuation of a block whose end nothing waits for.
  void ignore_completion();

 private:
  void add_queries();
  void add_dispatching();
  void add_cancellation(Site& site);
  Register new_generation(Assembler& code, Register job) const;

  JobPlan plan_;
  bool cancels_children_;
  ClassAssembler class_;
  program::FieldRef outer_ = class_.add_field("outer");
  program::FieldRef parent_ = class_.add_field("parent");
  program::FieldRef owner_ = class_.add_field("owner");
  program::FieldRef observer_ = class_.add_field("observer");
  program::FieldRef cancelled_ = class_.add_variable("isCancelled", kBoolean);
  /// The parent of the children that were started since the last `cancelChildren`.
  program::FieldRef generation_ = class_.add_variable("generation");
  program::FieldRef generation_parent_;
};

/// Makes a class of the app that implements `CoroutineScope` answer for its context.
void delegate_to_context(ClassAssembler& scope);

}  // namespace hindsight::model::coroutines
