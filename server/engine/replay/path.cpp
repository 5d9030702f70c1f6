#include "engine/replay/path.h"

#include "engine/search/region.h"
#include "engine/search/summary.h"

namespace hindsight::engine {
namespace {

/// For each variable of a cube, its value's identity on the path.
using Identities = std::vector<Term>;

class Unfolder {
 public:
  Unfolder(const Semantics& semantics, const Goal& goal, const InvariantMap& map)
      : semantics_(semantics), goal_(goal), map_(map) {}

  Path run(NodeId initial) && {
    Identities identities(map_.nodes[initial].state->cube.variables.size());
    for (Term& identity : identities) identity = Term::variable(count_++);
    follow(initial, std::move(identities));
    measure_entries();
    return std::move(path_);
  }

 private:
  /// The identities of a draft's terms: those that last into the earlier cube are known, and the rest start here.
  class Naming {
   public:
    Naming(const Draft& draft, const std::vector<std::size_t>& sources, const Identities& earlier, std::size_t& count)
        : draft_(draft), count_(count), known_(draft.cube().variables.size()) {
      for (std::size_t i = 0; i < sources.size(); ++i) known_[sources[i]] = earlier[i];
    }

    Term of(Term term) {
      term = draft_.resolve(term);
      if (!term.is_variable()) return term;
      if (known_[term.value].is_any()) known_[term.value] = Term::variable(count_++);
      return known_[term.value];
    }

    /// Of the cube that the draft started from.
    Identities of_later(const State& later) {
      Identities identities;
      for (std::size_t i = 0; i < later.cube.variables.size(); ++i) identities.push_back(of(Term::variable(i)));
      return identities;
    }

    std::vector<std::pair<Register, Term>> holdings() {
      std::vector<std::pair<Register, Term>> found;
      for (const logic::Binding& binding : draft_.cube().bindings) {
        if (binding.place < kReturned) found.emplace_back(Register(binding.place), of(binding.content.term));
      }
      return found;
    }

    Choice choice(Term term) {
      if (term.is_any()) return {};
      Choice found{of(term), draft_.domain(term)};
      for (const logic::Condition& condition : draft_.cube().conditions) {
        if (condition.comparison == Comparison::NotEqual && condition.left == draft_.resolve(term) &&
            condition.right.is_integer()) {
          found.excluded.push_back(condition.right.value);
        }
      }
      return found;
    }

   private:
    const Draft& draft_;
    std::size_t& count_;
    Identities known_;
  };

  Naming name(const Draft& draft, const Position& position, const Identities& earlier) {
    return {draft, semantics_.compact(draft, position).sources, earlier, count_};
  }

  void measure_entries() {
    std::vector<std::size_t> open;
    const auto close = [&](std::size_t end) {
      PathStep& first = path_[open.back()];
      first.length = end - open.back();
      open.pop_back();
      return first.start;
    };
    for (std::size_t index = 0; index < path_.size(); ++index) {
      const PathStep& step = path_[index];
      if (step.move == Move::Enter) open.push_back(index);
      if (!open.empty() && (step.move == Move::Leave || step.move == Move::RunOut)) close(index + 1);
      for (bool goes_on = step.suspends; goes_on && !open.empty();) goes_on = close(index + 1) == Start::Nested;
    }
    while (!open.empty()) close(path_.size());
  }

  /// Up to the goal or the exit of a summary. Returns the identities there.
  Identities follow(NodeId id, Identities identities) {
    while (map_.nodes[id].next) {
      const Node& node = map_.nodes[id];
      identities = node.waiting ? follow_call(node, identities) : follow_transition(node, std::move(identities));
      id = node.waiting ? node.waiting : node.next;
    }
    return identities;
  }

  Identities follow_transition(const Node& node, Identities identities) {
    const Node& later = map_.nodes[node.next];
    const Transitions transitions = transitions_to(semantics_, map_.situation(goal_, later), *later.state);
    const Transition& transition = transitions[node.transition];
    if (transition.move == Move::Skip) {
      follow_route(node, later);
      return identities;
    }
    if (later.position.kind == Position::Kind::BeforeNestedEntry) {
      next_start_ = Start::Nested;
      next_nest_ = transition.nest;
      next_is_remote_ = transition.is_remote;
      return name(*transition.draft, node.position, identities).of_later(*later.state);
    }
    const bool stays = later.position.kind == Position::Kind::Before || later.position.kind == Position::Kind::InCallin;
    PathStep step{.move = transition.move,
                  .point = transition.move == Move::Enter ? later.position.point : node.position.point,
                  .next = stays ? later.position.point.pc : model::kNoWay,
                  .callee = later.position.point.method,
                  .entry = transition.entry,
                  .start = node.position.kind == Position::Kind::InCallin ? Start::Nested
                                                                          : std::exchange(next_start_, Start::Between),
                  .nest = std::exchange(next_nest_, {}),
                  .lane = later.position.lane,
                  .is_remote = std::exchange(next_is_remote_, false) || transition.is_remote,
                  .kind = transition.kind,
                  .example = transition.example,
                  .throwing = node.position.throwing,
                  .exception = transition.exception,
                  .by_itself = transition.by_itself,
                  .essential = node.state != later.state,
                  .before = node.state};
    step.suspends = transition.suspends && !starts_entry(step);
    step.essential = step.essential || step.suspends || step.start != Start::Between || step.move == Move::CallOut;
    if (transition.draft) {
      Naming naming = name(*transition.draft, node.position, identities);
      for (const Term value : transition.values) step.choices.push_back(naming.choice(value));
      if (node.position.kind == Position::Kind::Before) step.holdings = naming.holdings();
      identities = naming.of_later(*later.state);
    }
    if (step.move != Move::Proceed) path_.push_back(std::move(step));
    return identities;
  }

  void follow_route(const Node& node, const Node& later) {
    const Lane lane = later.position.lane;
    for (const Region::Edge& edge :
         Region(semantics_, later.position, *later.state).route_from(node.position.point.pc)) {
      PathStep step{
          .point = {node.position.point.method, edge.from}, .next = edge.to, .lane = lane, .before = node.state};
      if (edge.exceptional) {
        Transitions ways;
        raise_exception(semantics_, step.point, edge.to, lane, State({}), ways);
        step.move = Move::Raise;
        step.exception = ways.back().exception;
        step.by_itself = ways.back().by_itself;
      }
      path_.push_back(std::move(step));
    }
  }

  Identities follow_call(const Node& node, const Identities& before) {
    const Node& waiting = map_.nodes[node.waiting];
    const Node& entry = map_.nodes[node.next];
    const Resumption resumed = resume(semantics_, waiting.position, *waiting.state, *entry.state);
    Naming outside = name(resumed.draft, node.position, before);
    if (waiting.position.kind == Position::Kind::InCall) {
      path_.push_back({.move = Move::Call,
                       .point = node.position.point,
                       .callee = waiting.position.callee,
                       .essential = node.state != waiting.state,
                       .holdings = outside.holdings()});
    } else if (waiting.position.kind == Position::Kind::InCallback) {
      next_start_ = Start::Nested;
      next_nest_ = waiting.position.nest;
    } else if (waiting.position.within != Position::Kind::Framework) {
      next_start_ = Start::Interrupting;
    }
    const Identities at_exit = follow(node.next, outside.of_later(*entry.state));

    const Draft projection = project(semantics_, waiting.position, *waiting.state);
    Naming inside = name(projection, map_.nodes[map_.contexts[entry.context].exit].position, at_exit);
    Identities after = inside.of_later(*waiting.state);
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (!resumed.images[i].is_any()) after[i] = outside.of(resumed.images[i]);
    }
    return after;
  }

  const Semantics& semantics_;
  const Goal& goal_;
  const InvariantMap& map_;
  Path path_;
  std::size_t count_ = 0;
  /// That of the entry with which the summary that is about to be followed starts.
  Start next_start_ = Start::Between;
  NestId next_nest_;
  bool next_is_remote_ = false;
};

}  // namespace

Path unfold_path(const Semantics& semantics, const Goal& goal, const InvariantMap& map, NodeId initial) {
  return Unfolder(semantics, goal, map).run(initial);
}

}  // namespace hindsight::engine
