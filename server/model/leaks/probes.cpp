#include "model/leaks/probes.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/leaks/chains.h"
#include "model/lowering/assembler.h"
#include "model/lowering/derived_app.h"
#include "model/naming.h"

namespace hindsight::model {
namespace {

// The names by which `specs/leaks.cbcftl` knows a probe.
constexpr std::string_view kProbeType = "hindsight.LeakProbe";
constexpr Selector kInspect{"inspect"};

constexpr std::string_view kProbeInfix = "$$Leak";

const program::FieldRef& field_of(const Model& model, const Link& link) {
  return std::get<program::StoreField>(model.operation(link.point)).field;
}

void follow_chain(Assembler& code, const Model& model, const ReferenceChain& chain) {
  const auto require = [&](Register answer) { code.unless(answer, [&] { code.give(); }); };
  Register object;
  for (const Link& link : chain.links) {
    const Register holder = object;
    object =
        link.kind == Link::Kind::Field ? code.load(holder, field_of(model, link)) : code.anything(link.type.view());
    require(code.compute(program::InstanceOf{{}, object, link.type}));
    if (link.kind == Link::Kind::Registration)
      require(code.call_static(kLeakQueries, "isRegistered", kBoolean, {{kObject, object}}));
    if (link.kind == Link::Kind::Element)
      require(code.call_static(kLeakQueries, "stores", kBoolean, {{kObject, holder}, {kObject, object}}));
  }
  const program::MethodRef& test = chain.test.query;
  require(code.call_static(test.owner.view(), test.name.view(), kBoolean, {{chain.test.type().view(), object}}));
  code.raise();
}

bool is_capture(const Model& model, const Link& link) {
  return link.kind == Link::Kind::Field && model.fields[model.link<FieldId>(link.point)].synthetic;
}

std::string describe_link(const Model& model, const Link& link) {
  if (link.kind != Link::Kind::Field) {
    const program::MethodRef& call = std::get<program::Invoke>(model.operation(link.point)).method;
    return fmt::format("{}.{}()", short_name(model, call.owner), call.name.view());
  }
  const Field& field = model.fields[model.link<FieldId>(link.point)];
  if (is_capture(model, link)) return fmt::format("a capture of the {}", noun_for(model, field.owner));
  return fmt::format("{}.{}", short_name(model, field.owner), source_name(field));
}

/// The last link that the app could undo, or else the first.
Point weakest_link(const Model& model, const ReferenceChain& chain) {
  for (const Link& link : std::views::reverse(chain.links)) {
    if (link.kind != Link::Kind::Field || !(is_capture(model, link) || model.initialising.contains(link.point)))
      return link.point;
  }
  return chain.links.front().point;
}

program::Class probe_class(const Model& model, const ReferenceChain& chain, Symbol name) {
  const program::Program& program = model.app->program;
  program::Class probe{.name = name, .superclass = program.symbol(kObject), .access = {program::Access::Final}};
  ClassAssembler written(probe, program, 0);
  written.implement(kProbeType);
  written.add_method(logic::kConstructor, {}, kVoid, [](Assembler&) {});
  // The framework makes what the app does not, by a constructor that is not synthetic.
  probe.methods.back().access = {program::Access::Public};
  written.add_method(kInspect, [&](Assembler& code) { follow_chain(code, model, chain); });
  return probe;
}

}  // namespace

ProbedApp add_leak_probes(std::shared_ptr<const program::App> app, const Model& model) {
  const auto derived = std::make_shared<DerivedApp>(std::move(app));
  program::Program& program = derived->app.program;
  for (const program::Class& original : derived->base->program.classes()) {
    if (!is_leak_probe(original)) program.add_class(original);
  }
  program.add_class(callback_interface(program, kProbeType, std::span(&kInspect, 1)));

  ProbedApp probed{.app = {derived, &derived->app}};
  for (const ReferenceChain& chain : find_reference_chains(model)) {
    const Location place = model.locate(weakest_link(model, chain));
    std::vector<std::string> links;
    for (const Link& link : chain.links) links.push_back(describe_link(model, link));
    const Symbol name = program.symbol(fmt::format("{}{}{}", place.owner, kProbeInfix, probed.probes.size()));
    program.add_class(probe_class(model, chain, name));
    probed.probes.push_back({name, place, fmt::to_string(fmt::join(links, " → ")), chain.test.noun});
  }
  return probed;
}

bool is_leak_probe(const program::Class& candidate) {
  return candidate.name.view().find(kProbeInfix) != std::string_view::npos;
}

Point failure_of(const Model& model, const LeakProbe& probe) {
  const MethodId method = model.declared.at(&model.classes.find(probe.type)->methods.back());
  const std::vector<program::Instruction>& code = model.procedures[method].body().code;
  const auto is_throw = [](const program::Operation& one) { return std::holds_alternative<program::Throw>(one); };
  return {method,
          static_cast<Pc>(std::ranges::find_if(code, is_throw, &program::Instruction::operation) - code.begin())};
}

}  // namespace hindsight::model
