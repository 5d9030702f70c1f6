// From the start of an entry back into the calls inside which it can start.

#include <algorithm>

#include "engine/search/nested_step.h"

namespace hindsight::engine {
namespace {

/// The entries that the transition may start.
std::vector<EntryId> started_by(const Semantics& semantics, const Transition& transition) {
  if (transition.move == Move::Enter || transition.move == Move::Imply) return {transition.entry};
  if (transition.move != Move::Stub || transition.kind != logic::MessageKind::Callback) return {};
  std::vector<EntryId> named = semantics.system.callbacks_named(transition.example->name);
  std::erase_if(named,
                [&](EntryId id) { return semantics.system.entry(id).form.slots.size() != transition.values.size(); });
  return named;
}

/// Where the code around a callin cannot help the cube, to start the callback between others covers starting it there.
class Enclosure {
 public:
  Enclosure(const Semantics& semantics, const Situation& situation, const State& after)
      : semantics_(semantics), situation_(situation), entry_(situation.position.entry), draft_(semantics.draft(after)) {
    slots_ = take_slots(draft_);
    // The code around the callin may have made the slots' values.
    const State before(semantics.compact(draft_, {}).cube);
    const Concerns& concerns = semantics.concerns(before);
    const bool is_remote = semantics.stands_for_nesters(entry_);
    for (const EntryId entry : concerns.entries) {
      const MethodId method = semantics.system.entry(entry).method;
      if (method && is_remote) starts_.insert(method.index);
      if (method && !is_remote)
        extents_.push_back(&semantics.system.nesting().methods_under(entry, semantics.precision.follows_nesting));
    }
    if (!is_remote) return;
    for (const Reach* reach : concerns.helpful) extents_.push_back(&reach->direct_methods);
  }

  void add_callins(Transitions& out) const {
    const model::Nesting& nesting = semantics_.system.nesting();
    for (const model::Nesting::Group* group : nesting.groups_of(entry_)) {
      const auto nest = std::ranges::find(group->nests, entry_, [&](NestId id) { return nesting[id].entry; });
      for (const CallId call : group->calls) add_callin(call, *nest, out);
    }
    if (semantics_.precision.follows_nesting || (extents_.empty() && starts_.empty())) return;
    BitSet calls;
    for (const model::Nesting::Group* group : semantics_.nesters_of(entry_)->groups) {
      for (const CallId call : group->calls) calls.insert(call.index);
    }
    for (const std::uint32_t call : calls) add_callin(CallId(call), model::Nesting::indirect(entry_), out);
    if (semantics_.stands_for_nesters(entry_)) add_calls_of_remote_code(out);
  }

 private:
  bool can_help(MethodId method) const {
    return starts_.contains(method.index) ||
           std::ranges::any_of(extents_, [&](const std::vector<bool>* methods) { return (*methods)[method.index]; });
  }

  void add_calls_of_remote_code(Transitions& out) const {
    const Reach& nesters = *semantics_.nesters_of(entry_);
    const auto is_remote = [&](const model::Call::Target& target) {
      return target.callee == semantics_.system.entry(entry_).method ||
             (nesters.has({target.callee}) && !can_help(target.callee));
    };
    for (const MethodId method : semantics_.model.procedures.ids()) {
      if (!nesters.has({method}) || !can_help(method)) continue;
      for (const CallId call : semantics_.model.calls_in(method)) {
        if (nesters.calls[call.index] && std::ranges::any_of(semantics_.model.calls[call].targets, is_remote))
          add_callin(call, model::Nesting::indirect(entry_), out, true);
      }
    }
  }

  void add_callin(CallId call, NestId nest, Transitions& out, bool is_remote = false) const {
    const Point point = semantics_.model.calls[call].point;
    if (!can_help(point.method) ||
        (situation_.caller == Caller::Framework && !is_remote && semantics_.precision.enclosing.contains(call)) ||
        !semantics_.can_nest(call, entry_, situation_.position.lane) ||
        !can_run(semantics_, situation_, semantics_.system.threads().of(point.method))) {
      return;
    }
    Transition transition{.move = Move::Proceed,
                          .from = inside_of(point),
                          .draft = draft_,
                          .nest = nest,
                          .suspends = true,
                          .is_remote = is_remote || semantics_.system.nesting().groups_of(entry_).empty(),
                          .surprise = surprise_of_nest(semantics_.system.nesting()[nest])};
    transition.from.may_start = transition.from.fulfils = true;
    transition.from.is_remote = is_remote;
    tie_to_call(semantics_, point, nest, slots_, *transition.draft);
    add_transition(out, std::move(transition));
  }

  const Semantics& semantics_;
  const Situation& situation_;
  EntryId entry_;
  Draft draft_;
  std::vector<Term> slots_;
  /// The methods that run under each helpful entry. Where remote code is skipped, only those that help directly, and
  /// the entries' own.
  std::vector<const std::vector<bool>*> extents_;
  BitSet starts_;
};

}  // namespace

void start_nested_too(const Semantics& semantics, const Situation& situation, Transitions& out) {
  const bool is_cut_short = situation.caller == Caller::Interfering && situation.position.lane != Lane::Preempting;
  if (situation.caller == Caller::Callin || is_cut_short) return;
  const Lane lane = situation.position.kind == Position::Kind::Before ? situation.position.lane : Lane::Main;
  for (std::size_t i = 0, count = out.size(); i < count; ++i) {
    if (out[i].from.kind != Position::Kind::Framework) continue;
    for (const EntryId entry : started_by(semantics, out[i])) {
      const auto groups = semantics.system.nesting().groups_of(entry);
      if (groups.empty() && !semantics.stands_for_nesters(entry)) continue;
      Transition nested = out[i];
      nested.from = {.kind = Position::Kind::BeforeNestedEntry, .lane = lane, .entry = entry};
      nested.surprise +=
          (situation.caller == Caller::Framework ? 2 * kDetour : 0) + surprise_of_nesting(semantics, groups);
      if (nested.move == Move::Enter && semantics.precision.detail < Detail::Sketch)
        semantics.forget_far_cells(nested.draft->cube());
      bind_slots(nested.values, *nested.draft);
      add_transition(out, std::move(nested));
    }
  }
}

void enclose(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  Enclosure(semantics, situation, after).add_callins(out);
}

}  // namespace hindsight::engine
