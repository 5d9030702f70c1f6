#include "engine/search/search.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/search/coverage.h"
#include "engine/search/summary.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

constexpr std::size_t kStepsBetweenClockReadings = 32;
constexpr std::size_t kFairShareOfNodes = 30;
constexpr std::size_t kRepetitionsWorthANode = 8;
/// Explanations show covered cubes between callbacks, but only the first.
constexpr std::size_t kNodesWorthExplaining = 1000;

/// Roughly how much must still happen before the cube is initial, and how unlikely a history it stands for.
int cost_of(const Node& node) {
  const Cube& cube = node.state->cube;
  int cost = 2 * node.depth + node.surprise + static_cast<int>(4 * cube.cells.size() + cube.conditions.size());
  for (const logic::Atom& atom : cube.atoms) cost += atom.seen ? 3 : 1;
  for (const Domain& domain : cube.variables) cost += (logic::needs_allocation(domain) ? 4 : 1) + (domain.held ? 2 : 0);
  return cost;
}

std::size_t bytes_of(const Cube& cube) {
  constexpr std::size_t kPerAtom = sizeof(logic::Atom) + 8 * sizeof(Term);
  return 2 * sizeof(State) + cube.atoms.size() * kPerAtom +
         (cube.variables.size() + cube.bindings.size() + cube.cells.size() + cube.conditions.size()) *
             sizeof(logic::Cell);
}

template <class Count>
Count raised(Count count, int by) {
  return static_cast<Count>(std::min<int>(count + by, std::numeric_limits<Count>::max()));
}

}  // namespace

Search::Search(const Semantics& semantics, const Goal& goal, smt::Solver& solver, Entailment entailment)
    : semantics_(semantics),
      goal_(goal),
      solver_(solver),
      coverage_(std::make_unique<Coverage>(semantics, solver, entailment)) {
  map_.contexts.add({.caller = Caller::Unknown});
  map_.contexts.add({.caller = Caller::Framework});
  map_.contexts.add({.caller = Caller::Suspended});
  add_with({}, {.position = {Position::Kind::Goal}, .context = kLastCallback, .depth = 1}, true);
}

Search::~Search() = default;

Search::End Search::run(Allowance& allowance) {
  for (std::size_t turn = 0; !at_once_.empty() || !queue_.empty(); ++turn) {
    const std::size_t size = map_.nodes.size() - repeated_nodes_ + repeated_nodes_ / kRepetitionsWorthANode;
    const std::size_t work = size + coverage_->work();
    allowance.spend(work - std::min(work, paid_work_));
    paid_work_ = std::max(paid_work_, work);
    if (allowance.work == 0 || (turn % kStepsBetweenClockReadings == 0 && allowance.deadline.passed()))
      return End::OutOfAllowance;
    if (bytes_ > allowance.bytes) return End::OutOfMemory;
    if (size - std::min(size, kFairShareOfNodes * nodes_between_callbacks_) > allowance.sprawl) return End::Sprawling;
    const NodeId id = take_next();
    Node& node = map_.nodes[id];
    if (node.position.kind == Position::Kind::InCallin && !semantics_.precision.follows_nesting) widen(id);
    if (const std::optional<NodeId> cover = is_obsolete(node) ? NodeId() : coverage_->cover(node)) {
      mark_covered(id, *cover);
      continue;
    }
    if (node.position.includes_start() && id != initial_ && semantics_.includes_initial(*node.state)) {
      unproven_depth_ = std::min<int>(unproven_depth_, node.depth);
      queue_.push({cost_of(node), initial_ = id});
      return End::Initial;
    }
    node.status = Node::Status::Expanded;
    if (node.position.kind == Position::Kind::Framework) supersede(id);
    coverage_->add(id, node);
    try {
      expand(id);
    } catch (const logic::TooManyCases&) {
      map_.nodes[id].status = Node::Status::Open;
      return End::OutOfMemory;
    }
  }
  return End::Inductive;
}

NodeId Search::take_next() {
  const NodeId id = at_once_.empty() ? queue_.top().node : at_once_.back();
  at_once_.empty() ? queue_.pop() : at_once_.pop_back();
  return id;
}

void Search::mark_covered(NodeId id, NodeId cover) {
  Node& node = map_.nodes[id];
  node.status = Node::Status::Covered;
  node.covered_by = cover;
  if (cover) note_shortcut(node, map_.nodes[cover]);
  const bool is_shown =
      node.position.kind == Position::Kind::Framework && nodes_between_callbacks_ < kNodesWorthExplaining;
  if (is_shown || !states_[id] || !node.next) return;
  bytes_ -= bytes_of(states_[id]->cube);
  node.state = map_.nodes[node.next].state;
  states_[id].reset();
}

/// Callbacks can nest without end, and each adds facts of its own. Where one has not helped since its end, the cube
/// goes back to what it was there.
void Search::widen(NodeId id) {
  Node& node = map_.nodes[id];
  const auto replace_by = [&](Cube wider) {
    if (wider == node.state->cube) return;
    bytes_ += bytes_of(wider);
    states_[id] = std::make_unique<State>(std::move(wider));
    node.state = states_[id].get();
    node.position.may_start = true;
  };
  if (const State* between = coverage_->find_between_callbacks(*node.state))
    return replace_by(widened_in_callin(semantics_, node.position, *node.state, between->cube));
  for (const Context* context = &map_.contexts[node.context]; context->exit;
       context = &map_.contexts[map_.nodes[context->waiting.front()].context]) {
    if (context->caller != Caller::Callin) continue;
    Cube at_end = map_.nodes[context->exit].state->cube;
    at_end.bindings.clear();
    if (logic::covers(at_end, node.state->cube, semantics_.types))
      replace_by(logic::widened(node.state->cube, at_end, semantics_.types));
  }
}

/// An older cube between callbacks that the new one covers needs no more steps back: the new one's include them.
void Search::supersede(NodeId id) {
  for (const NodeId old : coverage_->remove_covered_by(map_.nodes[id])) {
    map_.nodes[old].status = Node::Status::Covered;
    map_.nodes[old].covered_by = id;
    note_shortcut(map_.nodes[old], map_.nodes[id]);
  }
}

bool Search::is_obsolete(const Node& node) const {
  return node.next && !node.waiting && map_.nodes[node.next].status == Node::Status::Covered;
}

void Search::expand(NodeId id) {
  const Node after = map_.nodes[id];
  if (after.position.waits()) return wait_for_summary(id);
  if (const NodeId end = map_.contexts[after.context].exit;
      end && after.position == start_of_summary(map_.nodes[end].position)) {
    add_start_of_summary(id);
  }
  const Transitions transitions = transitions_to(semantics_, map_.situation(goal_, after), *after.state);
  for (std::uint32_t index = 0; index < transitions.size(); ++index) {
    const Transition& transition = transitions[index];
    if (!transition.draft) {
      if (const NodeId between = coverage_->cover_between_callbacks(transition.from, *after.state)) {
        note_shortcut(after, map_.nodes[between]);
        continue;
      }
    }
    const bool throws = transition.move == Move::Raise || (transition.move == Move::Leave && transition.from.throwing);
    const int surprise = transition.surprise + (throws ? kDetour : 0);
    const Node node{
        .state = after.state,
        .position = transition.from,
        .context = context_before(after.context, transition),
        .next = id,
        .transition = index,
        .depth = static_cast<std::uint16_t>(after.depth + (after.position.kind == Position::Kind::Framework ? 1 : 0)),
        .surprise = raised(after.surprise, surprise),
        .computations = raised(after.computations, transition.computes ? 1 : 0)};
    transition.draft ? add_step(node, *transition.draft) : add(node, surprise == 0);
  }
}

void Search::add_step(Node node, const Draft& draft) {
  logic::Compacted compacted = semantics_.compact(draft, node.position);
  if (compacted.lost_arithmetic && solver_.refutes_arithmetic(draft.cube())) return;
  compacted.cube == node.state->cube ? add(node, false) : add_with(std::move(compacted.cube), node, false);
}

void Search::add_with(Cube cube, Node node, bool at_once) {
  bytes_ += bytes_of(cube);
  auto state = std::make_unique<State>(std::move(cube));
  node.state = state.get();
  add(node, at_once);
  states_[NodeId(states_.size() - 1)] = std::move(state);
}

void Search::add(const Node& node, bool at_once) {
  bytes_ += 2 * sizeof(Node);
  nodes_between_callbacks_ += node.position.kind == Position::Kind::Framework ? 1 : 0;
  const NodeId id = map_.nodes.add(node);
  states_.add(nullptr);
  at_once ? at_once_.push_back(id) : queue_.push({cost_of(node), id});
}

void Search::wait_for_summary(NodeId id) {
  const ContextId summary = summary_for(id);
  if (!summary) return;
  Context& context = map_.contexts[summary];
  note_shortcut(map_.nodes[id], map_.nodes[context.exit]);
  context.waiting.push_back(id);
  for (const NodeId entry : context.entries) return_to(id, entry);
  if (is_optional(semantics_, map_.nodes[id].position)) return;
  for (const NodeId entry : context.idle_entries) return_to(id, entry);
}

/// Starts the summary if it is new. None if the node's cube cannot hold at its end.
ContextId Search::summary_for(NodeId id) {
  const Node waiting = map_.nodes[id];
  if (waiting.position.callee) semantics_.note_step_in(waiting.position.callee);
  const Position exit = end_of_summary(semantics_, waiting.position);
  ContextId unshared;
  ContextId* summary = &unshared;
  if (waiting.position.kind != Position::Kind::InCall) {
    const auto [known, is_new] = shared_summaries_.try_emplace({waiting.state, exit});
    summary = &known->second;
    repeated_nodes_ += is_new ? 0 : 1;
    if (!is_new) return *summary;
  }
  const Draft projection = project(semantics_, waiting.position, *waiting.state);
  if (!projection.possible()) return {};
  Cube cube = semantics_.compact(projection, exit).cube;
  const std::uint64_t hash = mix(mix(hash_of(cube), exit.point.method.index), exit.entry.index);
  for (auto [known, end] = summaries_.equal_range(hash); known != end; ++known) {
    const Node& other = map_.nodes[map_.contexts[known->second].exit];
    if (other.position == exit && other.state->cube == cube) return *summary = known->second;
  }
  *summary = map_.contexts.add({.caller = caller_in_summary(exit), .exit = NodeId(map_.nodes.size())});
  summaries_.emplace(hash, *summary);
  add_with(std::move(cube),
           {.position = exit,
            .context = *summary,
            .depth = waiting.depth,
            .surprise = waiting.surprise,
            .computations = waiting.computations},
           true);
  return *summary;
}

void Search::add_start_of_summary(NodeId id) {
  Context& context = map_.contexts[map_.nodes[id].context];
  const bool is_idle = context.caller == Caller::Callin && logic::covers(map_.nodes[context.exit].state->cube,
                                                                         map_.nodes[id].state->cube, semantics_.types);
  (is_idle ? context.idle_entries : context.entries).push_back(id);
  for (const NodeId waiting : context.waiting) {
    if (!is_idle || !is_optional(semantics_, map_.nodes[waiting].position)) return_to(waiting, id);
  }
}

void Search::return_to(NodeId waiting_id, NodeId entry_id) {
  const Node waiting = map_.nodes[waiting_id];
  const Node entry = map_.nodes[entry_id];
  const Node exit = map_.nodes[map_.contexts[entry.context].exit];
  const Resumption resumed = resume(semantics_, waiting.position, *waiting.state, *entry.state);
  if (!resumed.draft.possible()) return;
  add_step({.state = waiting.state,
            .position = resumed_position(semantics_, waiting.position),
            .context = waiting.context,
            .next = entry_id,
            .waiting = waiting_id,
            .depth = waiting.depth,
            .surprise = raised(waiting.surprise, entry.surprise - exit.surprise),
            .computations = raised(waiting.computations, entry.computations - exit.computations)},
           resumed.draft);
}

std::vector<CallId> Search::unfinished_callins() const {
  std::vector<CallId> callins;
  for (NodeId id = initial_; map_.nodes[id].next;) {
    const Node& node = map_.nodes[id];
    const Node& later = map_.nodes[id = node.waiting ? node.waiting : node.next];
    if (later.context == kEarlierCallbacks && node.context == kSuspendedCallbacks &&
        node.position.kind == Position::Kind::InCallin && !node.position.is_remote)
      callins.push_back(semantics_.model.link<CallId>(node.position.point));
  }
  return callins;
}

bool Search::is_at_last_resort() const { return !queue_.empty() && queue_.top().cost >= kLastResort; }

bool Search::has_jumped() const {
  NodeId id = initial_;
  while (id && map_.nodes[id].position.kind != Position::Kind::Anywhere)
    id = map_.nodes[id].waiting ? map_.nodes[id].waiting : map_.nodes[id].next;
  return static_cast<bool>(id);
}

bool Search::has_met_race() const {
  if (semantics_.system.threads().of(goal_.assertion.point.method).background) return true;
  return std::ranges::any_of(map_.nodes, [&](const Node& node) {
    return node.status == Node::Status::Expanded && needs_interference(semantics_, node.position, *node.state);
  });
}

/// What lies behind `stand_in` counts as deeper than it is when reached through `node`.
void Search::note_shortcut(const Node& node, const Node& stand_in) {
  if (stand_in.depth > node.depth) unproven_depth_ = std::min<int>(unproven_depth_, node.depth);
}

int Search::proven_depth() const {
  int unproven = unproven_depth_;
  for (const Node& node : map_.nodes) {
    if (node.status == Node::Status::Open) unproven = std::min<int>(unproven, node.depth);
  }
  return unproven == INT32_MAX ? 0 : unproven - 1;
}

}  // namespace hindsight::engine
