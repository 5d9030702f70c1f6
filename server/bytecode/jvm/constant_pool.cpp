#include "bytecode/jvm/constant_pool.h"

#include <fmt/format.h>

#include "bytecode/descriptor.h"

namespace hindsight::bytecode::jvm {
namespace {

using Tag = ConstantPool::Tag;

std::string_view take_payload(ByteReader& file, Tag tag) {
  switch (tag) {
    case Tag::Utf8: return file.bytes(file.u16());
    case Tag::Class:
    case Tag::String:
    case Tag::MethodType:
    case Tag::Module:
    case Tag::Package: return file.bytes(2);
    case Tag::MethodHandle: return file.bytes(3);
    case Tag::Integer:
    case Tag::Float:
    case Tag::Field:
    case Tag::Method:
    case Tag::InterfaceMethod:
    case Tag::NameAndType:
    case Tag::Dynamic:
    case Tag::InvokeDynamic: return file.bytes(4);
    case Tag::Long:
    case Tag::Double: return file.bytes(8);
    default: throw InputError(fmt::format("the constant pool has the unknown tag {}", static_cast<int>(tag)));
  }
}

[[noreturn]] void wrong_constant(std::size_t index) {
  throw InputError(fmt::format("constant {} is not of the kind that its use requires", index));
}

}  // namespace

ConstantPool::ConstantPool(ByteReader& file, const program::Program& program) : program_(program) {
  const std::size_t count = file.u16();
  file.require(count);
  entries_.resize(count);
  for (std::size_t index = 1; index < count; ++index) {
    const auto kind = static_cast<Tag>(file.u8());
    entries_[index] = {kind, take_payload(file, kind)};
    if (kind == Tag::Long || kind == Tag::Double) ++index;
  }
}

void ConstantPool::read_bootstrap_methods(ByteReader attribute) {
  for (std::size_t left = attribute.u16(); left > 0; --left) {
    bootstrap_methods_.push_back(attribute);
    attribute.skip(2);
    attribute.skip(2 * std::size_t{attribute.u16()});
  }
}

Tag ConstantPool::tag(std::size_t index) const {
  if (index >= entries_.size()) throw InputError(fmt::format("constant {} lies outside the constant pool", index));
  return entries_[index].tag;
}

ByteReader ConstantPool::payload(std::size_t index, Tag expected) const {
  if (tag(index) != expected) wrong_constant(index);
  return {entries_[index].payload, Endian::Big};
}

std::string_view ConstantPool::raw_text(std::size_t index) const {
  ByteReader text = payload(index, Tag::Utf8);
  return text.bytes(text.remaining());
}

Symbol ConstantPool::text(std::size_t index) const { return program_.symbol(from_modified_utf8(raw_text(index))); }

Symbol ConstantPool::type_descriptor(std::size_t index) const {
  return program_.symbol(type_name(from_modified_utf8(raw_text(index))));
}

const program::Signature* ConstantPool::method_descriptor(std::size_t index) const {
  return method_signature(from_modified_utf8(raw_text(index)), program_);
}

Symbol ConstantPool::class_type(std::size_t index) const {
  return program_.symbol(class_name(from_modified_utf8(raw_text(payload(index, Tag::Class).u16()))));
}

program::FieldRef ConstantPool::field(std::size_t index) const {
  ByteReader reference = payload(index, Tag::Field);
  const Symbol owner = class_type(reference.u16());
  ByteReader member = payload(reference.u16(), Tag::NameAndType);
  return {owner, text(member.u16()), type_descriptor(member.u16())};
}

program::MethodRef ConstantPool::method(std::size_t index) const {
  ByteReader reference = payload(index, tag(index) == Tag::InterfaceMethod ? Tag::InterfaceMethod : Tag::Method);
  const Symbol owner = class_type(reference.u16());
  ByteReader member = payload(reference.u16(), Tag::NameAndType);
  return {owner, text(member.u16()), method_descriptor(member.u16())};
}

MethodHandle ConstantPool::method_handle(std::size_t index) const {
  ByteReader handle = payload(index, Tag::MethodHandle);
  const auto kind = static_cast<MethodHandle::Kind>(handle.u8());
  if (kind < MethodHandle::Kind::GetField || kind > MethodHandle::Kind::InvokeInterface) wrong_constant(index);
  if (kind <= MethodHandle::Kind::PutStatic) return {kind, field(handle.u16())};
  return {kind, method(handle.u16())};
}

CallSite ConstantPool::call_site(std::size_t index) const {
  ByteReader reference = payload(index, Tag::InvokeDynamic);
  const std::size_t position = reference.u16();
  if (position >= bootstrap_methods_.size()) throw InputError("a call site has no bootstrap method");
  ByteReader bootstrap = bootstrap_methods_[position];
  const MethodHandle handle = method_handle(bootstrap.u16());
  if (!std::holds_alternative<program::MethodRef>(handle.member)) wrong_constant(index);

  ByteReader member = payload(reference.u16(), Tag::NameAndType);
  CallSite site{std::get<program::MethodRef>(handle.member), text(member.u16()), method_descriptor(member.u16())};
  for (std::size_t left = bootstrap.u16(); left > 0; --left) site.arguments.push_back(loadable(bootstrap.u16()));
  return site;
}

BootstrapArgument ConstantPool::loadable(std::size_t index) const {
  ByteReader value = payload(index, tag(index));
  switch (tag(index)) {
    case Tag::Integer:
    case Tag::Float: return program::Literal(std::int64_t{value.s32()});
    case Tag::Long:
    case Tag::Double: return program::Literal(value.s64());
    case Tag::String: return program::Literal(text(value.u16()));
    case Tag::Class: return program::Literal(program::ClassLiteral{class_type(index)});
    case Tag::MethodType: return method_descriptor(value.u16());
    case Tag::MethodHandle: return method_handle(index);
    case Tag::Dynamic: return std::monostate();
    default: wrong_constant(index);
  }
}

Symbol ConstantPool::loadable_type(std::size_t index) const {
  switch (tag(index)) {
    case Tag::Integer: return program_.symbol("int");
    case Tag::Float: return program_.symbol("float");
    case Tag::Long: return program_.symbol("long");
    case Tag::Double: return program_.symbol("double");
    case Tag::String: return program_.symbol("java.lang.String");
    case Tag::Class: return program_.symbol("java.lang.Class");
    case Tag::MethodType: return program_.symbol("java.lang.invoke.MethodType");
    case Tag::MethodHandle: return program_.symbol("java.lang.invoke.MethodHandle");
    default: return type_descriptor(payload(payload(index, Tag::Dynamic).at(2).u16(), Tag::NameAndType).at(2).u16());
  }
}

}  // namespace hindsight::bytecode::jvm
