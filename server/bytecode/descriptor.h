#pragma once

// From the JVM's spelling of types, which DEX shares, to the IR's. Each function throws `InputError` on malformed text.

#include <string>
#include <string_view>

#include "program/program.h"

namespace hindsight::bytecode {

/// `[Ljava/lang/String;` is `java.lang.String[]`, `I` is `int` and `V` is `void`.
std::string type_name(std::string_view descriptor);

/// As a class file names a class: `java/lang/String`, or the descriptor of an array.
std::string class_name(std::string_view internal_name);

/// Of a method descriptor, such as `(ILjava/lang/String;)V`.
const program::Signature* method_signature(std::string_view descriptor, const program::Program& program);

/// Whether a value of the type takes two registers, locals or words of the stack.
inline bool is_wide(Symbol type) { return type == "long" || type == "double"; }

}  // namespace hindsight::bytecode
