#include "bytecode/descriptor.h"

#include <algorithm>

#include <fmt/format.h>

#include "support/error.h"

namespace hindsight::bytecode {
namespace {

constexpr std::size_t kMaxArrayDimensions = 255;

[[noreturn]] void malformed_descriptor(std::string_view descriptor) {
  throw InputError(fmt::format("`{}` is not a valid descriptor", descriptor.substr(0, 200)));
}

std::string_view primitive_name(char letter) {
  switch (letter) {
    case 'B': return "byte";
    case 'C': return "char";
    case 'D': return "double";
    case 'F': return "float";
    case 'I': return "int";
    case 'J': return "long";
    case 'S': return "short";
    case 'V': return "void";
    case 'Z': return "boolean";
    default: return {};
  }
}

std::string with_dots(std::string_view internal_name) {
  std::string name(internal_name);
  std::ranges::replace(name, '/', '.');
  return name;
}

/// Takes one type off the front of `rest`, which is a part of `whole`.
std::string take_type(std::string_view& rest, std::string_view whole) {
  const std::size_t dimensions = rest.find_first_not_of('[');
  if (dimensions > kMaxArrayDimensions) malformed_descriptor(whole);
  rest.remove_prefix(dimensions);

  std::string name;
  std::size_t last = 0;
  if (rest.front() != 'L') {
    name = primitive_name(rest.front());
  } else if (last = rest.find(';'); last != std::string_view::npos) {
    name = with_dots(rest.substr(1, last - 1));
  }
  if (name.empty() || (rest.front() == 'V' && dimensions > 0)) malformed_descriptor(whole);
  rest.remove_prefix(last + 1);

  for (std::size_t level = 0; level < dimensions; ++level) name += "[]";
  return name;
}

}  // namespace

std::string type_name(std::string_view descriptor) {
  std::string_view rest = descriptor;
  std::string name = take_type(rest, descriptor);
  if (!rest.empty()) malformed_descriptor(descriptor);
  return name;
}

std::string class_name(std::string_view internal_name) {
  if (internal_name.empty()) throw InputError("a class has an empty name");
  return internal_name.starts_with('[') ? type_name(internal_name) : with_dots(internal_name);
}

const program::Signature* method_signature(std::string_view descriptor, const program::Program& program) {
  if (!descriptor.starts_with('(')) malformed_descriptor(descriptor);
  std::string_view rest = descriptor.substr(1);
  std::vector<Symbol> parameters;
  while (!rest.starts_with(')')) {
    if (rest.starts_with('V')) malformed_descriptor(descriptor);
    parameters.push_back(program.symbol(take_type(rest, descriptor)));
  }
  rest.remove_prefix(1);
  const Symbol result = program.symbol(take_type(rest, descriptor));
  if (!rest.empty()) malformed_descriptor(descriptor);
  return program.signature(std::move(parameters), result);
}

}  // namespace hindsight::bytecode
