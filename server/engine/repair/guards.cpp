#include <algorithm>
#include <map>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/repair/candidates.h"
#include "engine/repair/early_return.h"
#include "engine/repair/spelling.h"
#include "model/naming.h"

namespace hindsight::engine {
namespace {

using logic::RuleVariableId;

Fix guard_fix(std::string condition, model::Location location) {
  return {.text = fmt::format("return early if `{}`", condition),
          .edit = Fix::Edit::Guard,
          .location = std::move(location),
          .code = std::move(condition)};
}

/// The field whose value the register has.
FieldId field_behind(const model::Model& model, MethodId method, Register holder) {
  const model::Procedure& procedure = model.procedures[method];
  for (std::size_t hops = 0; hops < procedure.code.size(); ++hops) {
    if (procedure.definition<program::LoadField>(holder) != nullptr)
      return model.link<FieldId>({method, *procedure.definitions.only(holder)});
    const auto* move = procedure.definition<program::Move>(holder);
    const auto* cast = procedure.definition<program::Cast>(holder);
    if (move == nullptr && cast == nullptr) break;
    holder = move != nullptr ? move->from : cast->from;
  }
  return {};
}

std::optional<Repair> test_for_null(const Fault& fault) {
  const model::Model& model = fault.model();
  const Point point = fault.assertion.point;
  if (fault.assertion.failure != model::Assertion::Failure::NullDereference) return std::nullopt;
  const FieldId id = field_behind(model, point.method, model::dereferenced_by(model.operation(point)));
  if (!id || model.fields[id].synthetic) return std::nullopt;
  const model::Field& field = model.fields[id];
  const model::Procedure& procedure = model.procedures[point.method];
  Patch patch(fault.system, procedure.source->decode());
  const std::vector<Pc> places = places_to_return(procedure, patch.body(), fault.assertion.location.line);
  const auto has_field = [&](Symbol type) { return type && model.hierarchy.is_subtype(type, field.owner); };
  std::optional<Access> access =
      field.is_static ? std::nullopt : find_local(procedure, patch.body(), places, has_field);
  if (!access && std::ranges::count(patch.body().locals, field.name, &program::LocalName::name) == 0) {
    const bool is_in_scope = procedure.owner->name.view().starts_with(field.owner.view());
    access = !field.is_static ? find_enclosing(model, procedure, has_field)
             : is_in_scope    ? std::optional(Access())
                              : std::nullopt;
  }
  if (!access || places.empty() || (access->local && is_lateinit(model, id))) return std::nullopt;
  access->fields.push_back({field.owner, field.name, field.type});
  patch.when(patch.load(*access), Comparison::Equal, [&] { emit_return(patch, procedure, model.app->program); });
  return Repair{guard_fix(access->qualifier() + spell_null_test(model, id, true), fault.assertion.location),
                {with_body(procedure, std::move(patch).insert_before(places))}};
}

/// One `guard` trait: calls on an enclosing object and on their results, each with the answer that lets the code go on.
class GuardWriter {
 public:
  GuardWriter(const Fault& fault, const logic::Trait& trait)
      : fault_(fault),
        model_(fault.model()),
        trait_(trait),
        subject_(std::get<RuleVariableId>(trait.messages.front().receiver)) {}

  /// Before the failing line, or failing that at the start of its callback.
  std::optional<Repair> write() const {
    if (!is_chain() || !stops_witness()) return std::nullopt;
    if (std::optional<Repair> repair = write_at(fault_.assertion.point.method, fault_.assertion.location))
      return repair;
    const std::vector<std::size_t> failing = open_callbacks(fault_.history, fault_.facts.failing_thread);
    const MethodId callback = failing.empty() ? MethodId() : fault_.facts.points[failing.back()].method;
    if (!callback) return std::nullopt;
    const MethodId code = model::written_code_of(model_, callback);
    // What returns a value may be a state machine, whose first line is not where it goes on.
    if (!is_written(model_, model_.procedures[callback]) || !is_written(model_, model_.procedures[code]) ||
        model_.procedures[code].source->signature->result != "void")
      return std::nullopt;
    if (std::optional<Repair> repair = write_at(code, model_.locate({code, 0}))) return repair;
    return write_with_capture(model_.procedures[callback], code);
  }

 private:
  /// Each call is on the subject, or on the result of an earlier one.
  bool is_chain() const {
    std::vector<logic::Argument> known{subject_};
    return std::ranges::all_of(trait_.messages, [&](const logic::MessagePattern& call) {
      const bool has_receiver = std::ranges::count(known, call.receiver) > 0;
      known.push_back(*call.result);
      return has_receiver;
    });
  }

  /// Otherwise the result must not be null.
  bool is_receiver(const logic::Argument& result) const {
    return std::ranges::count(trait_.messages, result, &logic::MessagePattern::receiver) > 0;
  }

  bool is_subject(Symbol type) const { return fault_.fits(type, trait_.rule, subject_); }

  bool stops_witness() const {
    return std::ranges::any_of(fault_.history.objects.ids(), [&](logic::ObjectId object) {
      const SiteId site = fault_.facts.sites[object];
      return site && is_subject(model_.sites[site].type) && fault_.is_excluded_in(passing_guard(object));
    });
  }

  /// The history in which the guard lets the failure through.
  logic::History passing_guard(logic::ObjectId subject) const {
    logic::History variant = fault_.history;
    std::map<logic::Argument, logic::Value> values{{subject_, subject}};
    const bool ends_in_call = fault_.assertion.failure == model::Assertion::Failure::CallThrows;
    for (const logic::MessagePattern& pattern : trait_.messages) {
      logic::Message call{
          .kind = logic::MessageKind::Callin, .method = pattern.method, .receiver = values.at(pattern.receiver)};
      const auto earlier =
          std::ranges::find_if(std::views::reverse(variant.messages), [&](const logic::Message& other) {
            return other.method == call.method && other.receiver == call.receiver && other.result;
          });
      if (const bool* answer = std::get_if<bool>(&*pattern.result)) {
        call.result = *answer;
      } else if (is_receiver(*pattern.result) && earlier != variant.messages.rend()) {
        call.result = earlier->result;
      } else {
        call.result = variant.objects.add(
            {.types = logic::Ancestry(fault_.system.vocabulary().supertype_names(type_of(*pattern.result)))});
      }
      values[*pattern.result] = *call.result;
      variant.messages.insert(variant.messages.end() - (ends_in_call ? 1 : 0), std::move(call));
    }
    return variant;
  }

  Symbol type_of(const logic::Argument& result) const {
    const logic::TypeNames& types = trait_.rule.variables[std::get<RuleVariableId>(result)].type;
    return fault_.system.vocabulary().binary_name(types.empty() ? "java.lang.Object" : types.front());
  }

  std::string spell(const Access& subject, const program::Class& where) const {
    std::map<logic::Argument, std::string> prefixes{{subject_, subject.qualifier()}};
    std::vector<std::string> failures;
    for (const logic::MessagePattern& call : trait_.messages) {
      const std::string prefix = prefixes.at(call.receiver);
      if (const bool* answer = std::get_if<bool>(&*call.result)) {
        failures.push_back((*answer ? "!" : "") + prefix + spell_getter(call.method, where));
      } else if (is_receiver(*call.result)) {
        prefixes[*call.result] = prefix + spell_getter(call.method, where) + ".";
      } else {
        // As a Kotlin property, `view` could be a parameter of the code around it.
        failures.push_back(prefix + call.method + "() == null");
      }
    }
    return fmt::to_string(fmt::join(failures, " || "));
  }

  void emit(Patch& patch, const Access& subject, const model::Procedure& procedure) const {
    std::map<logic::Argument, Register> registers{{subject_, patch.load(subject)}};
    for (const logic::MessagePattern& call : trait_.messages) {
      const Symbol type = call.receiver == logic::Argument(subject_) ? subject.type : type_of(call.receiver);
      const Register result = patch.call(call, trait_.rule, type, {registers.at(call.receiver)});
      if (is_receiver(*call.result)) {
        registers[*call.result] = result;
      } else {
        patch.when(result, call.result == logic::Argument(false) ? Comparison::NotEqual : Comparison::Equal,
                   [&] { emit_return(patch, procedure, model_.app->program); });
      }
    }
  }

  std::optional<Repair> write_at(MethodId method, const model::Location& location) const {
    const model::Procedure& procedure = model_.procedures[method];
    Patch patch(fault_.system, procedure.source->decode());
    const std::vector<Pc> places = places_to_return(procedure, patch.body(), location.line);
    const auto is_wanted = [&](Symbol type) { return type && is_subject(type); };
    std::optional<Access> subject = find_local(procedure, patch.body(), places, is_wanted);
    if (!subject) subject = find_enclosing(model_, procedure, is_wanted);
    if (!subject || places.empty()) return std::nullopt;
    emit(patch, *subject, procedure);
    return Repair{guard_fix(spell(*subject, *procedure.owner), location),
                  {with_body(procedure, std::move(patch).insert_before(places))}};
  }

  /// The guard stands first in the source, so it may as well be in the callback that leads there.
  std::optional<Repair> write_with_capture(const model::Procedure& callback, MethodId code) const {
    const model::Procedure& written = model_.procedures[code];
    const model::Location location = model_.locate({code, 0});
    const bool is_inline =
        written.owner == callback.owner || written.source->name.view().find("lambda$") != std::string_view::npos;
    if (!is_inline || callback.source->signature->result != "void" ||
        places_to_return(written, written.source->decode(), location.line).empty())
      return std::nullopt;
    std::optional<Capture> capture =
        capture_enclosing(fault_.system, *callback.owner, [&](Symbol type) { return is_subject(type); });
    if (!capture) return std::nullopt;
    Patch patch(fault_.system, callback.source->decode());
    emit(patch, capture->access, callback);
    program::Class changed = with_body(callback, std::move(patch).insert_before({0}));
    const program::FieldRef& field = capture->access.fields.front();
    changed.fields.push_back({field.name, field.type, {program::Access::Synthetic}});
    return Repair{guard_fix(spell(capture->access, *written.owner), location),
                  {std::move(changed), std::move(capture->maker)}};
  }

  const Fault& fault_;
  const model::Model& model_;
  const logic::Trait& trait_;
  RuleVariableId subject_;
};

}  // namespace

std::vector<Repair> add_guards(const Fault& fault) {
  if (std::optional<Repair> repair = test_for_null(fault)) return {std::move(*repair)};
  // In a teardown callback a guard always gives one answer, so it would only switch the code off.
  const std::vector<std::size_t> failing = open_callbacks(fault.history, fault.facts.failing_thread);
  if (!failing.empty() && fault.adviser.holds(Advice::Teardown, failing.front())) return {};
  std::vector<Repair> found;
  for (const logic::Trait* trait : traits_advising(fault.system, Advice::Guard)) {
    if (std::optional<Repair> repair = GuardWriter(fault, *trait).write()) found.push_back(std::move(*repair));
  }
  return found;
}

}  // namespace hindsight::engine
