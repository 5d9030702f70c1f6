#pragma once

// Java initialises a class at its first use. That is written out here as ordinary code: each use first calls a
// procedure that tests and sets a ghost flag, and then runs the static initialiser. If that throws, the use fails
// with an `Error`, and so does every later one.

#include "model/lowering/app_classes.h"
#include "model/lowering/rewriter.h"

namespace hindsight::model {

inline constexpr const char* kInitialiseMethod = "<initialise>";
inline constexpr const char* kInitialisedField = "<initialised>";
inline constexpr const char* kFailedField = "<failed>";
inline constexpr const char* kConstructedField = "<constructed>";
/// Where these procedures test the flag that makes them run only once.
inline constexpr Pc kOnceOnlyTest = 1;

/// Calls the procedure of each class that an instruction of `owner` may be the first to use.
Code add_initialisation_calls(Code code, const program::Class* owner, const AppClasses& classes);

/// The procedure of a class that has a static initialiser.
Code initialisation_code(const program::Class& owner, const AppClasses& classes);

/// How the framework makes an object: it takes the constructor's arguments, and returns the object.
/// If `is_single`, it makes one at most.
Code construction_code(const program::Class& owner, const program::Method& constructor, const AppClasses& classes,
                       bool is_single);

}  // namespace hindsight::model
