#include "engine/replay/guided_run.h"

#include <algorithm>

namespace hindsight::engine {

Ending GuidedRunner::run(Frame& frame) {
  const std::optional<std::size_t> end = free_.strategy().loose ? rejoining_step(model::kNoWay, false) : std::nullopt;
  if (end) {
    machine_.depended_on = path_[next].before != nullptr ? &path_[next].before->cube : machine_.depended_on;
    next = *end;
    return run_out(frame);
  }
  for (;;) {
    while (starts_entry(path_[next])) run_entry_();
    const PathStep& step = path_[next++];
    machine_.recognise(step, frame);
    machine_.depended_on = step.before != nullptr ? &step.before->cube : nullptr;
    std::optional<Ending> ending;
    if (step.suspends) {
      complete(frame, step);
      return {Ending::Kind::Suspended};
    }
    switch (step.move) {
      case Move::Fail: failure = fail(semantics_.system, goal_, machine_, frame); return {Ending::Kind::Arrived};
      case Move::RunOut: return run_out(frame);
      case Move::Call: ending = call(frame, step); break;
      case Move::CallOut: ending = step.is_remote ? call_remote_code(frame, step) : call_out(frame, step); break;
      case Move::Raise: ending = {Ending::Kind::Threw, raise(frame, step)}; break;
      default:
        ending = complete(frame, step);
        if (ending) return *ending;
        continue;
    }
    if (ending->is_open()) return *ending;
    if (ending->kind != Ending::Kind::Threw) continue;
    const PathStep& landing = path_[next - 1];
    if (free_.handler_for(frame, landing.point.pc, ending->value) != landing.next) machine_.note({landing.point});
    if (landing.next == model::kNoWay) return *ending;
    frame.thrown = ending->value;
  }
}

Ending GuidedRunner::run_out(Frame& frame) {
  const Ending ending = free_.run(frame, 0);
  if (ending.kind != Ending::Kind::Returned) machine_.note(ending.culprit);
  return {Ending::Kind::Returned, ending.kind == Ending::Kind::Returned ? ending.value : Value()};
}

/// Gives the instruction's register a value with which the run can go on.
void GuidedRunner::force(Frame& frame, const Conflict& conflict, Point point) {
  machine_.note(conflict);
  if (const Register to = model::written_by(model_.operation(point)))
    frame.registers[to.index] = machine_.world.opaque();
}

/// Empty unless the method returns.
std::optional<Ending> GuidedRunner::complete(Frame& frame, const PathStep& step) {
  const Pc pc = step.point.pc;
  const program::Operation& operation = model_.operation(step.point);
  if (const auto* exit = std::get_if<program::Return>(&operation))
    return Ending{Ending::Kind::Returned, frame.get(exit->value)};
  if (is_jump(operation)) return free_.steer(frame, pc, step.next) ? std::nullopt : take_detour(frame, step);
  if (std::holds_alternative<program::Invoke>(operation)) {
    if (model_.calls[model_.link<CallId>(step.point)].is_polymorphic()) deviations.push_back(step.point);
    if (const Ending ending = free_.call(frame, pc, &step); ending.kind != Ending::Kind::Returned)
      force(frame, ending.culprit, step.point);
  } else if (machine_.execute(frame, pc, &step)) {
    force(frame, {step.point, free_.is_doubtful(frame, pc)}, step.point);
  }
  return std::nullopt;
}

/// The code will not jump as the path does. That is no conflict if the two meet again before anything that matters.
std::optional<Ending> GuidedRunner::take_detour(Frame& frame, const PathStep& step) {
  const model::Procedure& procedure = model_.procedures[frame.method];
  const auto [dominators, is_new] = post_dominators_.try_emplace(frame.method);
  if (is_new) dominators->second = model::post_dominators(procedure.body(), procedure.predecessors);
  const Pc meeting = dominators->second[step.point.pc];
  const Conflict conflict{step.point, free_.is_doubtful(frame, step.point.pc)};
  const bool loose = free_.strategy().loose;
  const std::optional<std::size_t> rejoin =
      !loose && (step.essential || conflict.doubtful) ? std::nullopt : rejoining_step(meeting, loose);
  if (!rejoin) {
    machine_.note(conflict);
    return std::nullopt;
  }
  deviations.push_back(step.point);
  Frame detour = frame;
  const Ending ending = free_.run(detour, free_.follow(detour, step.point.pc), meeting);
  if (ending.kind != (meeting == model::kNoWay ? Ending::Kind::Returned : Ending::Kind::Arrived)) {
    machine_.note(conflict);
    return std::nullopt;
  }
  frame = std::move(detour);
  next = *rejoin;
  return meeting == model::kNoWay ? std::optional(ending) : std::nullopt;
}

/// The step at which the path gets to `target` in this method, or the one after its return, if nothing before matters.
std::optional<std::size_t> GuidedRunner::rejoining_step(Pc target, bool at_any_price) const {
  int depth = 0;
  for (std::size_t index = next;; ++index) {
    const PathStep& step = path_[index];
    if (depth == 0 && step.point.pc == target && !starts_entry(step)) return index;
    // What the path has other callbacks do is never optional.
    if ((step.essential && !at_any_price) || step.move == Move::Fail || step.suspends || starts_entry(step))
      return std::nullopt;
    depth += step.move == Move::Call ? 1 : step.move == Move::Resume ? -1 : 0;
    if (depth > 0 || step.next != model::kNoWay) continue;
    return step.move == Move::Complete && target == model::kNoWay ? std::optional(index + 1) : std::nullopt;
  }
}

Ending GuidedRunner::call(Frame& frame, const PathStep& step) {
  const model::Call& site = model_.calls[model_.link<CallId>(step.point)];
  std::vector<Value> arguments = machine_.arguments_of(site, frame);
  if (site.form.has_receiver && !machine_.dereference(arguments.front())) {
    machine_.note({step.point});
    arguments.front() = machine_.world.opaque();
  } else if (machine_.target_of(site, frame) != step.callee) {
    if (const std::optional<std::size_t> end =
            free_.strategy().loose ? rejoining_step(model::kNoWay, true) : std::nullopt) {
      next = *end + 1;
      const Ending ending = free_.call(frame, step.point.pc, nullptr);
      if (ending.kind != Ending::Kind::Returned) force(frame, ending.culprit, step.point);
      return {};
    }
    const bool is_foreign = !machine_.world.object(*machine_.dereference(arguments.front())).site;
    machine_.note({step.point, is_foreign});
  }
  Frame inner = machine_.make_frame(step.callee, arguments);
  const Ending ending = run(inner);
  if (ending.is_open()) return ending;
  ++next;
  if (const Register to = model_.invoke(site).to; to && ending.kind == Ending::Kind::Returned)
    frame.registers[to.index] = ending.value;
  return ending;
}

Ending GuidedRunner::call_out(Frame& frame, const PathStep& step) {
  const auto id = model_.link<CallId>(step.point);
  const model::Call& site = model_.calls[id];
  const program::Invoke& op = model_.invoke(site);
  if ((site.form.has_receiver && !machine_.dereference(frame.get(op.arguments.front()))) ||
      machine_.target_of(site, frame))
    machine_.note({step.point});
  const Value promised = machine_.call_out(site, frame, step);
  const auto is_on_path = [&](const model::Nest& nest) {
    for (std::size_t index = next; index < path_.size() && starts_entry(path_[index]); index += path_[index].length) {
      if (nest.required && path_[index].entry == nest.entry) return true;
    }
    return false;
  };
  if (semantics_.system.nesting().nests_of(id, is_on_path).empty()) machine_.run_required(site, frame);

  Ending latest;
  while (starts_entry(path_[next])) {
    const bool is_nested = path_[next].start == Start::Nested;
    enclosing = id;
    operands = machine_.callin_event(site, frame, promised).slots;
    const Ending ending = run_entry_();
    if (is_nested) latest = ending;
    if (latest.is_open()) return latest;
  }
  const PathStep& end = path_[next++];
  if (end.move == Move::Raise) {
    if (latest.kind == Ending::Kind::Threw) return latest;
    const std::optional<Value> thrown =
        machine_.dereference(machine_.supply(&end, 0, {.foreign = end.exception}, end.point));
    if (!thrown || !rules_allow_throw(site, frame, *thrown)) machine_.note({end.point});
    return {Ending::Kind::Threw, thrown.value_or(machine_.world.foreign(end.exception))};
  }
  const Value result = machine_.return_from(site, end, promised);
  if (op.to) frame.registers[op.to.index] = result;
  return {};
}

/// The path does not say where in the callee its entries start, so they come first.
Ending GuidedRunner::call_remote_code(Frame& frame, const PathStep& step) {
  while (starts_entry(path_[next])) {
    enclosing = model_.link<CallId>(step.point);
    if (const Ending ending = run_entry_(); ending.is_open()) return ending;
  }
  const PathStep& end = path_[next++];
  if (end.move == Move::Raise) return {Ending::Kind::Threw, machine_.world.foreign(end.exception)};
  if (const Ending ending = free_.call(frame, step.point.pc, nullptr); ending.kind != Ending::Kind::Returned)
    force(frame, ending.culprit, step.point);
  return {};
}

Value GuidedRunner::raise(Frame& frame, const PathStep& step) {
  World& world = machine_.world;
  const program::Operation& operation = model_.operation(step.point);
  const Register holder = model::dereferenced_by(operation);
  Conflict conflict{step.point, free_.is_doubtful(frame, step.point.pc)};
  if (step.by_itself) {
    const bool on_null = step.exception == model_.exceptions.null_pointer;
    Frame scratch = frame;
    if (on_null ? world.assume(Comparison::Equal, frame.get(holder), Value())
                : machine_.execute(scratch, step.point.pc, nullptr) == step.exception) {
      return world.foreign(step.exception);
    }
    conflict.doubtful = conflict.doubtful || !on_null;
  } else if (const std::optional<Value> object = holder ? machine_.dereference(frame.get(holder)) : Value()) {
    if (std::holds_alternative<program::Throw>(operation)) return *object;
    const model::Call& site = model_.calls[model_.link<CallId>(step.point)];
    if (!machine_.target_of(site, frame)) {
      machine_.hand_over_arguments(site, frame);
      const auto thrown = machine_.dereference(machine_.supply(&step, 0, {.foreign = step.exception}, step.point));
      // Only the virtual machine itself could throw from `Object`'s constructor.
      if (!site.hands_over) world.give_up_exactness();
      if (thrown && rules_allow_throw(site, frame, *thrown)) return *thrown;
    }
  }
  machine_.note(conflict);
  return world.foreign(step.exception ? step.exception : model_.exceptions.any);
}

bool GuidedRunner::rules_allow_throw(const model::Call& site, const Frame& frame, const Value& exception) {
  const model::System& system = semantics_.system;
  return std::ranges::none_of(system.rules_on(site.form.name), [&](RuleId rule) {
    if (!system.thrown_by(rule) || !machine_.world.is_instance(exception, system.thrown_by(rule))) return false;
    const std::optional<bool> allowed = record_throw(system, site, rule, machine_, frame);
    machine_.events.pop_back();
    return allowed == false;
  });
}

}  // namespace hindsight::engine
