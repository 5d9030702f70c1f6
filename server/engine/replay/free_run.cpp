#include "engine/replay/free_run.h"

#include <algorithm>
#include <utility>

#include "model/coroutines/wording.h"
#include "support/hash.h"

namespace hindsight::engine {
namespace {

constexpr std::size_t kMaxFreeSteps = 100'000;
constexpr int kMaxFreeDepth = 100;
constexpr int kVisitsBeforeGivingIn = 8;

}  // namespace

bool is_jump(const program::Operation& operation) {
  return std::holds_alternative<program::Branch>(operation) || std::holds_alternative<program::Switch>(operation) ||
         std::holds_alternative<program::Goto>(operation);
}

bool FreeRunner::steer(const Frame& frame, Pc pc, Pc next) {
  World& world = machine_.world;
  const program::Operation& operation = model_.operation({frame.method, pc});
  model::for_each_use(operation, [&](Register holder) {
    const model::Procedure& procedure = model_.procedures[frame.method];
    const bool is_passed_by_framework = procedure.entry && std::ranges::count(procedure.body().parameters, holder) > 0;
    if (!is_passed_by_framework && !model::is_part_of_coroutine(*procedure.owner) &&
        world.resolve(frame.get(holder)).kind == Value::Kind::Undecided)
      machine_.last_guess = {frame.method, pc};
  });
  if (const auto* branch = std::get_if<program::Branch>(&operation)) {
    return branch->target == pc + 1 ||
           world.assume(next == branch->target ? branch->comparison : negated(branch->comparison),
                        frame.get(branch->left), frame.get(branch->right));
  }
  const auto* choice = std::get_if<program::Switch>(&operation);
  if (choice == nullptr) return true;
  const auto assume = [&](Comparison comparison, const program::Switch::Case& one) {
    return world.assume(comparison, frame.get(choice->on), Value::integer(one.value));
  };
  return std::ranges::any_of(choice->cases,
                             [&](const auto& one) { return one.target == next && assume(Comparison::Equal, one); }) ||
         (next == pc + 1 &&
          std::ranges::all_of(choice->cases, [&](const auto& one) { return assume(Comparison::NotEqual, one); }));
}

Pc FreeRunner::follow(Frame& frame, Pc pc) {
  const model::Procedure& procedure = model_.procedures[frame.method];
  std::vector<Pc> options;
  model::for_each_successor(procedure.body(), pc, [&](Pc next) { options.push_back(next); });
  if (options.size() == 1) return options.front();
  const auto [distances, is_new] = distances_.try_emplace(frame.method);
  if (is_new) distances->second = model::distances_to_return(procedure.body(), procedure.predecessors);
  std::ranges::stable_sort(options, {}, [&, &known = distances->second](Pc next) { return known[next]; });
  const bool roams =
      strategy_.variant == 1 || (strategy_.variant > 1 && mix(mix(strategy_.variant, frame.method.index), pc) % 2 == 0);
  const Point point{frame.method, pc};
  const int visits = ++frame.visits[pc];
  if (roams && roamed_.insert(point).second) {
    std::reverse(options.begin(), std::ranges::find(options, model::kNoWay,
                                                    [&, &known = distances->second](Pc next) { return known[next]; }));
  }
  // What is avoided may be the only way out of a loop.
  if (visits % kVisitsBeforeGivingIn != 0) {
    std::ranges::stable_sort(options, {}, [&](Pc next) {
      return std::pair(strategy_.avoided.contains({point, next}), strategy_.suspected.contains({point, next}));
    });
  }
  bool open = false;
  std::uint32_t cause = 0;
  model::for_each_use(procedure.code[pc], [&](Register holder) {
    open = open || machine_.world.resolve(frame.get(holder)).kind == Value::Kind::Undecided;
    cause = std::max(cause, frame.get(holder).cause);
  });
  const auto taken = std::ranges::find_if(options, [&](Pc next) { return steer(frame, pc, next); });
  if (taken != options.end() && open) choices_.emplace_back(point, *taken);
  if (taken != options.end() && (open || cause > 0)) frame.cause = open ? choices_.size() : cause;
  if (taken != options.end()) return *taken;
  machine_.world.give_up_exactness();
  return options.front();
}

bool FreeRunner::is_doubtful(const Frame& frame, Pc pc) const {
  bool doubtful = false;
  model::for_each_use(model_.operation({frame.method, pc}),
                      [&](Register holder) { doubtful = doubtful || machine_.world.is_doubtful(frame.get(holder)); });
  return doubtful;
}

Ending FreeRunner::call(Frame& frame, Pc pc, const PathStep* step) {
  const Point point{frame.method, pc};
  const model::Call& site = model_.calls[model_.link<CallId>(point)];
  const program::Invoke& op = model_.invoke(site);
  if (site.form.has_receiver && !machine_.dereference(frame.get(op.arguments.front()))) {
    return {Ending::Kind::Threw, machine_.world.foreign(model_.exceptions.null_pointer), {point}};
  }
  Ending ending;
  if (const MethodId callee = machine_.target_of(site, frame); !callee) {
    ending.value = machine_.call_framework(site, frame, step);
  } else if (model_.procedures[callee].role != model::Procedure::Role::Initialisation || !intercept_(callee)) {
    Frame inner = machine_.make_frame(callee, machine_.arguments_of(site, frame));
    machine_.calls.push_back(point);
    ending = run(inner, 0);
    machine_.calls.pop_back();
    if (ending.kind != Ending::Kind::Returned) ending.culprit.calls.push_back(point);
  }
  if (op.to && ending.kind == Ending::Kind::Returned) frame.registers[op.to.index] = ending.value;
  return ending;
}

Ending FreeRunner::run(Frame& frame, Pc from, Pc until) {
  Ending ending{Ending::Kind::Arrived};
  std::optional<Conflict> last_turn;
  std::optional<Conflict> caught;
  ++depth_;
  for (Pc pc = from; pc != until && ending.kind == Ending::Kind::Arrived;) {
    const Pc at = pc;
    ending = is_worn_out() ? Ending{Ending::Kind::Stuck, {}, {{frame.method, pc}, true}} : step(frame, pc, last_turn);
    if (ending.kind != Ending::Kind::Threw) continue;
    // A handler that throws has only passed the crash on.
    if (caught && std::holds_alternative<program::Throw>(model_.operation({frame.method, at})))
      ending.culprit = *caught;
    if (!ending.culprit.in_free_code) blame_choice(ending.culprit, frame.cause);
    pc = handler_for(frame, at, ending.value);
    if (pc == model::kNoWay) break;
    frame.thrown = ending.value;
    caught = ending.culprit;
    ending = {Ending::Kind::Arrived};
  }
  --depth_;
  if (ending.kind == Ending::Kind::Stuck && !ending.culprit.in_free_code) blame_choice(ending.culprit, frame.cause);
  return ending;
}

/// Dependency-directed backtracking: the crash's own cause comes first, and then the latest choice that is untried.
void FreeRunner::blame_choice(Conflict& crash, std::uint32_t cause) const {
  crash.in_free_code = true;
  crash.is_caused = cause > 0 && !strategy_.avoided.contains(choices_[cause - 1]);
  const auto is_untried = [&](const Way& way) {
    const auto sibling = strategy_.avoided.lower_bound({way.first, 0});
    return !strategy_.suspected.contains(way) && (sibling == strategy_.avoided.end() || sibling->first != way.first);
  };
  const auto latest = std::ranges::find_if(choices_.rbegin(), choices_.rend(), is_untried);
  if (crash.is_caused || latest != choices_.rend()) crash.choice = crash.is_caused ? choices_[cause - 1] : *latest;
}

bool FreeRunner::is_worn_out() {
  if (++steps_ % 64 == 0 && deadline_.passed()) steps_ += kMaxFreeSteps;
  return steps_ > kMaxFreeSteps || depth_ > kMaxFreeDepth || machine_.events.size() > strategy_.most_events;
}

/// `Arrived` means that the run goes on at `pc`.
Ending FreeRunner::step(Frame& frame, Pc& pc, std::optional<Conflict>& last_turn) {
  const Point point{frame.method, pc};
  const program::Operation& operation = model_.operation(point);
  if (const Register holder = model::dereferenced_by(operation);
      holder && frame.get(holder).is_null() && frame.get(holder).cause > 0)
    frame.cause = frame.get(holder).cause;
  if (const auto* exit = std::get_if<program::Return>(&operation)) {
    Value result = frame.get(exit->value);
    result.cause = std::max(result.cause, frame.cause);
    return {Ending::Kind::Returned, result};
  }
  if (is_jump(operation)) {
    pc = follow(frame, pc);
    if (!std::holds_alternative<program::Goto>(operation)) last_turn = {point, is_doubtful(frame, point.pc)};
  } else if (std::holds_alternative<program::Invoke>(operation)) {
    if (Ending ending = call(frame, pc++, nullptr); ending.kind != Ending::Kind::Returned) return ending;
  } else if (const TypeId fault = machine_.execute(frame, pc++, nullptr)) {
    return {Ending::Kind::Threw, machine_.world.foreign(fault), {point, is_doubtful(frame, point.pc)}};
  } else if (const auto* thrown = std::get_if<program::Throw>(&operation)) {
    return {Ending::Kind::Threw, machine_.world.resolve(frame.get(thrown->exception)),
            last_turn.value_or(Conflict{point})};
  }
  return {Ending::Kind::Arrived};
}

Pc FreeRunner::handler_for(const Frame& frame, Pc pc, const Value& exception) const {
  const model::Procedure& procedure = model_.procedures[frame.method];
  Pc found = model::kNoWay;
  model::for_each_handler(procedure.body(), pc, [&](const program::Handler& handler) {
    const TypeId caught = procedure.caught[&handler - procedure.body().handlers.data()];
    if (found == model::kNoWay && (!handler.type || machine_.world.is_instance(exception, caught)))
      found = handler.target;
  });
  return found;
}

}  // namespace hindsight::engine
