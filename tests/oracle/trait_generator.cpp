#include <algorithm>
#include <utility>

#include "oracle/generator.h"

namespace hindsight::oracle {
namespace {

class TraitWriter {
 public:
  TraitWriter(Random& random, const std::vector<Method>& callbacks, const std::vector<Method>& callins)
      : random_(random), callbacks_(callbacks), callins_(callins) {}

  std::vector<Trait> write(const Features& features) && {
    if (features.has(Feature::Nesting)) write_nesting();
    if (features.has(Feature::Threads)) write_threads();
    if (features.has(Feature::Collections)) write_nulls();
    if (features.has(Feature::MadeObjects) && std::ranges::count(callins_, Method::Obtain) > 0) {
      // The call runs the factory, by default or by a rule.
      const Trait by_rule{.kind = random_.among({Kind::MayRun, Kind::MustRun}),
                          .method = Method::Obtain,
                          .callback = Method::Create,
                          .link = {{kArgument, kReceiver}}};
      traits_.push_back(random_.percent(50) ? by_rule : Trait{Kind::IsDeferred, Method::OnStart, Scope::Type});
    }
    return std::move(traits_);
  }

 private:
  using Kind = Trait::Kind;
  using Scope = Trait::Scope;
  using Thread = Trait::Thread;

  Scope scope() { return random_.among({Scope::Method, Scope::Method, Scope::Method, Scope::Type, Scope::Package}); }

  void write_nesting() {
    if (random_.percent(60)) traits_.push_back({Kind::IsDeferred, Method::OnStart, Scope::Type});
    if (random_.percent(25)) traits_.push_back({Kind::IsDeferred, random_.among(callbacks_), scope()});
    const int deferring = random_.among({20, 70, 100});
    for (const Method callin : callins_) {
      if (random_.percent(deferring)) traits_.push_back({Kind::Defers, callin, scope()});
    }
    for (int i = random_.between(traits_.empty() ? 1 : 0, 2); i > 0; --i) write_run();
  }

  void write_run() {
    Trait trait{.kind = Kind::MayRun, .method = random_.among(callins_), .callback = random_.among(callbacks_)};
    const Slots<Type> given = slot_types(Event::Callin, trait.method);
    const Slots<Type> taken = slot_types(Event::Entry, trait.callback);
    std::vector<Trait::Link> links;
    for (const std::size_t from : {kReceiver, kArgument}) {
      for (const std::size_t to : {kReceiver, kArgument}) {
        if (is_reference(given.at(from)) && (is_a(given.at(from), taken.at(to)) || is_a(taken.at(to), given.at(from))))
          links.push_back({from, to});
      }
    }
    if (!links.empty() && random_.percent(75)) {
      trait.link = random_.among(links);
      if (trait.link->in_callback == kReceiver && random_.percent(50)) trait.kind = Kind::MustRun;
    } else {
      trait.scope = scope();
    }
    traits_.push_back(trait);
  }

  void runs_on(Method callback, Scope scope, Thread thread) {
    traits_.push_back({.kind = Kind::RunsOn, .method = callback, .scope = scope, .thread = thread});
  }

  void write_threads() {
    runs_on(Method::OnStart, random_.among({Scope::Type, Scope::Package}), Thread::Main);
    if (random_.percent(15)) runs_on(random_.among(callbacks_), Scope::Method, Thread::Any);
    if (random_.percent(50)) runs_on(Method::Run, Scope::Method, Thread::Any);
    for (const Method callback : {Method::OnClick, Method::OnEvent}) {
      if (random_.percent(45)) {
        runs_on(callback, scope(), random_.among({Thread::Main, Thread::Main, Thread::Any, Thread::Caller}));
      } else if (random_.percent(65)) {
        write_binds(info(callback).owner);
      }
    }
  }

  void write_binds(Type listener) {
    const auto binds = [&](Method call, Thread thread) {
      traits_.push_back({.kind = Kind::Binds, .method = call, .thread = thread});
    };
    const auto thread = [&] { return random_.among({Thread::Main, Thread::Main, Thread::Caller, Thread::Any}); };
    if (listener == Type::Listener) {
      binds(Method::Subscribe, thread());
      if (random_.percent(70)) binds(Method::Unsubscribe, Thread::Main);
    } else if (random_.percent(50)) {
      binds(Method::SetClicker, thread());
    } else {
      binds(Method::SetClicker, Thread::Receiver);
      if (random_.percent(80)) binds(Method::FindView, thread());
    }
  }

  void write_nulls() {
    const auto counts = [&](Method method, Method source, int percent) {
      if (!random_.percent(percent)) return;
      traits_.push_back({.kind = Kind::Counts, .method = method});
      if (random_.percent(80)) traits_.back().source = source;
    };
    counts(Method::Get, Method::Add, 90);
    counts(Method::Poll, Method::Publish, 50);
    counts(Method::OnEvent, Method::Publish, 50);
  }

  Random& random_;
  const std::vector<Method>& callbacks_;
  const std::vector<Method>& callins_;
  std::vector<Trait> traits_;
};

}  // namespace

std::vector<Trait> generate_traits(Random& random, const Features& features, const std::vector<Method>& callbacks,
                                   const std::vector<Method>& callins) {
  return TraitWriter(random, callbacks, callins).write(features);
}

std::vector<Rule> thread_rules() {
  using Kind = Formula::Kind;
  const auto on_thread = [](Event event, Method method) {
    return Pattern{event, method, {{{}, {Slot::Kind::Variable, 0}, {}}}};
  };
  const Pattern start = on_thread(Event::Callin, Method::Start);
  const Pattern run = on_thread(Event::Entry, Method::Run);
  const Formula started_once{Kind::And, {{.kind = Kind::Once, .seen = start}, {.kind = Kind::Never, .unseen = run}}};
  const Formula not_running{
      Kind::Or,
      {{.kind = Kind::Never, .unseen = start}, {.kind = Kind::Once, .seen = on_thread(Event::Exit, Method::Run)}}};
  return {{{Type::Thread}, 1, run, false, started_once},
          {{Type::Thread}, 1, on_thread(Event::Callin, Method::Join), false, not_running, true}};
}

}  // namespace hindsight::oracle
