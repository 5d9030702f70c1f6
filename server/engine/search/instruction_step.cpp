#include <algorithm>

#include "engine/search/steps.h"
#include "logic/heap_step.h"
#include "logic/terms.h"
#include "model/analysis/value_flow.h"
#include "model/lowering/initialisation.h"
#include "support/overloaded.h"

namespace hindsight::engine {
namespace {

bool has_cell(const Cube& cube, FieldId field) {
  return std::ranges::find(cube.cells, field, &logic::Cell::field) != cube.cells.end();
}

bool awaits_write(const Cube& cube, Point write) {
  return std::ranges::any_of(cube.cells, [&](const logic::Cell& cell) {
    return cell.field == model::kWrittenBy && cell.content.term == as_term(write);
  });
}

/// One instruction, backwards. Each case works on `draft_`, or splits it into `cases_`.
class InstructionStep {
 public:
  InstructionStep(const Semantics& semantics, Point point, const Crossing& crossing, const State& after)
      : semantics_(semantics),
        model_(semantics.model),
        point_(point),
        next_(crossing.next),
        is_observed_(is_observed(crossing.lane)),
        follows_arithmetic_(crossing.follows_arithmetic),
        draft_(semantics.draft(after)) {}

  void run(Transitions& out) && {
    const program::Operation& operation = model_.operation(point_);
    if (const Register to = model::written_by(operation)) result_ = draft_.take(to.index);
    if (result_) value_ = result_->term;
    semantics_.complete_dereference(draft_, point_);
    std::visit([&](const auto& op) { cross(op); }, operation);
    if (!cases_) cases_.emplace().push_back(std::move(draft_));
    add_transitions(out, {.from = Position::before(point_), .values = {value_}, .computes = computes_},
                    std::move(*cases_));
  }

 private:
  Term read(Draft& draft, Register holder) const {
    return holder ? semantics_.read(draft, point_.method, holder) : Term::null();
  }
  Term read(Register holder) { return read(draft_, holder); }
  Term read_object(Draft& draft, Register holder) const {
    const Term object = read(draft, holder);
    semantics_.require_object(draft, object);
    return object;
  }
  const model::RegisterInfo& info(Register holder) const { return model_.procedures[point_.method].registers[holder]; }
  bool is_guard() const { return semantics_.is_guard(point_); }

  template <class Constrain>
  void add_case(const Constrain& constrain) {
    if (!cases_) cases_.emplace();
    Draft draft = draft_;
    constrain(draft);
    logic::offer(*cases_, std::move(draft));
  }

  void cross(const auto& /*nothing that a cube could follow*/) {}

  void cross(const program::Constant& op) {
    if (!result_) return;
    match(
        op.value, [&](std::int64_t number) { draft_.unify(value_, Term::integer(number)); },
        [&](Symbol content) { draft_.unify(value_, semantics_.system.vocabulary().known_text(content)); },
        [&](program::ClassLiteral) { draft_.restrict(value_, {.foreign = semantics_.types.object_type()}); });
  }

  void cross(const program::Opaque& /*op*/) {
    if (result_ && result_->blamed) draft_.contradict();
  }

  void cross(const program::Move& op) {
    if (result_) semantics_.assign(draft_, point_.method, op.from, *result_);
  }

  void cross(const program::Return& op) {
    const auto returned = draft_.take(kReturned);
    if (returned && op.value) semantics_.assign(draft_, point_.method, op.value, *returned);
  }

  void cross(const program::Catch& /*op*/) {
    if (result_) draft_.bind(kThrown, *result_);
  }

  void cross(const program::Cast& op) {
    if (result_) semantics_.assign(draft_, point_.method, op.from, *result_);
    if (is_guard() || logic::find_binding(draft_.cube(), op.from.index) != nullptr) {
      draft_.restrict(read(op.from), logic::or_null(instances_of(op.type)));
    }
  }

  Domain instances_of(Symbol type) const {
    Domain instances = logic::objects_of(model_.link<TypeId>(point_), semantics_.types);
    if (!model_.may_be_foreign(type)) instances.foreign = {};
    return instances;
  }

  void cross(const program::InstanceOf& op) {
    if (!result_) return;
    const Term tested = read(op.from);
    add_case([&](Draft& yes) {
      yes.unify(value_, Term::integer(1));
      yes.restrict(tested, instances_of(op.type));
    });
    add_case([&](Draft& no) {
      no.unify(value_, Term::integer(0));
      no.exclude_type(tested, model_.link<TypeId>(point_));
    });
  }

  // Arithmetic and branches.

  void cross(const program::Arithmetic& op) {
    const auto right = [&] { return op.right ? read(op.right) : Term::integer(op.literal); };
    const bool divides = op.op == Operator::Divide || op.op == Operator::Remainder;
    const bool followed = result_ && follows_arithmetic_;
    if (divides && (followed || is_guard())) draft_.require(Comparison::NotEqual, right(), Term::integer(0));
    if (!followed) return;
    computes_ = true;
    const logic::Equation equation{op.op, value_, read(op.left), right()};
    if (op.op == Operator::Compare) return split_comparison(equation);
    const Domain operand = draft_.domain(equation.left);
    if (operand.low == 0 && operand.high == 1) {
      for (const int bit : {0, 1}) {
        add_case([&](Draft& draft) {
          draft.unify(equation.left, Term::integer(bit));
          draft.cube().equations.push_back(equation);
        });
      }
    } else if (!shift_range(equation)) {
      draft_.cube().equations.push_back(equation);
    }
  }

  void split_comparison(const logic::Equation& equation) {
    for (const auto& [sign, comparison] :
         {std::pair(-1, Comparison::Less), {0, Comparison::Equal}, {1, Comparison::Greater}}) {
      add_case([&, sign = sign, comparison = comparison](Draft& draft) {
        draft.unify(equation.result, Term::integer(sign));
        draft.require(comparison, equation.left, equation.right);
      });
    }
  }

  /// Where all that is known of `x + c` is its range, that is a range of `x`, or two if it wraps around.
  bool shift_range(const logic::Equation& equation) {
    const Term result = draft_.resolve(equation.result);
    if ((equation.op != Operator::Add && equation.op != Operator::Subtract) || !equation.right.is_integer() ||
        !result.is_variable() || logic::occurrences(draft_.cube())[result.value] > 0) {
      return false;
    }
    draft_.restrict(result, logic::kInts);
    const Domain range = draft_.domain(result);
    const std::int64_t step = equation.op == Operator::Add ? equation.right.value : -equation.right.value;
    for (const std::int64_t wrap : {std::int64_t{0}, std::int64_t{1} << 32, -(std::int64_t{1} << 32)}) {
      add_case([&](Draft& draft) {
        draft.restrict(equation.left, logic::kInts);
        draft.restrict(equation.left, {.low = range.low - step + wrap, .high = range.high - step + wrap});
      });
    }
    return true;
  }

  void cross(const program::Branch& op) {
    if (op.target == point_.pc + 1) return;
    draft_.require(next_ == op.target ? op.comparison : negated(op.comparison), read(op.left), read(op.right));
  }

  void cross(const program::Switch& op) {
    const Term on = read(op.on);
    cases_.emplace();
    for (const program::Switch::Case& one : op.cases) {
      if (one.target == next_) add_case([&](Draft& draft) { draft.unify(on, Term::integer(one.value)); });
    }
    if (next_ != point_.pc + 1) return;
    // The gaps between the cases, as ranges, which a cube keeps however many cases there are.
    std::vector<std::int64_t> values{logic::kInts.high + 1};
    for (const program::Switch::Case& one : op.cases) values.push_back(one.value);
    std::ranges::sort(values);
    std::int64_t low = logic::kInts.low;
    for (const std::int64_t value : values) {
      if (low < value) add_case([&](Draft& draft) { draft.restrict(on, {.low = low, .high = value - 1}); });
      low = value + 1;
    }
  }

  // The heap.

  void cross(const program::New& /*op*/) { allocate({}); }
  void cross(const program::NewArray& op) { allocate(op.length); }

  void allocate(Register length) {
    const Domain site{.sites = model_.sites[model_.link<SiteId>(point_)].only};
    if (result_) draft_.restrict(value_, site);
    if (!result_) value_ = draft_.fresh(site);
    // Other threads may have used the object since, so the cube keeps it.
    if (is_observed_ && model_.may_be_shared(site)) {
      if (result_) draft_.cube().cells.push_back({model::kMadeElsewhere, value_, {Term::integer(1)}, true});
      return;
    }
    if (length && is_guard()) draft_.require(Comparison::GreaterOrEqual, read(length), Term::integer(0));
    cases_ = logic::before_allocation(std::move(draft_), value_, [&](Draft& draft, const logic::Cell& cell) {
      if (cell.field == model::kMadeElsewhere && !is_observed_) draft.contradict();
      if (is_of_other_thread(cell)) return;
      draft.unify(cell.content.term, cell.field == model::kLength ? read(draft, length) : Term::null());
    });
  }

  void cross(const program::ArrayLength& op) {
    if (result_) draft_.cube().cells.push_back({model::kLength, read_object(draft_, op.array), *result_});
  }

  /// Nothing reaches a static field before its class has started to initialise.
  void note_initialised(const model::Field& field) {
    if (field.initialised) draft_.cube().cells.push_back({field.initialised, Term::any(), {Term::integer(1)}});
  }

  /// The instruction ran some time ago, and other threads can get at the object, or at the static field.
  bool may_have_changed_since(Register object) const {
    return is_observed_ && (!object || model_.may_be_shared(info(object).domain));
  }

  /// That a class was initialised before says nothing of the cube, and every use of the class would help it.
  bool is_idle_initialisation_test(FieldId flag) const {
    const auto is_of_class = [&](const logic::Cell& cell) {
      return cell.field == flag || model_.fields[cell.field].initialised == flag;
    };
    return model_.fields[flag].name == model::kInitialisedField && draft_.resolve(value_) != Term::integer(0) &&
           !semantics_.precision.guards.contains({point_.method, model::kOnceOnlyTest}) &&
           std::ranges::none_of(draft_.cube().cells, is_of_class);
  }

  void cross(const program::LoadField& op) {
    if (!result_) return;
    const auto id = model_.link<FieldId>(point_);
    if (model_.fields[id].open) return semantics_.from_framework(draft_, *result_, point_);
    if (is_idle_initialisation_test(id)) return;
    if (semantics_.system.always_has_object(id)) semantics_.require_object(draft_, value_);
    const bool is_past = may_have_changed_since(op.object) && !model_.fields[id].is_constant;
    draft_.cube().cells.push_back({id, op.object ? read_object(draft_, op.object) : Term::any(), *result_, is_past});
    if (draft_.may_equal(value_, model_.fields[id].initial)) note_initialised(model_.fields[id]);
  }

  void cross(const program::StoreField& op) {
    const auto id = model_.link<FieldId>(point_);
    if (model_.fields[id].open) return semantics_.hand_over(cases_.emplace(1, draft_), point_.method, op.from);
    const bool is_earlier = may_have_changed_since(op.object) && !model_.initialising.contains(point_);
    if (is_earlier && overwrites_null(id)) {
      const Term base = op.object ? read_object(draft_, op.object) : Term::any();
      draft_.cube().cells.push_back({model::kWrittenBy, base, {as_term(point_)}, true, true});
    }
    if (has_cell(draft_.cube(), id)) {
      note_initialised(model_.fields[id]);
      write(id, op.object, op.from);
    }
    if (!is_earlier && awaits_write(draft_.cube(), point_)) settle_awaited_write(op.object);
  }

  /// The null must then have come later. To show that it has not, the search has to place this write as well.
  bool overwrites_null(FieldId field) const {
    return semantics_.precision.follows_other_threads && !semantics_.system.may_store_null(point_) &&
           std::ranges::any_of(draft_.cube().cells, [&](const logic::Cell& cell) {
             return cell.field == field && cell.content.blamed && cell.is_exclusive();
           });
  }

  void settle_awaited_write(Register object) {
    if (!cases_) cases_.emplace(1, draft_);
    logic::split_each(*cases_, [&](Draft draft, Drafts& cases) {
      const Term base = object ? read_object(draft, object) : Term::any();
      const auto written = [&](Draft& here, Content content) { here.unify(content.term, as_term(point_)); };
      std::ranges::move(logic::before_write(std::move(draft), model::kWrittenBy, base, logic::Write::Latest, written),
                        std::back_inserter(cases));
    });
  }

  void write(FieldId field, Register object, Register from) {
    const Term base = object ? read_object(draft_, object) : Term::any();
    using enum logic::Write;
    const logic::Write write = model_.initialising.contains(point_) ? Initialising
                               : may_have_changed_since(object)     ? Earlier
                                                                    : Latest;
    cases_ = logic::before_write(std::move(draft_), field, base, write, [&](Draft& draft, Content content) {
      if (from) semantics_.assign(draft, point_.method, from, content);
    });
  }

  void require_in_bounds(Register array, Register index) {
    if (!is_guard()) return;
    const Term length = draft_.fresh(model_.fields[model::kLength].domain);
    draft_.cube().cells.push_back({model::kLength, read_object(draft_, array), {length}});
    draft_.require(Comparison::GreaterOrEqual, read(index), Term::integer(0));
    draft_.require(Comparison::Less, read(index), length);
  }

  void cross(const program::LoadElement& op) {
    require_in_bounds(op.array, op.index);
    if (!result_) return;
    const Domain& arrays = info(op.array).domain;
    logic::SiteSets& sets = draft_.universe().sets;
    add_case([&](Draft& own) {
      const Term array = read(own, op.array);
      own.restrict(array, {.sites = sets.difference(arrays.sites, &model_.held)});
      own.cube().cells.push_back({logic::kElement, array, *result_});
    });
    // The framework can change an array that it holds, but a null in one of the app's arrays may still be the app's.
    const bool may_be_any = !result_->blamed || model_.value_flow->may_hold_copy(point_.method, op.array);
    const Domain held{.sites = sets.intersection(arrays.sites, &model_.held),
                      .foreign = may_be_any ? arrays.foreign : TypeId()};
    add_case([&](Draft& draft) { draft.restrict(read(draft, op.array), held); });
    if (may_be_any) return;
    add_case([&](Draft& stored) {
      const Term array = read(stored, op.array);
      stored.restrict(array, {.foreign = arrays.foreign});
      stored.cube().cells.push_back({logic::kElement, array, *result_});
    });
  }

  void cross(const program::StoreElement& op) {
    require_in_bounds(op.array, op.index);
    if (has_cell(draft_.cube(), logic::kElement)) write(logic::kElement, op.array, op.from);
    if (!cases_) cases_.emplace(1, draft_);
    if (model_.may_be_held(info(op.array).domain)) semantics_.hand_over(*cases_, point_.method, op.from);
  }

  void cross(const program::FillArray& op) {
    if (has_cell(draft_.cube(), logic::kElement)) write(logic::kElement, op.array, {});
  }

  const Semantics& semantics_;
  const model::Model& model_;
  Point point_;
  Pc next_;
  bool is_observed_;
  bool follows_arithmetic_;
  Draft draft_;
  std::optional<Drafts> cases_;
  /// What the cube said of the register that the instruction writes.
  std::optional<Content> result_;
  Term value_;
  bool computes_ = false;
};

bool is_followed(const Semantics& semantics, Point point, const Cube& cube) {
  const model::Model& model = semantics.model;
  const program::Operation& operation = model.operation(point);
  const auto is_bound = [&](Register holder) { return holder && logic::find_binding(cube, holder.index) != nullptr; };
  const auto follows = [&](Register holder) {
    return holder && semantics.follows_reference(cube, point.method, holder);
  };
  const auto is_constant = [&](Register holder) {
    return !holder || model.procedures[point.method].registers[holder].constant;
  };
  const auto may_be_allocated = [&] {
    return std::ranges::any_of(cube.variables, [&](const Domain& domain) {
      return domain.sites != nullptr && domain.sites->contains(model.link<SiteId>(point).index);
    });
  };
  if (is_bound(model::written_by(operation)) || follows(model::dereferenced_by(operation)) || semantics.is_guard(point))
    return true;
  return match(
      operation,
      [&](const program::Branch& op) {
        return follows(op.left) || follows(op.right) || (is_constant(op.left) && is_constant(op.right));
      },
      [&](const program::Switch& op) { return follows(op.on) || is_constant(op.on); },
      [&](const program::Cast& op) { return is_bound(op.from); },
      [&](const program::Return&) { return logic::find_binding(cube, kReturned) != nullptr; },
      [&](const program::New&) { return may_be_allocated(); },
      [&](const program::NewArray&) { return may_be_allocated(); },
      [&](const program::StoreField&) {
        const auto field = model.link<FieldId>(point);
        return model.fields[field].open ? std::ranges::any_of(cube.variables, &Domain::held)
                                        : has_cell(cube, field) || awaits_write(cube, point);
      },
      [&](const program::StoreElement&) {
        return has_cell(cube, logic::kElement) || std::ranges::any_of(cube.variables, &Domain::held);
      },
      [&](const program::FillArray&) { return has_cell(cube, logic::kElement); }, [](const auto&) { return false; });
}

}  // namespace

bool is_transparent_instruction(const Semantics& semantics, Point point, const Cube& cube) {
  return !is_followed(semantics, point, cube);
}

void complete_instruction(const Semantics& semantics, Point point, const Crossing& crossing, const State& after,
                          Transitions& out) {
  semantics.note_step_in(point.method);
  if (!is_followed(semantics, point, after.cube)) return out.push_back({.from = Position::before(point)});
  InstructionStep(semantics, point, crossing, after).run(out);
}

}  // namespace hindsight::engine
