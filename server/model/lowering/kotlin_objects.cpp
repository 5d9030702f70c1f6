#include "model/lowering/kotlin_objects.h"

#include <algorithm>
#include <map>

#include "model/lowering/registers.h"

namespace hindsight::model {
namespace {

/// Any others are left to the call.
constexpr std::size_t kMaxRelatives = 32;

bool is_equality_test(const program::Instruction& instruction) {
  const auto* call = std::get_if<program::Invoke>(&instruction.operation);
  return call != nullptr && call->method.owner == "kotlin.jvm.internal.Intrinsics" && call->method.name == "areEqual" &&
         call->to && call->arguments.size() == 2;
}

}  // namespace

std::optional<Code> ObjectEqualityLowering::lower(const Code& code) {
  if (std::ranges::none_of(code.body.code, is_equality_test)) return std::nullopt;
  const Definitions definitions(code.body);
  std::map<Pc, Symbol> objects;
  for (Pc pc = 0; pc < code.size(); ++pc) {
    if (!is_equality_test(code.body.code[pc])) continue;
    for (const Register operand : std::get<program::Invoke>(code[pc]).arguments) {
      const auto* load = definitions.as<program::LoadField>(operand, code.body);
      if (load != nullptr && load->field.name == "INSTANCE" && classes_.contains(load->field.type))
        objects[pc] = load->field.type;
    }
  }
  if (objects.empty()) return std::nullopt;
  return rewrite(code, [&](Pc pc, Rewriter& out) {
    if (!objects.contains(pc)) return out.emit(code[pc]);
    emit_test(std::get<program::Invoke>(code[pc]), plain_relatives(objects.at(pc)), out);
  });
}

bool ObjectEqualityLowering::compares_by_identity(const program::Class& candidate) const {
  const auto declares_equals = [&](Symbol type) {
    const program::Class* own = classes_.find(type);
    return own != nullptr &&
           std::ranges::any_of(own->methods, [](const program::Method& method) { return method.name == "equals"; });
  };
  return candidate.access.has(program::Access::Final) &&
         classes_.framework_superclass(candidate.name) == "java.lang.Object" &&
         std::ranges::none_of(classes_.hierarchy().ancestry(candidate.name).types, declares_equals);
}

const std::vector<Symbol>& ObjectEqualityLowering::plain_relatives(Symbol type) {
  const auto [entry, is_new] = relatives_.try_emplace(type);
  if (!is_new) return entry->second;
  std::vector<Symbol> family = classes_.hierarchy().ancestry(type).types;
  std::erase_if(family, [&](Symbol super) { return !classes_.contains(super); });
  for (const program::Class* candidate : classes_.all()) {
    const std::vector<Symbol>& supertypes = classes_.hierarchy().ancestry(candidate->name).types;
    if (entry->second.size() < kMaxRelatives && std::ranges::find_first_of(supertypes, family) != supertypes.end() &&
        compares_by_identity(*candidate)) {
      entry->second.push_back(candidate->name);
    }
  }
  return entry->second;
}

void ObjectEqualityLowering::emit_test(const program::Invoke& call, const std::vector<Symbol>& plain,
                                       Rewriter& out) const {
  const Register left = call.arguments[0];
  const auto by_identity = static_cast<Pc>(2 * plain.size() + 3);
  const Pc end = by_identity + 4;
  out.emit_with_local_jumps(program::Branch{Comparison::Equal, left, {}, by_identity});
  for (const Symbol type : plain) {
    const Register is_plain = out.fresh();
    out.emit(program::InstanceOf{is_plain, left, type});
    out.emit_with_local_jumps(program::Branch{Comparison::NotEqual, is_plain, {}, by_identity});
  }
  const program::Program& program = classes_.program();
  const Symbol object = program.symbol("java.lang.Object");
  const program::MethodRef equals{object, program.symbol("equals"),
                                  program.signature({object}, call.method.signature->result)};
  out.emit(program::Invoke{call.to, program::Dispatch::Virtual, equals, call.arguments, true});
  out.emit_with_local_jumps(program::Goto{end});
  out.emit_with_local_jumps(program::Branch{Comparison::Equal, left, call.arguments[1], by_identity + 3});
  out.emit(program::Constant{call.to, 0});
  out.emit_with_local_jumps(program::Goto{end});
  out.emit(program::Constant{call.to, 1});
}

}  // namespace hindsight::model
