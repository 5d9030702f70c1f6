#include "bytecode/kotlin_lazy.h"

#include <utility>
#include <vector>

#include "bytecode/body_builder.h"
#include "bytecode/lambda.h"
#include "program/lazy_class.h"

namespace hindsight::bytecode {
namespace {

constexpr std::string_view kLazyType = "kotlin.Lazy";

class LazyClassWriter {
 public:
  LazyClassWriter(Symbol name, const program::Program& program)
      : program_(program),
        initialiser_(program::lazy_initialiser_field(name, program)),
        value_{name, program.symbol("value"), program.symbol("java.lang.Object")},
        done_{name, program.symbol("isInitialized"), program.symbol("boolean")} {}

  program::Class write(const program::Class& holder) const {
    program::Class lazy = empty_call_site_class(value_.owner, holder, program_);
    lazy.interfaces = {program_.symbol(kLazyType)};
    for (const program::FieldRef& field : {initialiser_, value_, done_}) {
      lazy.fields.push_back({field.name, field.type, {program::Access::Synthetic}});
    }
    lazy.methods = {get_value(), is_initialized()};
    return lazy;
  }

 private:
  static program::Register load(BodyBuilder& code, const program::FieldRef& field) {
    return code.compute(program::LoadField{{}, code.parameter(0), field});
  }

  program::Method get_value() const {
    const program::Signature* gives_object = program_.signature({}, value_.type);
    const program::MethodRef invoke{initialiser_.type, program_.symbol("invoke"), gives_object};
    BodyBuilder code(1, 0);
    const program::Pc known = code.add(program::Branch{Comparison::NotEqual, load(code, done_)});
    const program::Register computed =
        code.compute(program::Invoke{{}, program::Dispatch::Virtual, invoke, {load(code, initialiser_)}});

    // If the initialiser read the property itself, which of the two values stays depends on the mode of thread safety.
    const program::Pc first = code.add(program::Branch{Comparison::Equal, load(code, done_)});
    const program::Pc kept =
        code.add(program::Branch{Comparison::Equal, code.compute(program::Opaque{{}, done_.type})});
    code.land(first);
    code.add(program::StoreField{code.parameter(0), value_, computed});
    code.add(program::StoreField{code.parameter(0), done_, code.compute(program::Constant{{}, std::int64_t{1}})});

    code.land(known);
    code.land(kept);
    code.add(program::Return{load(code, value_)});
    return code.method(program_.symbol("getValue"), gives_object, program::Access::Public);
  }

  program::Method is_initialized() const {
    BodyBuilder code(1, 0);
    code.add(program::Return{load(code, done_)});
    return code.method(done_.name, program_.signature({}, done_.type), program::Access::Public);
  }

  const program::Program& program_;
  program::FieldRef initialiser_;
  program::FieldRef value_;
  program::FieldRef done_;
};

}  // namespace

void add_lazy_classes(program::Program& program) {
  std::vector<program::Class> made;
  for (const program::Class& holder : program.classes()) {
    for (const program::Field& field : holder.fields) {
      if (field.type != kLazyType || !field.name.view().ends_with("$delegate")) continue;
      made.push_back(
          LazyClassWriter(program::lazy_class_name(holder.name, field.name, program), program).write(holder));
    }
  }
  for (program::Class& lazy : made) program.add_class(std::move(lazy));
}

}  // namespace hindsight::bytecode
