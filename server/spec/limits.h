#pragma once

// Far above what rules need, and low enough that no file can exhaust the stack or the memory. docs/language.md lists
// them.

#include <cstddef>

namespace hindsight::spec {

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 20U;
inline constexpr std::size_t kMaxSyntaxErrors = 100;
inline constexpr std::size_t kMaxDiagnosticsInFile = 200;
/// Of parentheses and quantifiers, of `let`s and type aliases within each other, and of `use`.
inline constexpr std::size_t kMaxNesting = 64;
inline constexpr std::size_t kMaxUnionTypes = 256;
/// Of one rule, with its alternatives and sets spelled out.
inline constexpr std::size_t kMaxTargets = 256;
inline constexpr std::size_t kMaxMessagesInSet = 2'000;
/// These hold once `let`s are expanded.
inline constexpr std::size_t kMaxVariables = 256;
inline constexpr std::size_t kMaxFormulaParts = 2'000;
inline constexpr std::size_t kMaxExpandedBytesInFile = std::size_t{64} << 20U;
/// Of a formula with its `or`s multiplied out.
inline constexpr std::size_t kMaxCases = 4'096;

}  // namespace hindsight::spec
