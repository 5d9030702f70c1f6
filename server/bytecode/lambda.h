#pragma once

// The class that `LambdaMetafactory` would make at run time. A reader adds one to the program for each such call site
// as it loads the class that holds it, and later passes its name to `lower_call_site`.

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "bytecode/call_site.h"
#include "program/program.h"

namespace hindsight::bytecode {

/// Whether the site is a lambda or a method reference.
bool is_lambda(const CallSite& site);

/// Stands between the holder's name and the ordinal in the name of a lambda's class.
inline constexpr std::string_view kLambdaInfix = "$$Lambda#";

/// `ordinal` tells apart the sites of one holder. No compiler or desugarer makes such a name.
Symbol lambda_class_name(Symbol holder, std::size_t ordinal, const program::Program& program);

/// A class of `Origin::Lambda` in `holder`'s source file, with no members yet.
program::Class empty_call_site_class(Symbol name, const program::Class& holder, const program::Program& program);

/// A class with a field for each captured value, a constructor that takes them, and the interface's method and its
/// bridges, which cast, box and forward to the implementation. All its code is on `line` of `holder`'s source file.
/// Throws `InputError` if the site's arguments are not what the metafactory takes.
program::Class make_lambda_class(const CallSite& site, Symbol name, const program::Class& holder, std::uint32_t line,
                                 const program::Program& program);

}  // namespace hindsight::bytecode
