#include "model/lowering/control_flow.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace hindsight::model {
namespace {

std::vector<Pc> returns_of(const program::Body& body) {
  std::vector<Pc> found;
  for (Pc pc = 0; pc < body.code.size(); ++pc) {
    if (std::holds_alternative<program::Return>(body.code[pc].operation)) found.push_back(pc);
  }
  return found;
}

/// The instructions that can reach a `Return`, in post-order of the reversed graph.
std::vector<Pc> backward_post_order(const program::Body& body, const Predecessors& predecessors) {
  std::vector<Pc> order;
  std::vector<bool> seen(body.code.size());
  std::vector<std::pair<Pc, std::size_t>> stack;
  for (const Pc exit : returns_of(body)) stack.emplace_back(exit, 0);
  while (!stack.empty()) {
    const auto [pc, next] = stack.back();
    if (next == predecessors.of(pc).size()) {
      order.push_back(pc);
      stack.pop_back();
      continue;
    }
    ++stack.back().second;
    const Predecessors::Edge edge = predecessors.of(pc)[next];
    if (edge.exceptional || seen[edge.from]) continue;
    seen[edge.from] = true;
    stack.emplace_back(edge.from, 0);
  }
  return order;
}

}  // namespace

Predecessors::Predecessors(const program::Body& body) : starts_(body.code.size() + 1) {
  std::vector<std::pair<Pc, Edge>> arrivals;
  arrivals.reserve(body.code.size() * 2);
  for (Pc pc = 0; pc < body.code.size(); ++pc) {
    for_each_successor(body, pc, [&](Pc next) { arrivals.push_back({next, {pc, false}}); });
    for_each_handler(body, pc,
                     [&](const program::Handler& handler) { arrivals.push_back({handler.target, {pc, true}}); });
  }
  std::ranges::sort(arrivals);
  arrivals.erase(std::ranges::unique(arrivals).begin(), arrivals.end());
  edges_.reserve(arrivals.size());
  for (const auto& [to, edge] : arrivals) {
    edges_.push_back(edge);
    ++starts_[to + 1];
  }
  for (std::size_t pc = 1; pc < starts_.size(); ++pc) starts_[pc] += starts_[pc - 1];
}

std::vector<bool> reachable_from(const program::Body& body, Pc start, Edges edges) {
  std::vector<bool> reached(body.code.size());
  std::vector<Pc> pending;
  const auto reach = [&](Pc pc) {
    if (!reached[pc]) pending.push_back(pc);
    reached[pc] = true;
  };
  for (reach(start); !pending.empty();) {
    const Pc pc = pending.back();
    pending.pop_back();
    for_each_successor(body, pc, reach);
    if (edges == Edges::All)
      for_each_handler(body, pc, [&](const program::Handler& handler) { reach(handler.target); });
  }
  return reached;
}

std::vector<std::uint32_t> distances_to_return(const program::Body& body, const Predecessors& predecessors) {
  std::vector<std::uint32_t> distances(body.code.size(), kNoWay);
  std::vector<Pc> queue = returns_of(body);
  for (const Pc exit : queue) distances[exit] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const auto [from, exceptional] : predecessors.of(queue[next])) {
      if (exceptional || distances[from] != kNoWay) continue;
      distances[from] = distances[queue[next]] + 1;
      queue.push_back(from);
    }
  }
  return distances;
}

// Cooper, Harvey and Kennedy's iteration, on the reversed graph with one exit after all returns.
std::vector<Pc> post_dominators(const program::Body& body, const Predecessors& predecessors) {
  const auto exit = static_cast<Pc>(body.code.size());
  const std::vector<Pc> order = backward_post_order(body, predecessors);
  std::vector<std::size_t> rank(exit + 1, order.size());
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;

  std::vector<Pc> dominators(exit + 1, kNoWay);
  const auto common = [&](Pc left, Pc right) {
    while (left != right) {
      Pc& lower = rank[left] < rank[right] ? left : right;
      lower = dominators[lower];
    }
    return left;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Pc pc : std::views::reverse(order)) {
      Pc found = std::holds_alternative<program::Return>(body.code[pc].operation) ? exit : kNoWay;
      for_each_successor(body, pc, [&](Pc next) {
        if (dominators[next] != kNoWay) found = found == kNoWay ? next : common(found, next);
      });
      changed = changed || dominators[pc] != found;
      dominators[pc] = found;
    }
  }
  dominators.pop_back();
  std::ranges::replace(dominators, exit, kNoWay);
  return dominators;
}

}  // namespace hindsight::model
