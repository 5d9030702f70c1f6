#include "model/analysis/value_flow.h"

#include <algorithm>
#include <numeric>

#include "support/overloaded.h"

namespace hindsight::model {

namespace {

bool is_null_constant(const program::Operation& operation) {
  const auto* constant = std::get_if<program::Constant>(&operation);
  const auto* number = constant != nullptr ? std::get_if<std::int64_t>(&constant->value) : nullptr;
  return number != nullptr && *number == 0;
}

bool may_give_copy(const Procedure& procedure, const program::Operation& operation) {
  if (const auto* load = std::get_if<program::LoadElement>(&operation))
    return procedure.registers[load->to].type.view().ends_with("[]");
  const auto* call = std::get_if<program::Invoke>(&operation);
  if (call == nullptr || !call->to) return false;
  const std::string_view owner = call->method.owner.view();
  return (owner.ends_with("[]") && call->method.name == "clone") || owner == "java.lang.reflect.Array" ||
         (owner == "java.util.Arrays" && call->method.name.view().starts_with("copyOf"));
}

}  // namespace

ValueFlow::ValueFlow(const Model& model) : field_count_(model.fields.size()) {
  std::size_t count = field_count_;
  for (const Procedure& procedure : model.procedures) {
    first_registers_.add(static_cast<Place>(count + 1));
    count += procedure.registers.size() + 1;
  }
  std::vector<Place> copies;
  for (const MethodId method : model.procedures.ids()) {
    if (model.procedures[method].reachable) add_method(model, method, copies);
  }
  std::ranges::sort(edges_);
  starts_.resize(count + 1);
  for (const Edge& edge : edges_) ++starts_[edge.from + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  copies_ = spread(copies, [](FieldId) { return true; });
}

void ValueFlow::add_method(const Model& model, MethodId method, std::vector<Place>& copies) {
  const Procedure& procedure = model.procedures[method];
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    const program::Operation& operation = procedure.code[pc];
    add_edges(model, {method, pc});
    if (is_null_constant(operation)) null_constants_.push_back(place(method, written_by(operation)));
    if (may_give_copy(procedure, operation)) copies.push_back(place(method, written_by(operation)));
  }
}

void ValueFlow::add_edges(const Model& model, Point point) {
  const auto add = [&](Place from, Place to) { edges_.push_back({from, to}); };
  const auto at = [&](Register holder) { return place(point.method, holder); };
  const auto add_field_edge = [&](Register holder, bool stored) {
    const auto field = model.link<FieldId>(point);
    if (model.fields[field].open || program::is_primitive(model.fields[field].type.view())) return;
    stored ? add(at(holder), place(field)) : add(place(field), at(holder));
  };
  match(
      model.operation(point), [&](const program::Move& op) { add(at(op.from), at(op.to)); },
      [&](const program::Cast& op) { add(at(op.from), at(op.to)); },
      [&](const program::LoadField& op) { add_field_edge(op.to, false); },
      [&](const program::StoreField& op) { add_field_edge(op.from, true); },
      [&](const program::Return& op) {
        if (op.value) add(at(op.value), result_of(point.method));
      },
      [&](const program::Invoke& op) {
        for (const Call::Target& target : model.calls[model.link<CallId>(point)].targets) {
          const Procedure& callee = model.procedures[target.callee];
          for (std::size_t i = callee.has_receiver() ? 1 : 0; i < op.arguments.size(); ++i) {
            add(at(op.arguments[i]), place(target.callee, callee.body().parameters[i]));
          }
          if (op.to) add(result_of(target.callee), at(op.to));
        }
      },
      [](const auto&) {});
}

std::vector<std::uint32_t> ValueFlow::spread(const std::vector<Place>& seeds,
                                             const std::function<bool(FieldId)>& passes) const {
  std::vector<std::uint32_t> nearest(starts_.size() - 1, kUnreached);
  std::vector<Place> queue;
  const auto reach = [&](Place place, std::uint32_t seed) {
    if (nearest[place] != kUnreached) return;
    nearest[place] = seed;
    queue.push_back(place);
  };
  for (std::uint32_t seed = 0; seed < seeds.size(); ++seed) reach(seeds[seed], seed);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Place from = queue[next];
    for (const Edge& edge : edges_from(from)) {
      if (edge.to >= field_count_ || passes(FieldId(edge.to))) reach(edge.to, nearest[from]);
    }
  }
  return nearest;
}

}  // namespace hindsight::model
