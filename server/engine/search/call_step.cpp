#include <algorithm>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "engine/search/steps.h"
#include "logic/stability.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

constexpr logic::MessageKind kCallin = logic::MessageKind::Callin;

/// The receiver was one of these. Says so only if it tells targets apart or is of interest.
void dispatch_to(const Semantics& semantics, const model::Call& call, const Domain& receivers, bool telling,
                 Draft& draft) {
  const Register receiver = model::dereferenced_by(semantics.model.operation(call.point));
  if (receiver && (telling || semantics.is_guard(call.point) ||
                   semantics.follows_reference(draft.cube(), call.point.method, receiver))) {
    draft.restrict(semantics.read(draft, call.point.method, receiver), receivers);
  }
}

/// A call, backwards, once for each way in which it ends. The drafts that it is given have what the callee returns or
/// throws in `kReturned` or `kThrown`.
class CallStep {
 public:
  CallStep(const Semantics& semantics, Point point, Lane lane, const State& after, bool outcome_followed)
      : semantics_(semantics),
        id_(semantics.model.link<CallId>(point)),
        call_(semantics.model.calls[id_]),
        op_(semantics.model.invoke(call_)),
        lane_(lane),
        after_(after),
        is_demanded_(outcome_followed || semantics.is_guard(point)) {
    for (const model::Call::Target& target : call_.targets) {
      const Callee callee{target.callee, id_};
      if (semantics.system.is_hoisted(target.callee) || (!is_demanded_ && !semantics.matters(callee, after))) {
        skipped_.push_back(&target);
      } else if (is_demanded_ || !semantics.matters_remotely(callee, after)) {
        entered_.push_back(&target);
      } else {
        // It most likely leaves the cube alone, and to take it so only adds paths. What else it can do may wait.
        skipped_.push_back(&target);
        if (semantics.concerns(after).distance_to_help(callee) == Reach::kNever) continue;
        if (semantics.precision.skips_remote_code && !semantics.concerns(after).is_helped_directly_by(callee)) {
          runs_remote_code_ =
              runs_remote_code_ || !is_observed(lane) || !semantics.remote_nests_for(id_, after, lane).empty();
        } else {
          deferred_.push_back(&target);
        }
      }
    }
  }

  /// No target needs a look, so the call leaves the cube as it is.
  bool is_inert() const {
    const Register receiver = model::dereferenced_by(semantics_.model.operation(call_.point));
    return entered_.empty() && deferred_.empty() && !runs_remote_code_ && (call_.is_callin || !skipped_.empty()) &&
           !semantics_.is_guard(call_.point) && !semantics_.system.is_impossible(id_) &&
           !(receiver && semantics_.follows_reference(after_.cube, call_.point.method, receiver)) &&
           !(call_.is_callin && (sends_message(false) || awaits_hand_over() || is_clone(semantics_.model, call_) ||
                                 semantics_.has_steps_inside(id_, after_, lane_)));
  }

  void complete(const Draft& after, Transitions& out) const {
    add_app_targets(after, {.from = Position::before(call_.point)}, out);
    if (!call_.is_callin || semantics_.system.is_impossible(id_)) return;
    return_from_callin(semantics_, call_.point, lane_, after_, after, out);
    Draft draft = after;
    const std::optional<Content> result = draft.take(kReturned);
    if (result) semantics_.from_framework(draft, {result->term}, call_.point);
    owe_no_callback(semantics_, id_, lane_, after_, draft);
    start_callin(std::move(draft), result, Move::Complete, out);
  }

  /// `result` is what the cube says of the callin's, if anything.
  void start_callin(Draft draft, std::optional<Content> result, Move move, Transitions& out) const {
    const bool blamed = result && result->blamed;
    dispatch_to(semantics_, call_, call_.callin_receivers, !entered_.empty(), draft);
    Transition transition{
        .move = move, .from = Position::before(call_.point), .values = {result ? result->term : Term::any()}};
    Drafts drafts;
    if (draft.possible() && (blamed || sends_message(result.has_value()))) {
      const logic::SymbolicMessage message = callin_message(semantics_, call_, draft, transition.values.front());
      transition.values = message.slots;
      drafts = before_callin(std::move(draft), message, blamed);
    } else {
      logic::offer(drafts, std::move(draft));
    }
    if (is_clone(semantics_.model, call_)) forget_foreign_fields(drafts);
    hand_over_arguments(drafts);
    add_transitions(out, transition, std::move(drafts));
  }

  void raise(const Draft& after, TypeId caught, Transitions& out) const {
    Transition transition{.move = Move::Raise, .from = Position::before(call_.point), .exception = caught};
    Draft by_callee = after;
    if (!is_demanded_ && logic::find_binding(after_.cube, kThrown) == nullptr) by_callee.take(kThrown);
    add_app_targets(by_callee, transition, out);
    if (!call_.is_callin || semantics_.system.is_impossible(id_)) return;
    Drafts drafts(1, after);
    transition.values = {drafts.front().take(kThrown)->term};
    semantics_.from_framework(drafts.front(), {transition.values.front()}, call_.point);
    transition.draft = drafts.front();
    raise_from_callin(semantics_, call_.point, lane_, after_, transition, out);
    transition.draft.reset();
    dispatch_to(semantics_, call_, call_.callin_receivers, !entered_.empty(), drafts.front());
    hand_over_arguments(drafts);
    add_transitions(out, transition, std::move(drafts));
  }

 private:
  using Targets = boost::container::small_vector<const model::Call::Target*, 4>;

  Drafts before_callin(Draft after, const logic::SymbolicMessage& message, bool blamed) const {
    const Term receiver = message.slots[logic::kReceiverSlot];
    Drafts drafts = semantics_.before_message(std::move(after), message, lane_);
    if (blamed) {
      // A null result counts only if one of the rules about it matches.
      logic::split_each(drafts, [&](const Draft& draft, Drafts& cases) {
        const auto add = [&](const logic::Implication& rule) {
          Drafts holding = is_observed(lane_) ? logic::instantiate(draft, message, logic::stable_part(rule))
                                              : logic::instantiate(draft, message, rule);
          std::ranges::move(holding, std::back_inserter(cases));
        };
        for (const RuleId rule : semantics_.system.null_result_rules(call_)) add(semantics_.use(rule));
        for (const model::CountedNull* counted : semantics_.system.counted_nulls(call_)) add(counted->implication);
      });
    }
    for (Draft& draft : drafts) {
      // A receiver that the draft says more of than its register does is worth knowing to be an object.
      const Term known = draft.simplify() ? draft.resolve(receiver) : Term::any();
      if (known.is_constant() || (known.is_variable() && logic::occurrences(draft.cube())[known.value] > 1))
        semantics_.require_object(draft, known);
    }
    return drafts;
  }

  int surprise_of(MethodId callee) const {
    const Concerns& concerns = semantics_.concerns(after_);
    const int farther = concerns.distance_to_help({callee}) + model::length_of(semantics_.model, call_, callee) -
                        concerns.distance_to_help({call_.point.method});
    return farther <= 0 ? 1 : kDetour + kFartherCall * farther;
  }

  void add_app_targets(const Draft& after, Transition skipping, Transitions& out) const {
    for (const auto* targets : {&entered_, &deferred_}) {
      for (const model::Call::Target* target : *targets) {
        const Position inside{Position::Kind::InCall, skipping.move == Move::Raise, call_.point, target->callee};
        Transition transition{.move = Move::Resume, .from = inside, .draft = after};
        if (targets == &deferred_) {
          transition.surprise = surprise_of(target->callee);
          if (semantics_.precision.detail < Detail::Sketch) semantics_.forget_far_cells(transition.draft->cube());
        }
        dispatch_to(semantics_, call_, target->receivers, call_.is_polymorphic(), *transition.draft);
        add_transition(out, std::move(transition));
      }
    }
    if (skipped_.empty()) return;
    if (runs_remote_code_) leave_remote_code(semantics_, call_.point, after, skipping, out);
    BitSet sites;
    Domain receivers;
    for (const model::Call::Target* target : skipped_) {
      if (target->receivers.sites != nullptr) sites.insert_all(*target->receivers.sites);
      if (target->receivers.foreign) receivers.foreign = target->receivers.foreign;
    }
    skipping.draft = after;
    receivers.sites = after.universe().sets.intern(std::move(sites));
    skipping.draft->take(kThrown);
    dispatch_to(semantics_, call_, receivers, !entered_.empty() || (call_.is_callin && sends_message(false)),
                *skipping.draft);
    add_transition(out, std::move(skipping));
  }

  /// Leaving a rule out is sound, and worth it unless the search follows something that the message has.
  bool sends_message(bool result_followed) const {
    if (!semantics_.system.mentions(call_.form.name)) return false;
    if (semantics_.has_atom_on(after_.cube, kCallin, call_.form)) return true;
    const auto is_eager = [&](RuleId rule) { return semantics_.precision.eager_rules.contains(rule); };
    return (result_followed || std::ranges::any_of(semantics_.system.rules_on(call_.form.name), is_eager)) &&
           !semantics_.rules_on(kCallin, call_.form).empty();
  }

  bool awaits_hand_over() const {
    return call_.hands_over && std::ranges::any_of(op_.arguments, [&](Register argument) {
             return semantics_.awaits_hand_over(after_.cube, call_.point.method, argument);
           });
  }

  void hand_over_arguments(Drafts& drafts) const {
    if (!call_.hands_over) return;
    for (const Register argument : op_.arguments) semantics_.hand_over(drafts, call_.point.method, argument);
  }

  /// A clone is a foreign object that starts with whatever the original had.
  static void forget_foreign_fields(Drafts& drafts) {
    for (Draft& draft : drafts) {
      std::erase_if(draft.cube().cells,
                    [&](const logic::Cell& cell) { return !cell.base.is_any() && draft.domain(cell.base).foreign; });
    }
  }

  const Semantics& semantics_;
  CallId id_;
  const model::Call& call_;
  const program::Invoke& op_;
  Lane lane_;
  const State& after_;
  bool is_demanded_;
  Targets entered_;
  Targets skipped_;
  /// Skipped for now, and entered once likelier paths are done.
  Targets deferred_;
  /// One that is skipped can help, but only by the entries that start inside it.
  bool runs_remote_code_ = false;
};

}  // namespace

bool is_transparent_call(const Semantics& semantics, Point point, Lane lane, const State& state) {
  const Register to = model::written_by(semantics.model.operation(point));
  return !(to && logic::find_binding(state.cube, to.index) != nullptr) &&
         CallStep(semantics, point, lane, state, false).is_inert();
}

void complete_call(const Semantics& semantics, Point point, Lane lane, const State& after, Transitions& out) {
  const Register to = model::written_by(semantics.model.operation(point));
  Draft draft = semantics.draft(after);
  const std::optional<Content> result = to ? draft.take(to.index) : std::nullopt;
  if (result) draft.bind(kReturned, *result);
  CallStep(semantics, point, lane, after, result.has_value()).complete(draft, out);
}

void call_out(const Semantics& semantics, const Position& inside, const State& after, Transitions& out) {
  semantics.note_step_in(inside.point.method);
  Draft draft = semantics.draft(after);
  const std::optional<Content> result = draft.take(kCallinResult);
  if (!inside.fulfils)
    owe_no_callback(semantics, semantics.model.link<CallId>(inside.point), inside.lane, after, draft);
  CallStep(semantics, inside.point, inside.lane, after, false)
      .start_callin(std::move(draft), result, Move::CallOut, out);
}

void raise_in_call(const Semantics& semantics, Point point, Lane lane, const State& state, const Draft& after,
                   TypeId caught, Transitions& out) {
  // A type alone is not worth entering a callee for.
  const Term exception = after.resolve(logic::find_binding(after.cube(), kThrown)->content.term);
  const bool followed = exception.is_variable() &&
                        (!after.domain(exception).foreign || logic::occurrences(after.cube())[exception.value] > 1);
  CallStep(semantics, point, lane, state, followed).raise(after, caught, out);
}

void pass_arguments(const Semantics& semantics, const model::Call& call, MethodId callee, Draft& entered) {
  const std::vector<Register>& parameters = semantics.model.procedures[callee].body().parameters;
  const std::vector<logic::Binding> bindings = std::exchange(entered.cube().bindings, {});
  for (const logic::Binding& binding : bindings) {
    if (is_anchor(binding)) entered.bind(binding.place, binding.content);
    const auto parameter = std::ranges::find(parameters, Register(binding.place));
    if (parameter == parameters.end()) continue;
    semantics.assign(entered, call.point.method, semantics.model.invoke(call).arguments[parameter - parameters.begin()],
                     binding.content);
  }
  dispatch_to(semantics, call, call.target(callee).receivers, call.is_polymorphic(), entered);
}

logic::SymbolicMessage callin_message(const Semantics& semantics, const model::Call& call, Draft& draft, Term result) {
  const program::Invoke& op = semantics.model.invoke(call);
  logic::SymbolicMessage message{kCallin, &call.form, {result}};
  message.blame = [&semantics, &call, &op](Draft& matched, std::size_t slot) {
    const Register argument = op.arguments[slot - call.form.first_passed()];
    if (!semantics.system.may_hold_null(call.point.method, argument)) return matched.contradict();
    semantics.assign(matched, call.point.method, argument, {Term::null(), true});
  };
  if (!call.form.has_receiver) message.slots.push_back(Term::any());
  for (const Register argument : op.arguments)
    message.slots.push_back(semantics.read(draft, call.point.method, argument));
  if (op.method.name == logic::kConstructor) {
    message.slots[logic::kResultSlot] = message.slots[logic::kReceiverSlot];
  } else if (call.form.has_result && result.is_any()) {
    message.slots[logic::kResultSlot] = draft.fresh(semantics.declared(call.form.slots[logic::kResultSlot]));
    semantics.from_framework(draft, {message.slots[logic::kResultSlot]}, call.point);
  }
  return message;
}

}  // namespace hindsight::engine
