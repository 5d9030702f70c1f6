#include "engine/search/coverage.h"

#include <algorithm>
#include <map>
#include <ranges>

#include "logic/terms.h"

namespace hindsight::engine {
namespace {

/// With this many cubes between callbacks, matching has stalled and Z3 gets a try.
constexpr std::size_t kCubesBeforeSolver = 300;
/// It is dropped again after so many failures in a row.
constexpr int kMaxSolverFailures = 12;
constexpr std::size_t kMaxSolverCover = 16;

}  // namespace

/// A cube that stubs messages may stand for a moment inside a callback. Only further stubs lead back from
/// there, so a cube that traces such a message cannot stand in for it.
bool Coverage::covers(const State& general, const State& specific, const Position& position) const {
  ++matches_;
  if (!logic::covers(general.cube, specific.cube, semantics_.types)) return false;
  if (position.kind != Position::Kind::Framework && position.kind != Position::Kind::InCallin) return true;
  const auto is_traced_in_general = [&](Concerns::Stubbed stubbed) {
    const auto has_shape = [&](const logic::Atom& atom) {
      return atom.seen.shape == specific.cube.atoms[stubbed.atom].seen.shape;
    };
    return std::ranges::count_if(general.cube.atoms, has_shape) >
           std::ranges::count_if(semantics_.concerns(general).stubbed,
                                 [&](Concerns::Stubbed one) { return has_shape(general.cube.atoms[one.atom]); });
  };
  if (std::ranges::none_of(semantics_.concerns(specific).stubbed, is_traced_in_general)) return true;
  // Stubbed atoms get a twin of their shape, so that no traced one matches them.
  std::map<const logic::Shape*, logic::Shape> twins;
  const auto disguise = [&](logic::Atom& atom) {
    atom.seen.shape = &twins.try_emplace(atom.seen.shape, *atom.seen.shape).first->second;
  };
  Cube wide = general.cube;
  for (const auto [atom, reach] : semantics_.concerns(general).stubbed) disguise(wide.atoms[atom]);
  Cube narrow = specific.cube;
  for (std::size_t i = 0; i < specific.cube.atoms.size(); ++i) {
    if (!specific.cube.atoms[i].seen) continue;
    if (!semantics_.concerns(specific).stubs(i)) narrow.atoms.push_back(specific.cube.atoms[i]);
    disguise(narrow.atoms[i]);
  }
  return logic::covers(wide, narrow, semantics_.types);
}

const std::vector<std::uint32_t>& Coverage::covers_between_callbacks(const State& state) {
  for (; state.compared < between_.size(); ++state.compared) {
    const BetweenCallbacks& old = between_[state.compared];
    if (!old.is_removed && old.outline.may_cover(state.outline) && covers(*old.state, state, {}))
      state.covers.push_back(state.compared);
  }
  std::erase_if(state.covers, [&](std::uint32_t index) { return between_[index].is_removed; });
  return state.covers;
}

const State* Coverage::find_between_callbacks(const State& state) {
  const std::vector<std::uint32_t>& found = covers_between_callbacks(state);
  return found.empty() ? nullptr : between_[found.back()].state;
}

NodeId Coverage::cover_between_callbacks(const Position& nested, const State& state) {
  if (nested.kind != Position::Kind::InCallback) return {};
  for (const std::uint32_t index : covers_between_callbacks(state)) {
    if (!is_searched_between_callbacks(semantics_, nested, *between_[index].state)) continue;
    between_[index].is_pinned = true;
    return between_[index].node;
  }
  return {};
}

std::optional<NodeId> Coverage::cover(const Node& node) {
  if (const NodeId between = cover_between_callbacks(node.position, *node.state)) return between;
  auto& stored = known_[{node.context, node.position}];
  const std::span<const Known> known(stored.data(), stored.size());
  const State& state = *node.state;
  if (entailment_ == Entailment::Smt) {
    std::vector<const Cube*> all;
    all.reserve(known.size());
    for (const Known& old : known) all.push_back(&old.state->cube);
    queries_ += all.empty() ? 0 : 1;
    return solver_.entails(state.cube, all) ? std::optional(NodeId()) : std::nullopt;
  }
  const auto found = std::ranges::find_if(stored, [&](const Known& old) {
    return old.state == &state || (old.outline.may_cover(state.outline) && covers(*old.state, state, node.position));
  });
  if (found != stored.end()) {
    // A cube that has covered one is likely to cover the next.
    std::rotate(stored.begin(), found, found + 1);
    return stored.front().node;
  }
  const bool is_spent = logic::has_contradictory_atoms(state.cube) ||
                        (node.position.kind == Position::Kind::Framework && solver_covers(node, known));
  return is_spent ? std::optional(NodeId()) : std::nullopt;
}

/// The second tier: Z3 sees through arithmetic, and through a cube that only several others cover between them.
bool Coverage::solver_covers(const Node& node, std::span<const Known> known) {
  const Cube& cube = node.state->cube;
  const bool computes = logic::arithmetic_fact_count(cube) > 0;
  if (computes && solver_.refutes_arithmetic(cube)) return true;
  // Z3 cannot tell which cubes may stand in for one that stubs.
  if (!semantics_.concerns(*node.state).stubbed.empty()) return false;
  if (solver_failures_ >= kMaxSolverFailures || (!computes && known.size() < kCubesBeforeSolver)) return false;
  std::vector<const Cube*> alike;
  for (const Known& old : std::views::reverse(known)) {
    if (alike.size() < kMaxSolverCover && old.outline.may_cover(node.state->outline)) alike.push_back(&old.state->cube);
  }
  if (alike.empty()) return false;
  ++queries_;
  const bool covered = solver_.entails(cube, alike);
  solver_failures_ = covered ? 0 : solver_failures_ + 1;
  return covered;
}

std::vector<NodeId> Coverage::remove_covered_by(const Node& node) {
  auto& known = known_[{node.context, node.position}];
  std::vector<NodeId> removed;
  const auto is_covered = [&](const Known& old) {
    if (!node.state->outline.may_cover(old.outline) || !covers(*node.state, *old.state, node.position)) return false;
    if (const auto same = std::ranges::find(between_, old.node, &Known::node); same != between_.end()) {
      if (same->is_pinned) return false;
      same->is_removed = true;
    }
    removed.push_back(old.node);
    return true;
  };
  known.erase(std::remove_if(known.begin(), known.end(), is_covered), known.end());
  return removed;
}

std::size_t Coverage::work() const {
  constexpr std::size_t kMatchesWorthANode = 16;
  // The second tier gets only the hard queries.
  const std::size_t nodes_worth_a_query = entailment_ == Entailment::Smt ? 25 : 500;
  return matches_ / kMatchesWorthANode + queries_ * nodes_worth_a_query;
}

void Coverage::add(NodeId id, const Node& node) {
  known_[{node.context, node.position}].push_back({node.state->outline, node.state, id});
  if (node.position == Position()) between_.push_back({{node.state->outline, node.state, id}});
}

}  // namespace hindsight::engine
