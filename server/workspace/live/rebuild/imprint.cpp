#include "workspace/live/rebuild/imprint.h"

#include <algorithm>
#include <set>

#include "model/effects.h"
#include "support/overloaded.h"
#include "workspace/live/rebuild/digester.h"

namespace hindsight::workspace::live {
namespace {

using model::MethodId;

class MethodImprinter {
 public:
  MethodImprinter(const model::Model& model, Digester& digest, MethodId method)
      : model_(model), digest_(digest), method_(method) {}

  MethodImprint run() && {
    // Naming every member makes this stop compiling when there is a new one to think about.
    const auto& [role, owner, source, code, predecessors, definitions, registers, links, caught, reachable, callers,
                 own_calls, entry] = model_.procedures[method_];
    code_ = digest_(method_, source->access, owner->access, code.body.parameters, code.body.handlers, caught);
    if (entry) code_ = digest_(code_, model_.entries[entry].may_be_caught, model_.entries[entry].spontaneous);
    facts_ = digest_(registers);
    for (model::Pc pc = 0; pc < code.size(); ++pc) add_instruction({method_, pc});

    std::set<MethodId> calling;
    for (const model::CallId call : callers) calling.insert(model_.calls[call].point.method);
    Digest outline = digest_(method_, reachable, entry ? digest_(model_.entries[entry]) : 0);
    for (const MethodId caller : calling) outline += digest_(caller);
    return {outline, code_, digest_(code_, facts_, outline)};
  }

 private:
  void add_instruction(model::Point point) {
    const program::Operation& operation = model_.operation(point);
    code_ = digest_(code_, operation);
    const auto add_field = [&](const auto&) {
      code_ = mix(code_, digest_.declaration(model_.link<model::FieldId>(point)));
      facts_ = mix(facts_, digest_.facts(model_.link<model::FieldId>(point)));
    };
    const auto add_type = [&](const auto& op) { code_ = mix(code_, digest_.type(op.type)); };
    const auto add_site = [&](const auto& op) {
      add_type(op);
      facts_ = digest_(facts_, model_.link<model::SiteId>(point));
    };
    match(
        operation, [&](const program::LoadField& op) { add_field(op); },
        [&](const program::StoreField& op) { add_field(op); }, [&](const program::Cast& op) { add_type(op); },
        [&](const program::InstanceOf& op) { add_type(op); }, [&](const program::New& op) { add_site(op); },
        [&](const program::NewArray& op) { add_site(op); },
        [&](const program::Invoke&) { add_call(model_.calls[model_.link<model::CallId>(point)]); }, [](const auto&) {});
  }

  void add_call(const model::Call& call) {
    code_ = digest_(code_, call.form, call.is_callin, call.is_callin ? model_.invoke(call).method.name.view() : "");
    for (const model::Call::Target& target : call.targets) code_ += digest_(target.callee);
    facts_ = digest_(facts_, call);
  }

  const model::Model& model_;
  Digester& digest_;
  MethodId method_;
  Digest code_ = 0;
  Digest facts_ = 0;
};

Digest digest_of_operands(const model::Model& model, model::CallId id, Digester& digest) {
  const model::Call& call = model.calls[id];
  const model::Procedure& caller = model.procedures[call.point.method];
  Digest operands = digest(call.point.method, call.form, call.is_polymorphic(),
                           std::ranges::binary_search(model.recovering_calls, id));
  for (const program::Register one : model.invoke(call).arguments)
    operands =
        digest(operands, logic::only_objects(caller.registers[one].domain), model::parameter_behind(caller, one));
  return operands;
}

/// A library's code is never read, so only its declarations count.
Digest digest_of_declarations(const program::Class& owner, Digester& digest) {
  Digest sum = digest(owner.name, owner.superclass, owner.interfaces, owner.access);
  for (const program::Method& method : owner.methods) {
    sum += digest(owner.name, method.name, method.signature, method.access);
  }
  return sum;
}

}  // namespace

Imprint::Imprint(const model::Model& model, Digest settings) : names(model) {
  Digester digest(model, *model.vocabulary, names);
  for (const MethodId method : model.procedures.ids()) {
    whole += methods[methods.add(MethodImprinter(model, digest, method).run())].facts;
  }
  for (const model::CallId call : model.calls.ids()) operands.add(digest_of_operands(model, call, digest));
  for (const model::Entry& entry : model.entries) {
    if (entry.kind != model::Entry::Kind::Callback) continue;
    const Symbol name = model.vocabulary->spelling(entry.form.name);
    entries.emplace(entry_key(model.procedures[entry.method].owner->name, name.view()), entry.method);
  }

  surroundings = digest(settings, model.application ? model.entries[model.application].method : MethodId());
  for (const std::string& handler : model.app->layouts.click_handlers) surroundings += mix(0, handler);
  for (const program::Class& owner : model.app->program.classes()) {
    (model.classes.contains(owner.name) ? whole : surroundings) += digest_of_declarations(owner, digest);
  }
  // Witnesses and rules spell the names that the compiler gave.
  for (const MethodId method : model.procedures.ids()) {
    const model::Procedure& procedure = model.procedures[method];
    whole += digest(method, procedure.owner->name.view(), procedure.source->name.view());
  }
  whole = mix(whole, surroundings);
}

Digest Imprint::entry_key(Symbol owner, std::string_view method) const { return mix(names.of(owner), method); }

}  // namespace hindsight::workspace::live
