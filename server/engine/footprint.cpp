#include "engine/footprint.h"

#include <set>
#include <tuple>

#include "engine/proof.h"
#include "logic/domain.h"

namespace hindsight::engine {
namespace {

Footprint trace_footprint(const model::Model& model, const InvariantMap& map) {
  Footprint footprint;
  BitSet left_for_callers;
  std::set<std::tuple<const BitSet*, TypeId, bool>> seen;
  for (const Node& node : map.nodes) {
    const Point point = node.position.point;
    footprint.interleaves = footprint.interleaves || node.position.kind == Position::Kind::Interrupted;
    if (point.method) footprint.entered.insert(point.method.index);
    if (node.position.callee) footprint.entered.insert(node.position.callee.index);
    if (point.method && point.pc == 0 && (node.context == kLastCallback || node.context == kSuspendedCallbacks)) {
      left_for_callers.insert(point.method.index);
    }
    for (const logic::Cell& cell : node.state->cube.cells) footprint.fields.insert(cell.field.index);
    for (const Domain& domain : node.state->cube.variables) {
      if (domain.sites != nullptr && seen.emplace(domain.sites, domain.foreign, domain.held).second) {
        footprint.values.push_back(logic::only_objects(domain));
      }
    }
  }
  for (const std::uint32_t method : left_for_callers) {
    for (const CallId call : model.procedures[MethodId(method)].callers) {
      footprint.callers.insert(model.calls[call].point.method.index);
    }
  }
  return footprint;
}

}  // namespace

Footprint footprint_of(const Proof& proof) {
  return proof.read([](const Inquiry& inquiry) { return trace_footprint(inquiry.system().model(), inquiry.map()); });
}

}  // namespace hindsight::engine
