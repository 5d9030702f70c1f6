#include "bytecode/jvm/runtime_helpers.h"

#include "bytecode/body_builder.h"
#include "support/error.h"

namespace hindsight::bytecode::jvm {
namespace {

bool is_pattern_switch(const CallSite& site) {
  return site.bootstrap.owner == "java.lang.runtime.SwitchBootstraps" && site.signature->parameters.size() == 2 &&
         !program::is_primitive(site.signature->parameters.front().view());
}

bool is_record_method(const CallSite& site) {
  return site.bootstrap.owner == "java.lang.runtime.ObjectMethods" && !site.signature->parameters.empty();
}

void return_number(BodyBuilder& code, std::int64_t value) {
  code.add(program::Return{code.compute(program::Constant{{}, value})});
}

/// Whether `subject` fits a label. Only a type is decided here: a string, number or enum constant may fit or not.
program::Register fits_label(BodyBuilder& code, program::Register subject, const BootstrapArgument& label,
                             const program::Program& program) {
  const auto* literal = std::get_if<program::Literal>(&label);
  const auto* type = literal != nullptr ? std::get_if<program::ClassLiteral>(literal) : nullptr;
  if (type == nullptr) return code.compute(program::Opaque{{}, program.symbol("boolean")});
  return code.compute(program::InstanceOf{{}, subject, type->type});
}

/// Returns -1 for null, else the first label from the second argument on that fits, else the number of labels.
void write_pattern_switch(BodyBuilder& code, const CallSite& site, const program::Program& program) {
  const program::Register subject = code.parameter(0);
  const program::Pc not_null = code.add(program::Branch{Comparison::NotEqual, subject});
  return_number(code, -1);
  code.land(not_null);

  std::int64_t position = 0;
  for (const BootstrapArgument& label : site.arguments) {
    const program::Register index = code.compute(program::Constant{{}, position++});
    const program::Pc tried_before = code.add(program::Branch{Comparison::Less, index, code.parameter(1)});
    const program::Pc unfit = code.add(program::Branch{Comparison::Equal, fits_label(code, subject, label, program)});
    code.add(program::Return{index});
    code.land(tried_before);
    code.land(unfit);
  }
  return_number(code, position);
}

/// Hands the components to the framework, which may call their own `equals`, `hashCode` or `toString`.
void write_record_method(BodyBuilder& code, const CallSite& site, const program::Program& program) {
  const Symbol record = site.signature->parameters.front();
  std::vector<program::Register> records{code.parameter(0)};
  if (site.signature->parameters.size() > 1) {
    const program::Register is_alike = code.compute(program::InstanceOf{{}, code.parameter(1), record});
    const program::Pc alike = code.add(program::Branch{Comparison::NotEqual, is_alike});
    return_number(code, 0);
    code.land(alike);
    records.push_back(code.compute(program::Cast{{}, code.parameter(1), record}));
  }

  std::vector<program::Register> components;
  std::vector<Symbol> types;
  for (const BootstrapArgument& argument : site.arguments) {
    const auto* getter = std::get_if<MethodHandle>(&argument);
    if (getter == nullptr) continue;
    if (getter->kind != MethodHandle::Kind::GetField) throw InputError("a record's component is not a field");
    const auto& field = std::get<program::FieldRef>(getter->member);
    for (const program::Register holder : records) {
      components.push_back(code.compute(program::LoadField{{}, holder, field}));
      types.push_back(field.type);
    }
  }
  const program::MethodRef method{site.bootstrap.owner, site.name,
                                  program.signature(std::move(types), site.signature->result)};
  code.add(program::Return{code.compute(program::Invoke{{}, program::Dispatch::Static, method, components})});
}

}  // namespace

bool needs_runtime_helper(const CallSite& site) { return is_pattern_switch(site) || is_record_method(site); }

program::Method make_runtime_helper(const CallSite& site, std::uint32_t line, const program::Program& program) {
  if (site.signature->result == "void") throw InputError("a call site of `java.lang.runtime` has no result");
  BodyBuilder code(site.signature->parameters.size(), line);
  if (is_pattern_switch(site)) {
    write_pattern_switch(code, site, program);
  } else {
    write_record_method(code, site, program);
  }
  return code.method(site.name, site.signature, program::Access::Static | program::Access::Synthetic);
}

}  // namespace hindsight::bytecode::jvm
