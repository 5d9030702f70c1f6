#include "model/lowering/assembler.h"

namespace hindsight::model {
namespace {

std::vector<std::string_view> parameters_of(const Selector& selector) {
  if (selector.parameter.empty()) return {};
  return {selector.parameter};
}

}  // namespace

program::MethodRef method_named(const program::Program& program, std::string_view owner, std::string_view name,
                                const std::vector<std::string_view>& parameters, std::string_view result) {
  std::vector<Symbol> types;
  for (const std::string_view type : parameters) types.push_back(program.symbol(type));
  return {program.symbol(owner), program.symbol(name), program.signature(std::move(types), program.symbol(result))};
}

program::Class callback_interface(const program::Program& program, std::string_view name,
                                  std::span<const Selector> callbacks) {
  using program::Access;
  program::Class type{.name = program.symbol(name),
                      .superclass = program.symbol(kObject),
                      .access = {Access::Interface | Access::Abstract},
                      .origin = program::Origin::Framework};
  for (const Selector& callback : callbacks) {
    type.methods.push_back({program.symbol(callback.name),
                            program.signature({}, program.symbol(kVoid)),
                            {Access::Public | Access::Abstract}});
  }
  return type;
}

void Assembler::hand_over(Register value, Symbol type) {
  store({}, {program_.symbol(kObject), program_.symbol("operand"), type}, value);
}

Register Assembler::send(Register receiver, const Selector& selector, Register argument) {
  program::Invoke call{
      .to = selector.result == kVoid ? Register() : fresh(),
      .dispatch = program::Dispatch::Virtual,
      .method = method_named(program_, kObject, selector.name, parameters_of(selector), selector.result),
      .arguments = {receiver},
      .by_library = true};
  if (argument) call.arguments.push_back(argument);
  add(call);
  return call.to;
}

Register Assembler::call_static(std::string_view owner, std::string_view name, std::string_view result,
                                const std::vector<std::pair<std::string_view, Register>>& arguments) {
  program::Invoke call{.to = result == kVoid ? Register() : fresh(), .dispatch = program::Dispatch::Static};
  std::vector<std::string_view> types;
  for (const auto& [type, value] : arguments) {
    types.push_back(type);
    call.arguments.push_back(value);
  }
  call.method = method_named(program_, owner, name, types, result);
  add(call);
  return call.to;
}

void Assembler::skip(program::Branch branch, const Block& block) {
  const Pc test = next();
  add(branch);
  block();
  std::get<program::Branch>(body_.code[test].operation).target = next();
}

void Assembler::either(const Block& one, const Block& other) {
  Pc exit = 0;
  maybe([&] {
    one();
    exit = next();
    add(program::Goto{});
  });
  other();
  std::get<program::Goto>(body_.code[exit].operation).target = next();
}

void Assembler::repeat(const Block& block) {
  const Pc start = next();
  maybe([&] {
    block();
    add(program::Goto{start});
  });
}

void Assembler::attempt(const Block& block, const std::function<void(Register)>& handler) {
  const Pc begin = next();
  block();
  const Pc end = next();
  add(program::Goto{});
  body_.handlers.push_back({begin, end, {}, next()});
  handler(compute(program::Catch{}));
  std::get<program::Goto>(body_.code[end].operation).target = next();
}

program::Body Assembler::finish(std::string_view result) && {
  give(result == kVoid ? Register() : number(0));
  return std::move(body_);
}

program::FieldRef ClassAssembler::add_field(std::string_view name, std::string_view type) {
  const program::FieldRef field = add_variable(name, type);
  class_.fields.back().access.bits |= program::Access::Final;
  return field;
}

program::FieldRef ClassAssembler::add_variable(std::string_view name, std::string_view type) {
  const program::FieldRef field{class_.name, program_.symbol(name), program_.symbol(type)};
  class_.fields.push_back({field.name, field.type, {program::Access::Synthetic}});
  return field;
}

void ClassAssembler::add_constant(std::string_view name, std::string_view text) {
  using program::Access;
  class_.fields.push_back({program_.symbol(name),
                           program_.symbol("java.lang.String"),
                           {Access::Synthetic | Access::Static | Access::Final},
                           program_.symbol(text)});
}

void ClassAssembler::add_method(const Selector& selector, const Writing& writing) {
  add_method(selector.name, parameters_of(selector), selector.result, writing);
}

void ClassAssembler::add_method(std::string_view name, const std::vector<std::string_view>& parameters,
                                std::string_view result, const Writing& writing) {
  Assembler code(program_, line_);
  for (std::size_t i = 0; i <= parameters.size(); ++i) code.add_parameter();
  writing(code);
  const program::MethodRef method = method_named(program_, kObject, name, parameters, result);
  // Where Kotlin's library is not among the inputs, any public method counts as a callback.
  const bool overrides = name == "resumeWith" || name == "collect" || name == "emit" || name == "invoke";
  add_method(method.name, method.signature, overrides ? program::Access::Public : 0U, std::move(code).finish(result));
}

void ClassAssembler::add_method(Symbol name, const program::Signature* signature, std::uint32_t access,
                                program::Body body) {
  class_.methods.push_back(
      {name, signature, {access | program::Access::Synthetic}, [body = std::move(body)] { return body; }});
}

}  // namespace hindsight::model
