#include <algorithm>
#include <cstdlib>
#include <set>

#include <fmt/format.h>

#include "engine/repair/candidates.h"
#include "engine/repair/early_return.h"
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

/// The class of the register's value, if the source calls that value `this` or leaves it unsaid.
Symbol class_of_self(const model::Model& model, const model::Procedure& procedure, const program::Body& body,
                     Register holder) {
  const model::Definitions definitions(body);
  for (std::size_t hops = 0; hops < body.code.size(); ++hops) {
    const auto* cast = definitions.as<program::Cast>(holder, body);
    if (cast == nullptr) break;
    holder = cast->from;
  }
  if (const auto* outer = definitions.as<program::LoadField>(holder, body))
    return outer->field.name.view().starts_with("this$") ? outer->field.type : Symbol();
  const bool has_self = find_enclosing(model, procedure, [](Symbol) { return true; }).has_value();
  return has_self && holder == body.parameters.front() ? procedure.owner->name : Symbol();
}

/// Each call in the method that is given the enclosing object, and would take the trait's owner as well.
void change_owners_in(const Fault& fault, const model::Procedure& procedure, const logic::Trait& trait,
                      std::vector<Repair>& found) {
  const logic::MessagePattern& getter = trait.messages.front();
  const model::Code code = model::split_registers(model::Code(procedure.source->decode()));
  for (Pc pc = 0; pc < code.size(); ++pc) {
    const auto* call = std::get_if<program::Invoke>(&code[pc]);
    if (call == nullptr || fault.model().classes.contains(call->method.owner)) continue;
    const std::vector<Symbol>& parameters = call->method.signature->parameters;
    const auto taken = std::ranges::find_if(parameters, [&](Symbol type) {
      return fault.fits(type, trait.rule, *getter.result) && !fault.fits(type, trait.rule, getter.receiver);
    });
    if (taken == parameters.end()) continue;
    const std::size_t operand = call->arguments.size() - (parameters.end() - taken);
    const Symbol self = class_of_self(fault.model(), procedure, code.body, call->arguments[operand]);
    if (!self || !fault.fits(self, trait.rule, getter.receiver)) continue;

    Fix fix = spell_change_of_owner(*call, operand, getter.method, *procedure.owner);
    fix.location = fault.model().locate({fault.model().declared.at(procedure.source), 0});
    fix.location.line = static_cast<int>(code.body.code[pc].line);
    fix.location.instruction = code.origins[pc];
    Patch patch(fault.system, procedure.source->decode());
    Register& argument = std::get<program::Invoke>(patch[code.origins[pc]]).arguments[operand];
    argument = patch.call(getter, trait.rule, self, {argument});
    found.push_back({std::move(fix), {with_body(procedure, std::move(patch).insert_before({code.origins[pc]}))}});
  }
}

}  // namespace

std::vector<Repair> change_owners(const Fault& fault) {
  const model::Model& model = fault.model();
  std::vector<Repair> found;
  for (const logic::Trait* trait : traits_advising(fault.system, Advice::Owner)) {
    std::set<std::string> files;
    for (const SiteId site : fault.facts.sites) {
      const program::Class* own = site ? model.classes.find(model.sites[site].type) : nullptr;
      if (own != nullptr && fault.fits(own->name, trait->rule, trait->messages.front().receiver))
        files.insert(program::source_path(*own));
    }
    for (const model::Procedure& procedure : model.procedures) {
      if (!files.empty() && procedure.reachable && is_written(model, procedure) &&
          files.contains(program::source_path(*procedure.owner)))
        change_owners_in(fault, procedure, *trait, found);
    }
  }
  // The work is mostly written just below the call that gives it its owner.
  const model::Location& failure = fault.assertion.location;
  std::ranges::stable_sort(found, {}, [&](const Repair& repair) {
    const int distance = failure.line - repair.fix.location.line;
    return std::pair(distance < 0 || repair.fix.location.file != failure.file, std::abs(distance));
  });
  return found;
}

}  // namespace hindsight::engine
