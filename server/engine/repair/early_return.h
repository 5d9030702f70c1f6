#pragma once

// Where a repair can make a method return, and what the method can name there.

#include <functional>
#include <optional>
#include <vector>

#include "engine/repair/patch.h"

namespace hindsight::engine {

/// The instructions of the decoded body at which the statement on this line starts: more than one if the compiler has
/// copied it. Empty if a `return` before it would not compile, or would do more than leave the rest out.
std::vector<Pc> places_to_return(const model::Procedure& procedure, const program::Body& body, int line);

/// Returns as a bare `return` in the source does.
void emit_return(Patch& patch, const model::Procedure& procedure, const program::Program& program);

/// `this`, or the nearest object around it in the source, whose class is wanted.
std::optional<Access> find_enclosing(const model::Model& model, const model::Procedure& procedure,
                                     const std::function<bool(Symbol)>& is_wanted);

/// A local variable of a wanted type that the line at the places dereferences, so that a guard may do so too.
std::optional<Access> find_local(const model::Procedure& procedure, const program::Body& body,
                                 const std::vector<Pc>& places, const std::function<bool(Symbol)>& is_wanted);

/// An anonymous class or a lambda keeps the object around it only if it uses it.
struct Capture {
  /// From the methods of the class.
  Access access;
  /// The class that makes it, changed to pass the object.
  program::Class maker;
};
std::optional<Capture> capture_enclosing(const model::System& system, const program::Class& anonymous,
                                         const std::function<bool(Symbol)>& is_wanted);

}  // namespace hindsight::engine
