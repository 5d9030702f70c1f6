#include <algorithm>

#include "engine/replay/machine.h"
#include "model/analysis/value_flow.h"
#include "support/overloaded.h"

namespace hindsight::engine {

/// One instruction. Each case returns the type of its exception, or none.
class Machine::Execution {
 public:
  Execution(Machine& machine, Frame& frame, Pc pc, const PathStep* step)
      : machine_(machine),
        world_(machine.world),
        model_(machine.model_),
        frame_(frame),
        point_{frame.method, pc},
        step_(step) {}

  TypeId run() {
    const program::Operation& operation = model_.operation(point_);
    if (const Register holder = model::dereferenced_by(operation)) {
      const std::optional<Value> object = machine_.dereference(frame_.get(holder));
      if (!object) return model_.exceptions.null_pointer;
      base_ = *object;
    }
    machine_.cross_lock(frame_, point_);
    return std::visit([&](const auto& op) { return run(op); }, operation);
  }

 private:
  TypeId give(Register to, const Value& value) {
    frame_.registers[to.index] = value;
    machine_.remember(step_, value);
    return {};
  }
  const Domain& domain_of(Register holder) const { return model_.procedures[point_.method].registers[holder].domain; }
  Value supplied(Register to, Blame blame = {}) { return machine_.supply(step_, 0, domain_of(to), point_, blame); }
  HeapObject& base() { return world_.object(base_); }

  static TypeId run(const auto& /*no effect on values*/) { return {}; }
  TypeId run(const program::Move& op) { return give(op.to, frame_.get(op.from)); }
  TypeId run(const program::Catch& op) { return give(op.to, frame_.thrown); }
  TypeId run(const program::New& op) { return give(op.to, world_.allocate(model_.link<SiteId>(point_))); }

  TypeId run(const program::Opaque& op) {
    return give(op.to, program::is_primitive(op.type.view()) ? world_.opaque() : supplied(op.to));
  }

  TypeId run(const program::Constant& op) {
    return give(op.to, match(
                           op.value,
                           [&](std::int64_t number) {
                             return Value{Value::Kind::Integer, number, {Blame::Kind::Written, point_}};
                           },
                           [&](Symbol content) {
                             return Value::constant(machine_.semantics_.system.vocabulary().known_text(content));
                           },
                           [&](program::ClassLiteral) { return world_.foreign(domain_of(op.to).foreign); }));
  }

  TypeId run(const program::Arithmetic& op) {
    const Value right = op.right ? frame_.get(op.right) : Value::integer(op.literal);
    const bool divides = op.op == Operator::Divide || op.op == Operator::Remainder;
    if (divides && !world_.assume(Comparison::NotEqual, right, Value())) return model_.exceptions.arithmetic;
    return give(op.to, world_.compute(op.op, frame_.get(op.left), right));
  }

  /// Whether the object is of the instruction's type, which for a foreign one may be the framework's to decide.
  Value test(const Value& object, Symbol name) {
    const auto type = model_.link<TypeId>(point_);
    if (machine_.world.is_instance(object, type)) return Value::integer(1);
    if (!model_.may_be_foreign(name) || !world_.admits({.foreign = type}, object)) return Value::integer(0);
    const auto [answer, is_new] = world_.object(object).tests.try_emplace(type);
    if (is_new) answer->second = world_.undecided({.low = 0, .high = 1});
    return answer->second;
  }

  TypeId run(const program::InstanceOf& op) {
    const std::optional<Value> object = machine_.dereference(world_.decide(frame_.get(op.from)));
    return give(op.to, object ? test(*object, op.type) : Value::integer(0));
  }

  TypeId run(const program::Cast& op) {
    const Value value = world_.resolve(frame_.get(op.from));
    if (value.kind == Value::Kind::Undecided) {
      Domain instances = logic::or_null(logic::objects_of(model_.link<TypeId>(point_), machine_.semantics_.types));
      if (!model_.may_be_foreign(op.type)) instances.foreign = {};
      if (!world_.narrow(value, instances)) return model_.exceptions.class_cast;
    } else if (const std::optional<Value> object = machine_.dereference(value)) {
      if (!world_.assume(Comparison::NotEqual, test(*object, op.type), Value())) return model_.exceptions.class_cast;
      world_.take_for(*object, model_.link<TypeId>(point_));
    }
    return give(op.to, value);
  }

  TypeId run(const program::LoadField& op) {
    const auto id = model_.link<FieldId>(point_);
    const model::Field& field = model_.fields[id];
    if (const auto constant = model_.procedures[point_.method].registers[op.to].constant)
      return give(op.to, Value::integer(*constant));
    // The framework's own fields keep their values here, unless the path needs them to change.
    std::map<FieldId, Value>& fields = op.object ? base().fields : machine_.statics_;
    const bool chosen = field.open && step_ != nullptr && step_->essential;
    if (chosen || !fields.contains(id)) {
      const Value initial{Value::constant(field.initial).kind, field.initial.value, {Blame::Kind::Unset, point_, id}};
      fields[id] = field.open || (op.object && !base().site) ? supplied(op.to) : initial;
    }
    return give(op.to, fields.at(id));
  }

  TypeId run(const program::StoreField& op) {
    const auto id = model_.link<FieldId>(point_);
    Value value = frame_.get(op.from);
    if (value.cause == 0) value.cause = frame_.cause;
    if (value.blame.kind == Blame::Kind::Written && !value.blame.field)
      value.blame = {Blame::Kind::Written, point_, id};
    if (model_.fields[id].open) {
      machine_.hand_over(value);
      value.blame = {};
    }
    (op.object ? base().fields : machine_.statics_)[id] = value;
    if (const Cube* cube = machine_.depended_on;
        step_ == nullptr && cube != nullptr && std::ranges::count(cube->cells, id, &logic::Cell::field) > 0) {
      machine_.note_disturbance(point_);
    }
    // What the framework constructs between callbacks has no step to stand under.
    if (step_ != nullptr && step_->essential && !machine_.events.empty() &&
        (machine_.level.depth > 0 || machine_.events.back().kind == logic::MessageKind::Callin))
      machine_.events.back().writes.push_back({point_, value, machine_.level});
    return {};
  }

  TypeId run(const program::NewArray& op) {
    if (!world_.assume(Comparison::GreaterOrEqual, frame_.get(op.length), Value())) return model_.exceptions.runtime;
    const Value array = world_.allocate(model_.link<SiteId>(point_));
    world_.object(array).fields[model::kLength] = frame_.get(op.length);
    world_.object(array).held = op.dimensions > 1;
    return give(op.to, array);
  }

  Value length() {
    const auto [length, is_new] = base().fields.try_emplace(model::kLength);
    if (is_new) length->second = world_.undecided(model_.fields[model::kLength].domain);
    return length->second;
  }

  TypeId run(const program::ArrayLength& op) { return give(op.to, length()); }

  std::optional<std::int64_t> index_in_bounds(Register holder) {
    const Value index = frame_.get(holder);
    if (!world_.assume(Comparison::GreaterOrEqual, index, Value()) || !world_.assume(Comparison::Less, index, length()))
      return std::nullopt;
    return world_.decide(index).number;
  }

  TypeId run(const program::LoadElement& op) {
    const std::optional<std::int64_t> index = index_in_bounds(op.index);
    if (!index) return model_.exceptions.array_index;
    std::map<std::int64_t, Value>& elements = base().elements;
    if (!base().held)
      return give(op.to, elements.try_emplace(*index, Value{.blame = {Blame::Kind::Unset, point_}}).first->second);
    const bool chosen = step_ != nullptr && step_->essential;
    const bool has_app_nulls = base().site || model_.value_flow->may_hold_copy(point_.method, op.array);
    const auto stored = elements.find(*index);
    const bool has_stored_null =
        stored != elements.end() && stored->second.is_null() && stored->second.blame.kind != Blame::Kind::None;
    if (chosen && has_stored_null && !step_->choices.empty() && step_->choices.front().identity == Term::null())
      return give(op.to, stored->second);
    if (chosen && has_app_nulls) world_.give_up_exactness();
    if (chosen || stored == elements.end())
      elements[*index] = supplied(op.to, has_app_nulls ? Blame{Blame::Kind::Unset, point_} : Blame{});
    return give(op.to, elements.at(*index));
  }

  TypeId run(const program::StoreElement& op) {
    const std::optional<std::int64_t> index = index_in_bounds(op.index);
    if (!index) return model_.exceptions.array_index;
    base().elements[*index] = frame_.get(op.from);
    const int hand_overs = world_.hand_overs();
    if (base().held) machine_.hand_over(frame_.get(op.from));
    // A copy or a row is foreign only in the model.
    if (world_.hand_overs() > hand_overs && !base().site && model_.value_flow->may_hold_copy(point_.method, op.array))
      world_.give_up_exactness();
    return {};
  }

  TypeId run(const program::FillArray& op) {
    for (std::int64_t index = 0; index < std::ssize(op.values); ++index)
      base().elements[index] = Value::integer(op.values[index]);
    return {};
  }

  Machine& machine_;
  World& world_;
  const model::Model& model_;
  Frame& frame_;
  Point point_;
  const PathStep* step_;
  /// The object that the instruction dereferences.
  Value base_;
};

TypeId Machine::execute(Frame& frame, Pc pc, const PathStep* step) { return Execution(*this, frame, pc, step).run(); }

}  // namespace hindsight::engine
