#include "model/traits/inflation.h"

#include <algorithm>
#include <set>

#include "logic/traversal.h"
#include "support/overloaded.h"

namespace hindsight::model {
namespace {

/// Traces an `int` back to the literals that it can be, through fields, parameters and results.
class ConstantTracer {
 public:
  explicit ConstantTracer(const Model& model) : model_(model) {}

  /// False if it can be anything else.
  bool trace(MethodId method, Register holder) {
    constexpr std::size_t kMostRegisters = 2000;
    const Procedure& procedure = model_.procedures[method];
    if (const std::optional<std::int64_t> literal = procedure.registers[holder].constant) return add(*literal);
    if (!visited_.emplace(method, holder).second) return true;
    if (visited_.size() > kMostRegisters || !trace_arguments(procedure, holder)) return false;
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      if (written_by(procedure.code[pc]) == holder && !trace_definition({method, pc})) return false;
    }
    return true;
  }

  std::set<std::int64_t> found;

 private:
  bool add(std::int64_t literal) {
    found.insert(literal);
    return true;
  }

  bool trace_arguments(const Procedure& procedure, Register holder) {
    const std::vector<Register>& parameters = procedure.body().parameters;
    const auto parameter = std::ranges::find(parameters, holder);
    if (parameter == parameters.end()) return true;
    return !procedure.entry && std::ranges::all_of(procedure.callers, [&](CallId id) {
      const Call& call = model_.calls[id];
      return trace(call.point.method, model_.invoke(call).arguments[parameter - parameters.begin()]);
    });
  }

  bool trace_definition(Point point) {
    return match(
        model_.operation(point), [&](const program::Move& op) { return trace(point.method, op.from); },
        [&](const program::Constant& op) {
          const auto* number = std::get_if<std::int64_t>(&op.value);
          return number != nullptr && add(*number);
        },
        [&](const program::LoadField& op) {
          const Field& field = model_.fields[model_.link<FieldId>(point)];
          // Only a library can have given it a value.
          if (field.open || (op.object && field.writes.empty())) return false;
          return add(field.initial.value) && std::ranges::all_of(field.writes, [&](Point write) {
                   return trace(write.method, std::get<program::StoreField>(model_.operation(write)).from);
                 });
        },
        [&](const program::Invoke&) {
          const Call& call = model_.calls[model_.link<CallId>(point)];
          return !call.is_callin && std::ranges::all_of(call.targets, [&](const Call::Target& target) {
            return trace_results(target.callee);
          });
        },
        [](const auto&) { return false; });
  }

  bool trace_results(MethodId method) {
    return std::ranges::all_of(model_.procedures[method].body().code, [&](const program::Instruction& instruction) {
      const auto* exit = std::get_if<program::Return>(&instruction.operation);
      return exit == nullptr || trace(method, exit->value);
    });
  }

  const Model& model_;
  std::set<std::pair<MethodId, Register>> visited_;
};

/// What the call's first `int` argument can be. Empty if that is unknown.
std::optional<std::set<std::int64_t>> layouts_of(const Model& model, const Call& call) {
  const program::Invoke& op = model.invoke(call);
  const std::vector<Symbol>& types = op.method.signature->parameters;
  const auto number = std::ranges::find_if(types, [](Symbol type) { return type == "int"; });
  ConstantTracer tracer(model);
  if (number == types.end() || !tracer.trace(call.point.method, *(op.arguments.end() - (types.end() - number))))
    return std::nullopt;
  // No resource has this id, so the call throws.
  tracer.found.erase(0);
  return std::move(tracer.found);
}

}  // namespace

bool is_ruled_out_by_layout(const Model& model, Vocabulary& vocabulary, const Call& call, const logic::Trait& trait) {
  return std::ranges::any_of(trait.callbacks, [&](const logic::MessagePattern& callback) {
    if (callback.method != logic::kConstructor) return false;
    const logic::TypeNames& types = logic::receiver_types(callback, trait.rule);
    if (!model.conventions.needs_name_in_layout(model.invoke(call).method, types)) return false;
    const auto is_wanted = [&](const std::string& name) {
      return std::ranges::any_of(types, [&](const std::string& type) {
        return model.hierarchy.may_be_subtype(model.app->program.symbol(name), vocabulary.binary_name(type));
      });
    };
    const std::optional<std::set<std::int64_t>> layouts = layouts_of(model, call);
    return layouts && std::ranges::none_of(*layouts, [&](std::int64_t id) {
             return model.app->layouts.index.may_name(static_cast<std::uint32_t>(id), is_wanted);
           });
  });
}

}  // namespace hindsight::model
