#include "model/coroutines/flows.h"

#include <algorithm>

#include "model/coroutines/suspensions.h"

namespace hindsight::model::coroutines {
namespace {

constexpr std::string_view kFunctionPrefix = "kotlin.jvm.functions.Function";

/// How many parameters a function type has, with its continuation. Zero for any other type.
std::size_t arity_of(Symbol type) {
  const std::string_view name = type.view();
  const bool is_function = name.starts_with(kFunctionPrefix) && name.size() == kFunctionPrefix.size() + 1;
  return is_function && name.back() >= '0' && name.back() <= '9' ? name.back() - '0' : 0;
}

Register unit(Assembler& code) { return code.anything(kLibraryObject); }

void give_if_suspended(Assembler& code, Register result) {
  code.when_same(result, code.text(kSuspended), [&] { code.give(result); });
}

Register emit(Site& site, Assembler& code, Register collector, Register value, Register continuation) {
  const program::Invoke call{
      .dispatch = program::Dispatch::Virtual,
      .method = method_named(code.program(), kCollector, "emit", {kObject, kContinuation}, kObject),
      .arguments = {collector, value, continuation},
      .by_library = true};
  return call_either(site, code, call);
}

/// A continuation that holds a collector. When it is resumed, it may emit a value, or else resumes its completion.
class Relay {
 public:
  explicit Relay(Site& site) : class_(site.add_class()) {
    implement_continuation(class_, [&](Assembler& code) { return code.load(completion_); });
    class_.add_method(kSucceed, [&](Assembler& code) {
      code.maybe([&] {
        run_to_completion(code, code.self(),
                          [&] { return emit(site, code, code.load(collector_), code.anything(), code.self()); });
      });
      code.maybe([&] { code.send(code.load(completion_), kSucceed, unit(code)); });
    });
    class_.add_method(kFail, [&](Assembler& code) { code.send(code.load(completion_), kFail); });
  }

  const program::FieldRef& collector() const { return collector_; }
  Register make(Assembler& code, Register collector, Register completion) const {
    const Register relay = code.make(class_.name());
    code.store(relay, collector_, collector);
    code.store(relay, completion_, completion);
    return relay;
  }

 private:
  ClassAssembler class_;
  program::FieldRef completion_ = class_.add_field("completion");
  program::FieldRef collector_ = class_.add_field("collector");
};

/// Without a `flow`, the values come from an operator.
Register collect_from_library(Site& site, Assembler& code, Register flow, Register collector, Register continuation) {
  // A collector that has suspended may find the next value waiting, or the flow at its end.
  const Relay relay(site);
  Resumption collection(site, Cancellation::Eventual);
  const program::FieldRef relay_field = collection.task().add_field("relay");
  collection.add_callbacks();
  collection.task().add_method(kReceive, [&](Assembler& later) {
    later.unless(later.send(later.load(collection.continuation()), kMayResume), [&] { later.give(); });
    const Register next = later.load(relay_field);
    emit(site, later, later.load(next, relay.collector()), later.anything(), next);
  });
  const Register next = relay.make(code, collector, continuation);
  code.repeat([&] { emit(site, code, collector, code.anything(), next); });
  const Register result = code.compute(program::Move{{}, unit(code)});
  code.maybe([&] {
    const Register task = collection.make(code, continuation);
    code.store(task, relay_field, next);
    flow ? code.send(flow, kSuspend, task) : suspend(code, task);
    code.add(program::Move{result, code.text(kSuspended)});
  });
  return result;
}

Register collect(Site& site, Assembler& code, Register flow, Register collector, Register continuation) {
  const program::Invoke call{
      .dispatch = program::Dispatch::Virtual,
      .method = method_named(code.program(), kFlow, "collect", {kCollector, kContinuation}, kObject),
      .arguments = {flow, collector, continuation},
      .by_library = true};
  return call_either(code, site.facts(), call,
                     [&] { return collect_from_library(site, code, flow, collector, continuation); });
}

ClassAssembler add_implementation(Site& site, std::string_view type) {
  ClassAssembler written = site.add_class();
  written.implement(type);
  mark_as_suspending(written, site.facts());
  return written;
}

using Emission = std::function<Register(Assembler& code, Register value, Register continuation)>;

void add_emit(ClassAssembler& collector, const Emission& emission) {
  collector.add_method("emit", {kObject, kContinuation}, kObject,
                       [&](Assembler& code) { code.give(emission(code, code.argument(0), code.argument(1))); });
}

/// A collector that calls a function with each value, if it is given one.
Register make_collector(Site& site, Assembler& code, Register action) {
  ClassAssembler collector = add_implementation(site, kCollector);
  const program::FieldRef field = collector.add_field("action");
  add_emit(collector, [&](Assembler& in, Register value, Register continuation) {
    return action ? invoke_function(site, in, in.load(field), {value}, continuation) : unit(in);
  });
  const Register made = code.make(collector.name());
  if (action) code.store(made, field, action);
  return made;
}

/// The flow that an operator returns.
class OperatorFlow {
 public:
  OperatorFlow(Site& site, Operands& operands) : site_(site), operands_(operands) {
    for (std::size_t position = 0; position < operands.size(); ++position) {
      if (operands.type(position) == kFlow)
        upstreams_.push_back({position, flow_.add_field("upstream" + std::to_string(position))});
      if (arity_of(operands.type(position)) > 0) action_position_ = position;
    }
    if (operands.name() == "flowWithLifecycle")
      lifetime_ = while_at_least(operands.owner(1), operands.is_omitted(2) ? "STARTED" : operands.constant_name(2));
    add_emit(stage_, [&](Assembler& code, Register value, Register continuation) {
      return pass_on(code, value, continuation);
    });
    flow_.add_method("collect", {kCollector, kContinuation}, kObject, [&](Assembler& code) { write_collect(code); });
  }

  Register make(Assembler& code) const {
    const Register flow = code.make(flow_.name());
    for (const auto& [position, field] : upstreams_) code.store(flow, field, operands_[position]);
    if (action_position_) code.store(flow, action_, operands_[*action_position_]);
    if (lifetime_) code.store(flow, owner_, lifetime_.owner);
    return flow;
  }

 private:
  /// `onStart` runs its action before it collects. Any other runs it for a value.
  bool acts_first() const { return operands_.name() == "onStart"; }

  /// What the action emits goes to the framework, which gives it back as any value.
  Register act(Assembler& code, Register flow, Register value, Register continuation) const {
    std::vector<Register> arguments(arity_of(operands_.type(*action_position_)) - 1);
    for (Register& argument : arguments) argument = operands_.name() == "onEach" ? value : code.anything();
    return invoke_function(site_, code, code.load(flow, action_), std::move(arguments), continuation);
  }

  Register pass_on(Assembler& code, Register value, Register continuation) const {
    const Register flow = code.load(stage_flow_);
    const Register downstream = code.load(downstream_);
    if (lifetime_) code.unless(lifetime_.ask(code, code.load(flow, owner_)), [&] { code.give(unit(code)); });
    if (!action_position_ && !lifetime_) return emit(site_, code, downstream, value, continuation);
    // Past a suspension, values flow again whatever has become of the lifecycle.
    const Register relay = Relay(site_).make(code, downstream, continuation);
    if (action_position_ && !acts_first()) {
      const Block run = [&] {
        const Register result = act(code, flow, value, relay);
        give_if_suspended(code, result);
        code.hand_over(result, code.program().symbol(kObject));
      };
      operands_.name() == "onEach" ? run() : code.maybe(run);
    }
    return emit(site_, code, downstream, operands_.name() == "onEach" || lifetime_ ? value : code.anything(), relay);
  }

  void write_collect(Assembler& code) const {
    const Register stage = code.make(stage_.name());
    code.store(stage, stage_flow_, code.self());
    code.store(stage, downstream_, code.argument(0));
    const Register continuation = code.argument(1);
    if (acts_first()) act(code, code.self(), {}, Relay(site_).make(code, stage, continuation));
    for (const auto& [position, field] : upstreams_) collect(site_, code, code.load(field), stage, continuation);
    if (!is_transparent()) code.give(collect_from_library(site_, code, {}, stage, continuation));
    // When the upstream ends, or fails, is not followed.
    Resumption end(site_, Cancellation::Eventual);
    end.add_callbacks();
    code.maybe([&] { code.give(unit(code)); });
    code.give(suspend(code, end.make(code, continuation)));
  }

  /// It emits only while its upstream does.
  bool is_transparent() const {
    const std::string_view name = operands_.name();
    return name == "onEach" || name == "flowWithLifecycle" || name == "filterNotNull" ||
           name == "distinctUntilChanged" || name == "drop" || name == "take";
  }

  struct Upstream {
    std::size_t position;
    program::FieldRef field;
  };

  Site& site_;
  Operands& operands_;
  ClassAssembler flow_ = add_implementation(site_, kFlow);
  program::FieldRef action_ = flow_.add_field("action");
  program::FieldRef owner_ = flow_.add_field("owner");
  ClassAssembler stage_ = add_implementation(site_, kCollector);
  program::FieldRef stage_flow_ = stage_.add_field("flow");
  program::FieldRef downstream_ = stage_.add_field("downstream");
  std::vector<Upstream> upstreams_;
  std::optional<std::size_t> action_position_;
  Lifetime lifetime_;
};

Register apply_operator(Site& site, Operands& operands, Assembler& code) {
  return OperatorFlow(site, operands).make(code);
}

Register collect_into(Site& site, Operands& operands, Assembler& code) {
  return collect(site, code, operands[0], operands[1], operands[2]);
}

Register collect_with_action(Site& site, Operands& operands, Assembler& code) {
  const Register collector = make_collector(site, code, operands.size() > 2 ? operands[1] : Register());
  return collect(site, code, operands[0], collector, operands.back());
}

Register emit_into(Site& site, Operands& operands, Assembler& code) {
  return emit(site, code, operands[0], operands[1], operands[2]);
}

Register launch_collection(Site& site, Operands& operands, Assembler& code) {
  return launch_in(site, operands, code, operands[1], operands[0], [&](Assembler& in, Register job, Register flow) {
    return collect(site, in, flow, make_collector(site, in, {}), job);
  });
}

bool is_member(const Operands& operands) { return operands.call().dispatch == program::Dispatch::Virtual; }
bool takes_no_collector(const Operands& operands) { return operands.size() == 2 || arity_of(operands.type(1)) == 2; }
bool takes_no_function(const Operands& operands) {
  return std::ranges::none_of(operands.call().method.signature->parameters,
                              [](Symbol type) { return arity_of(type) > 0; });
}
/// An overload for an array or a list of flows is left to the framework.
bool takes_flows_and_function(const Operands& operands) {
  const std::vector<Symbol>& types = operands.call().method.signature->parameters;
  return arity_of(types.back()) > 0 &&
         std::all_of(types.begin(), types.end() - 1, [](Symbol type) { return type == kFlow || type == kObject; });
}

constexpr std::string_view kFlows = "kotlinx.coroutines.flow.";
constexpr std::string_view kFlowFunctions = "kotlinx.coroutines.flow.FlowKt";

constexpr std::array kFlowLowerings{
    Lowering{kFlows, " collect ", 3, collect_into, is_member},
    Lowering{"kotlinx.coroutines.flow.FlowCollector", " emit ", 3, emit_into, is_member},
    Lowering{kFlowFunctions, " collect collectLatest ", 2, collect_with_action, takes_no_collector},
    Lowering{kFlowFunctions, " launchIn ", 2, launch_collection},
    Lowering{kFlowFunctions, " onEach onStart catch combine flowCombine zip mapLatest takeWhile dropWhile ", 2,
             apply_operator, takes_flows_and_function},
    Lowering{kFlowFunctions, " filterNotNull distinctUntilChanged drop take debounce sample buffer conflate ", 1,
             apply_operator, takes_no_function},
    Lowering{"androidx.lifecycle.", " flowWithLifecycle ", 3, apply_operator},
};

}  // namespace

std::span<const Lowering> flow_lowerings() { return kFlowLowerings; }

}  // namespace hindsight::model::coroutines
