#include "model/analysis/value_flow.h"

#include <algorithm>
#include <map>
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

/// The reference that the branch compares with null, if it is written only once.
Register null_tested_by(const Procedure& procedure, const program::Branch& branch) {
  const bool is_null = !branch.right || procedure.registers[branch.right].constant == 0;
  const bool is_test = is_null && procedure.registers[branch.left].domain.has_objects() &&
                       (branch.comparison == Comparison::Equal || branch.comparison == Comparison::NotEqual);
  return is_test && procedure.definitions.is_unique(branch.left) ? branch.left : Register();
}

/// For each register that is tested against null, the instructions that can run with a value which has passed no test.
std::map<Register, std::vector<bool>> untested_code(const Procedure& procedure) {
  std::map<Register, std::vector<bool>> untested;
  for (const program::Instruction& instruction : procedure.body().code) {
    const auto* branch = std::get_if<program::Branch>(&instruction.operation);
    if (const Register tested = branch != nullptr ? null_tested_by(procedure, *branch) : Register()) untested[tested];
  }
  for (auto& [tested, is_reached] : untested) {
    is_reached.resize(procedure.code.size());
    for (std::vector<Pc> pending{procedure.definitions.only(tested).value_or(0)}; !pending.empty();) {
      const Pc pc = pending.back();
      pending.pop_back();
      if (is_reached[pc]) continue;
      is_reached[pc] = true;
      const auto* branch = std::get_if<program::Branch>(&procedure.code[pc]);
      if (branch != nullptr && null_tested_by(procedure, *branch) == tested) {
        pending.push_back(branch->comparison == Comparison::Equal ? branch->target : pc + 1);
        continue;
      }
      for_each_successor(procedure.body(), pc, [&](Pc next) { pending.push_back(next); });
      for_each_handler(procedure.body(), pc,
                       [&](const program::Handler& handler) { pending.push_back(handler.target); });
    }
  }
  return untested;
}

}  // namespace

ValueFlow::ValueFlow(const Model& model) : field_count_(model.fields.size()) {
  std::size_t count = field_count_;
  for (const Procedure& procedure : model.procedures) {
    first_registers_.add(static_cast<Place>(count + 1));
    count += procedure.registers.size() + 1;
  }
  for (const FieldId field : model.fields.ids()) {
    if (model.fields[field].may_be_unset && !model.fields[field].open) unset_places_.push_back(place(field));
  }
  std::vector<Place> copies;
  for (const MethodId method : model.procedures.ids()) {
    if (model.procedures[method].reachable) add_method(model, method, copies);
  }
  std::ranges::sort(edges_);
  std::ranges::copy_if(edges_, std::back_inserter(edges_by_target_), &Edge::carries_null);
  std::ranges::sort(edges_by_target_, {}, &Edge::to);
  starts_.resize(count + 1);
  for (const Edge& edge : edges_) ++starts_[edge.from + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  copies_ = spread(copies, [](FieldId) { return true; });
}

void ValueFlow::add_method(const Model& model, MethodId method, std::vector<Place>& copies) {
  const Procedure& procedure = model.procedures[method];
  const std::map<Register, std::vector<bool>> untested = untested_code(procedure);
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    const program::Operation& operation = procedure.code[pc];
    const std::size_t first = edges_.size();
    add_edges(model, {method, pc});
    for (const auto& [holder, is_untested] : untested) {
      for (Edge& edge : std::span(edges_).subspan(first)) {
        if (edge.from != place(method, holder) || is_untested[pc]) continue;
        edge.carries_null = false;
        if (edge.to < field_count_) tested_stores_.insert({method, pc});
      }
    }
    if (is_null_constant(operation)) null_constants_.push_back(place(method, written_by(operation)));
    if (std::holds_alternative<program::LoadElement>(operation))
      unset_places_.push_back(place(method, written_by(operation)));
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

std::vector<bool> ValueFlow::spread_nulls(const std::vector<Place>& seeds) const {
  std::vector<bool> is_reached(starts_.size() - 1);
  std::vector<Place> pending = seeds;
  pending.insert(pending.end(), unset_places_.begin(), unset_places_.end());
  while (!pending.empty()) {
    const Place from = pending.back();
    pending.pop_back();
    if (is_reached[from]) continue;
    is_reached[from] = true;
    for (const Edge& edge : edges_from(from)) {
      if (edge.carries_null) pending.push_back(edge.to);
    }
  }
  return is_reached;
}

std::vector<ValueFlow::Place> ValueFlow::sources_of_nulls(std::vector<Place> places) const {
  std::unordered_set<Place> found(places.begin(), places.end());
  for (std::size_t next = 0; next < places.size(); ++next) {
    for (const Edge& edge : std::ranges::equal_range(edges_by_target_, places[next], {}, &Edge::to)) {
      if (found.insert(edge.from).second) places.push_back(edge.from);
    }
  }
  return places;
}

std::pair<MethodId, Register> ValueFlow::register_at(Place place) const {
  const auto after = std::upper_bound(first_registers_.begin(), first_registers_.end(), place + 1);
  if (after == first_registers_.begin() || place < *(after - 1)) return {};
  return {MethodId(after - 1 - first_registers_.begin()), Register(place - *(after - 1))};
}

}  // namespace hindsight::model
