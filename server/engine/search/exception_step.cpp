#include "engine/search/steps.h"
#include "logic/terms.h"
#include "support/overloaded.h"

namespace hindsight::engine {
namespace {

/// The exceptions that get from one instruction to one handler, or out of the method, and how each comes about.
class ExceptionStep {
 public:
  ExceptionStep(const Semantics& semantics, Point point, Lane lane, const State& after, TypeId caught,
                std::vector<TypeId> caught_earlier)
      : semantics_(semantics),
        point_(point),
        lane_(lane),
        after_(after),
        caught_(caught),
        caught_earlier_(std::move(caught_earlier)) {}

  void run(Transitions& out) const {
    const model::ExceptionTypes& types = semantics_.model.exceptions;
    const program::Operation& operation = semantics_.model.operation(point_);
    const auto unconditionally = [](Draft&) {};
    if (const Register holder = model::dereferenced_by(operation); holder && info(holder).domain.has_integers()) {
      by_itself(types.null_pointer, out, [&](Draft& draft) { draft.unify(read(draft, holder), Term::null()); }, holder);
    }
    match(
        operation,
        [&](const program::Invoke&) {
          if (const Draft draft = thrown(std::nullopt); draft.possible())
            raise_in_call(semantics_, point_, lane_, after_, draft, caught_, out);
        },
        [&](const program::Throw& op) {
          Draft draft = thrown(std::nullopt);
          semantics_.assign(draft, point_.method, op.exception, *draft.take(kThrown));
          add_transition(out, {.move = Move::Raise, .from = Position::before(point_), .draft = std::move(draft)});
        },
        [&](const program::Cast& op) {
          by_itself(types.class_cast, out, [&](Draft& draft) {
            semantics_.require_object(draft, read(draft, op.from));
            draft.exclude_type(read(draft, op.from), semantics_.model.link<TypeId>(point_));
          });
        },
        [&](const program::Arithmetic& op) {
          if (!op.right && op.literal != 0) return;
          by_itself(types.arithmetic, out, [&](Draft& draft) {
            if (op.right) draft.unify(read(draft, op.right), Term::integer(0));
          });
        },
        [&](const program::Opaque&) { by_itself(types.arithmetic, out, unconditionally); },
        [&](const program::LoadElement&) { by_itself(types.array_index, out, unconditionally); },
        [&](const program::FillArray&) { by_itself(types.array_index, out, unconditionally); },
        [&](const program::StoreElement&) {
          by_itself(types.array_index, out, unconditionally);
          by_itself(types.array_store, out, unconditionally);
        },
        [&](const program::NewArray&) { by_itself(types.any, out, unconditionally); }, [](const auto&) {});
  }

 private:
  const model::RegisterInfo& info(Register holder) const {
    return semantics_.model.procedures[point_.method].registers[holder];
  }
  Term read(Draft& draft, Register holder) const { return semantics_.read(draft, point_.method, holder); }

  /// The state after, with an exception in `kThrown` that takes this way: any, or the runtime's own of one type.
  Draft thrown(std::optional<TypeId> own) const {
    Draft draft = semantics_.draft(after_);
    // An exception may be on its way out of a `synchronized` method.
    std::erase_if(draft.cube().cells, is_lock);
    const Term exception = draft.fresh(logic::objects_of(caught_, semantics_.types));
    draft.bind(kThrown, {exception});
    if (own) draft.restrict(exception, {.foreign = *own});
    for (const TypeId earlier : caught_earlier_) draft.exclude_type(exception, earlier);
    return draft;
  }

  /// The instruction throws the runtime's own exception. Its `cause` counts if the search follows it.
  template <class Cause>
  void by_itself(TypeId type, Transitions& out, const Cause& cause, Register operand = {}) const {
    if (!semantics_.types.may_overlap(type, caught_)) return;
    Transition transition{.move = Move::Raise,
                          .from = Position::before(point_),
                          .draft = thrown(type),
                          .exception = type,
                          .by_itself = true};
    transition.values = {transition.draft->take(kThrown)->term};
    if (semantics_.is_guard(point_) || (operand && semantics_.follows_reference(after_.cube, point_.method, operand))) {
      cause(*transition.draft);
    }
    add_transition(out, std::move(transition));
  }

  const Semantics& semantics_;
  Point point_;
  Lane lane_;
  const State& after_;
  TypeId caught_;
  std::vector<TypeId> caught_earlier_;
};

}  // namespace

void raise_exception(const Semantics& semantics, Point point, Pc handler, Lane lane, const State& after,
                     Transitions& out) {
  const model::Procedure& procedure = semantics.model.procedures[point.method];
  std::vector<TypeId> caught_earlier;
  model::for_each_handler(procedure.body(), point.pc, [&](const program::Handler& tried) {
    const TypeId caught = procedure.caught[&tried - procedure.body().handlers.data()];
    if (tried.target == handler) ExceptionStep(semantics, point, lane, after, caught, caught_earlier).run(out);
    caught_earlier.push_back(caught);
  });
  if (handler == model::kNoWay)
    ExceptionStep(semantics, point, lane, after, semantics.model.exceptions.any, caught_earlier).run(out);
}

bool can_raise(const Semantics& semantics, Point point, Pc handler) {
  return semantics.remember_raising(point, handler, [&] {
    Transitions ways;
    raise_exception(semantics, point, handler, Lane::Main, State({}), ways);
    return !ways.empty();
  });
}

bool is_transparent_exception(const Semantics& semantics, Point point, Lane lane, const State& state) {
  const program::Operation& operation = semantics.model.operation(point);
  const Register holder = model::dereferenced_by(operation);
  if (logic::find_binding(state.cube, kThrown) != nullptr || std::holds_alternative<program::Throw>(operation) ||
      semantics.is_guard(point) || (holder && semantics.follows_reference(state.cube, point.method, holder)) ||
      std::ranges::any_of(state.cube.cells, is_of_other_thread)) {
    return false;
  }
  return !std::holds_alternative<program::Invoke>(operation) || is_transparent_call(semantics, point, lane, state);
}

}  // namespace hindsight::engine
