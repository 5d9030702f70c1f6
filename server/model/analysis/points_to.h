#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/analysis/flow_graph.h"
#include "model/model.h"

namespace hindsight::model {

struct PointsTo {
  struct Receivers {
    std::map<MethodId, Objects> by_callee;
    std::optional<Objects> of_callin;
    /// The call runs the same targets on every receiver, so the sets above stay empty.
    bool fixed = false;
  };

  FlowGraph graph;
  /// Those of the graph's edges.
  std::unordered_map<Symbol, FlowGraph::Filter> filters;
  /// For each reachable procedure, the node of each register that can hold an object.
  Table<MethodId, std::vector<FlowNodeId>> registers;
  /// All that a field holds, in any object.
  Table<FieldId, FlowNodeId> fields;
  Table<CallId, Receivers> calls;
  Table<EntryId, Objects> entry_receivers;
  /// Where the framework's objects come back as a plain `Object`, and so might be any of them.
  FlowNodeId untyped_source;
  /// Where they come back as anything.
  FlowNodeId source;
};

/// Andersen's analysis by allocation site and field, with the call graph built on the fly. The framework is one set of
/// held objects, filtered by type on the way back. Fills in the model's entries, held sites and reachable procedures.
/// Empty if the deadline passes.
std::optional<PointsTo> solve_points_to(Model& model, const Deadline& deadline);

}  // namespace hindsight::model
