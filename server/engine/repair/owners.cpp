#include <algorithm>
#include <ranges>
#include <set>

#include <fmt/format.h>

#include "engine/repair/candidates.h"
#include "engine/repair/spelling.h"

namespace hindsight::engine {
namespace {

/// What the source says before and after. Kotlin passes the receiver of an extension without spelling it.
Fix spell_change_of_owner(const program::Invoke& call, std::size_t operand, const std::string& getter,
                          const program::Class& where) {
  const std::string owner = spell_getter(getter, where);
  const std::string method = call.method.name.str();
  if (!is_kotlin(where) || call.dispatch != program::Dispatch::Static || operand != 0) {
    return {.text = fmt::format("pass `{}` to `{}`, not `this`", owner, method),
            .edit = Fix::Edit::Replace,
            .code = owner,
            .subject = "this"};
  }
  const std::string member = call.arguments.size() == 1 ? spell_getter(method, where) : method;
  return {.text = fmt::format("use `{0}.{1}`, not `{1}`", owner, member),
          .edit = Fix::Edit::Replace,
          .code = owner + "." + member,
          .subject = member};
}

/// If the callin at this position is given an app object that has the trait's owner, and would take that as well.
std::optional<Repair> change_owner(const Fault& fault, std::size_t position, const logic::Trait& trait) {
  const model::Model& model = fault.model();
  const logic::MessagePattern& getter = trait.messages.front();
  const Point point = fault.facts.points[position];
  const program::Invoke& lowered = std::get<program::Invoke>(model.operation(point));
  const std::vector<logic::Value>& arguments = fault.history.messages[position].arguments;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const auto* object = std::get_if<logic::ObjectId>(&arguments[index]);
    const SiteId site = object != nullptr ? fault.facts.sites[*object] : SiteId();
    if (!site || !fault.fits(model.sites[site].type, trait.rule, getter.receiver) ||
        !fault.fits(lowered.method.signature->parameters[index], trait.rule, *getter.result))
      continue;
    const model::Procedure& procedure = model.procedures[point.method];
    const model::Location location = model.locate(point);
    Patch patch(fault.system, procedure.source->decode());
    auto* call = std::get_if<program::Invoke>(&patch[location.instruction]);
    if (call == nullptr || call->method.name != lowered.method.name ||
        call->arguments.size() != lowered.arguments.size())
      continue;
    const std::size_t operand = index + call->arguments.size() - arguments.size();
    Fix fix = spell_change_of_owner(*call, operand, getter.method, *procedure.owner);
    fix.location = location;
    call->arguments[operand] = patch.call(getter, trait.rule, model.sites[site].type, {call->arguments[operand]});
    return Repair{std::move(fix), {with_body(procedure, std::move(patch).insert_before({location.instruction}))}};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Repair> change_owners(const Fault& fault) {
  std::vector<Repair> found;
  std::set<Point> seen;
  for (const logic::Trait* trait : traits_advising(fault.system, Advice::Owner)) {
    for (std::size_t position = fault.history.messages.size(); position-- > 0;) {
      if (fault.history.messages[position].kind != logic::MessageKind::Callin ||
          seen.contains(fault.facts.points[position]))
        continue;
      if (std::optional<Repair> repair = change_owner(fault, position, *trait)) {
        seen.insert(fault.facts.points[position]);
        found.push_back(std::move(*repair));
      }
    }
  }
  return found;
}

}  // namespace hindsight::engine
