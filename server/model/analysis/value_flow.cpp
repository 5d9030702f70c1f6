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
  std::vector<std::pair<Place, Place>> edges;
  std::vector<Place> copies;
  for (const MethodId method : model.procedures.ids()) {
    if (!model.procedures[method].reachable) continue;
    const Procedure& procedure = model.procedures[method];
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      add_edges(model, {method, pc}, edges);
      if (is_null_constant(procedure.code[pc]))
        null_constants_.push_back(place(method, written_by(procedure.code[pc])));
      if (may_give_copy(procedure, procedure.code[pc])) copies.push_back(place(method, written_by(procedure.code[pc])));
    }
  }
  std::ranges::sort(edges);
  starts_.resize(count + 1);
  for (const auto& [from, to] : edges) {
    ++starts_[from + 1];
    targets_.push_back(to);
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  copies_ = spread(copies, [](FieldId) { return true; });
}

void ValueFlow::add_edges(const Model& model, Point point, std::vector<std::pair<Place, Place>>& edges) const {
  const auto at = [&](Register holder) { return place(point.method, holder); };
  const auto add_field_edge = [&](Register holder, bool stored) {
    const auto field = model.link<FieldId>(point);
    if (model.fields[field].open || program::is_primitive(model.fields[field].type.view())) return;
    edges.push_back(stored ? std::pair(at(holder), place(field)) : std::pair(place(field), at(holder)));
  };
  match(
      model.operation(point), [&](const program::Move& op) { edges.emplace_back(at(op.from), at(op.to)); },
      [&](const program::Cast& op) { edges.emplace_back(at(op.from), at(op.to)); },
      [&](const program::LoadField& op) { add_field_edge(op.to, false); },
      [&](const program::StoreField& op) { add_field_edge(op.from, true); },
      [&](const program::Return& op) {
        if (op.value) edges.emplace_back(at(op.value), result_of(point.method));
      },
      [&](const program::Invoke& op) {
        for (const Call::Target& target : model.calls[model.link<CallId>(point)].targets) {
          const Procedure& callee = model.procedures[target.callee];
          for (std::size_t i = callee.has_receiver() ? 1 : 0; i < op.arguments.size(); ++i) {
            edges.emplace_back(at(op.arguments[i]), place(target.callee, callee.body().parameters[i]));
          }
          if (op.to) edges.emplace_back(result_of(target.callee), at(op.to));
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
    for (std::uint32_t edge = starts_[from]; edge < starts_[from + 1]; ++edge) {
      const Place to = targets_[edge];
      if (to >= field_count_ || passes(FieldId(to))) reach(to, nearest[from]);
    }
  }
  return nearest;
}

}  // namespace hindsight::model
