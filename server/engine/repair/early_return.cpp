#include "engine/repair/early_return.h"

#include <algorithm>
#include <set>

#include "model/naming.h"

namespace hindsight::engine {
namespace {

constexpr std::string_view kUnit = "kotlin.Unit";
constexpr std::size_t kDeepestNesting = 6;

/// A Kotlin lambda with no result returns `Unit`.
bool has_no_result(const model::Procedure& procedure, const program::Body& body) {
  const Symbol result = procedure.source->signature->result;
  if (result == "void" || result == kUnit) return true;
  for (Pc pc = 1; result == "java.lang.Object" && pc < body.code.size(); ++pc) {
    const auto* loaded = std::get_if<program::LoadField>(&body.code[pc - 1].operation);
    if (loaded != nullptr && loaded->field.type == kUnit &&
        std::holds_alternative<program::Return>(body.code[pc].operation))
      return true;
  }
  return false;
}

/// The instructions that control gets to from `start` without passing one at which it `stops`, and those.
template <class Stops>
std::set<Pc> reach(const program::Body& body, Pc start, const Stops& stops) {
  std::set<Pc> seen{start};
  for (std::vector<Pc> pending{start}; !pending.empty();) {
    const Pc pc = pending.back();
    pending.pop_back();
    if (stops(pc)) continue;
    const auto visit = [&](Pc next) {
      if (seen.insert(next).second) pending.push_back(next);
    };
    model::for_each_successor(body, pc, visit);
    model::for_each_handler(body, pc, [&](const program::Handler& handler) { visit(handler.target); });
  }
  return seen;
}

/// The framework demands the `super` call of many callbacks, and a `finally` block or a monitor would have to be left.
bool must_go_on(const model::Procedure& procedure, const program::Body& body, Pc place) {
  const auto is_finally = [&](const program::Handler& handler) {
    return !handler.type && handler.begin <= place && place < handler.end;
  };
  const auto calls_super = [&](Pc pc) {
    const auto* call = std::get_if<program::Invoke>(&body.code[pc].operation);
    return call != nullptr && call->dispatch == program::Dispatch::Direct &&
           call->method.name == procedure.source->name && call->method.owner != procedure.owner->name;
  };
  return std::ranges::any_of(body.handlers, is_finally) ||
         std::ranges::any_of(reach(body, place, [](Pc) { return false; }), calls_super);
}

}  // namespace

std::vector<Pc> places_to_return(const model::Procedure& procedure, const program::Body& body, int line) {
  if (procedure.source->name.view().starts_with('<') || !has_no_result(procedure, body)) return {};
  const auto is_on_line = [&](Pc pc) {
    return static_cast<int>(body.code[pc].line) == line &&
           !std::holds_alternative<program::Catch>(body.code[pc].operation);
  };
  std::vector<Pc> places;
  std::ranges::copy_if(reach(body, 0, is_on_line), std::back_inserter(places), is_on_line);
  std::set<Pc> covered;
  for (const Pc place : places) {
    if (must_go_on(procedure, body, place)) return {};
    // Copies share no code. Otherwise control enters the line in its middle, as a coroutine does when it resumes.
    for (const Pc pc : reach(body, place, [&](Pc next) { return !is_on_line(next); })) {
      if (is_on_line(pc) && !covered.insert(pc).second) return {};
    }
  }
  return places;
}

void emit_return(Patch& patch, const model::Procedure& procedure, const program::Program& program) {
  if (procedure.source->signature->result == "void") return patch.emit(program::Return{});
  const Symbol unit = program.symbol(kUnit);
  patch.emit(program::Return{patch.load({.fields = {{unit, program.symbol("INSTANCE"), unit}}})});
}

std::optional<Access> find_enclosing(const model::Model& model, const model::Procedure& procedure,
                                     const std::function<bool(Symbol)>& is_wanted) {
  // The body of a lambda may be static, and get the object as its first parameter.
  const std::vector<Symbol>& parameters = procedure.source->signature->parameters;
  const bool is_given = procedure.source->name.view().find("lambda$") != std::string_view::npos &&
                        !parameters.empty() && parameters.front() == procedure.owner->name;
  if (!procedure.has_receiver() && !is_given) return std::nullopt;
  Access access{0, {}, procedure.owner->name};
  while (!is_wanted(access.type)) {
    const program::Class* inner = model.classes.find(access.type);
    if (inner == nullptr || access.fields.size() == kDeepestNesting) return std::nullopt;
    const auto outer = std::ranges::find_if(
        inner->fields, [](const program::Field& field) { return field.name.view().starts_with("this$"); });
    if (outer == inner->fields.end()) return std::nullopt;
    access.fields.push_back({inner->name, outer->name, outer->type});
    access.type = outer->type;
  }
  return access;
}

std::optional<Access> find_local(const model::Procedure& procedure, const program::Body& body,
                                 const std::vector<Pc>& places, const std::function<bool(Symbol)>& is_wanted) {
  if (places.size() != 1) return std::nullopt;
  const auto is_dereferenced = [&](const program::LocalName& local) {
    return std::ranges::any_of(procedure.body().code, [&](const program::Instruction& instruction) {
      const Register holder = model::dereferenced_by(instruction.operation);
      return holder && instruction.line == body.code[places.front()].line &&
             procedure.local_name(holder) == local.name && is_wanted(procedure.registers[holder].type);
    });
  };
  for (const program::LocalName& local : body.locals) {
    const bool is_written = local.name != "this" && local.name.view().find('$') == std::string_view::npos;
    if (!is_written || places.front() < local.begin || places.front() >= local.end || !is_dereferenced(local)) continue;
    const auto lowered = std::ranges::find_if(procedure.body().locals, [&](const program::LocalName& one) {
      return one.name == local.name && is_wanted(procedure.registers[one.holder].type);
    });
    return Access{.type = procedure.registers[lowered->holder].type, .local = local};
  }
  return std::nullopt;
}

std::optional<Capture> capture_enclosing(const model::System& system, const program::Class& anonymous,
                                         const std::function<bool(Symbol)>& is_wanted) {
  const model::Model& model = system.model();
  if (!model::is_anonymous(anonymous) || std::ranges::count(model.sites, anonymous.name, &model::Site::type) != 1)
    return std::nullopt;
  const Point point = std::ranges::find(model.sites, anonymous.name, &model::Site::type)->point;
  const model::Procedure& maker = model.procedures[point.method];
  const std::optional<Access> outer = find_enclosing(model, maker, is_wanted);
  if (!outer || !is_written(model, maker)) return std::nullopt;
  Patch patch(system, maker.source->decode());
  const Pc made_at = model.locate(point).instruction;
  const auto* made = std::get_if<program::New>(&patch[made_at]);
  if (made == nullptr) return std::nullopt;
  const program::FieldRef field{anonymous.name, model.app->program.symbol("this$captured"), outer->type};
  patch.emit(program::StoreField{made->to, field, patch.load(*outer)});
  return Capture{{0, {field}, outer->type}, with_body(maker, std::move(patch).insert_before({made_at + 1}))};
}

}  // namespace hindsight::engine
