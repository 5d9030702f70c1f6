#include "bytecode/mapping/obfuscation.h"

#include <algorithm>

#include <fmt/format.h>

#include "bytecode/text_cursor.h"
#include "program/packages.h"
#include "support/error.h"

namespace hindsight::bytecode::mapping {
namespace {

constexpr std::string_view kWrongMapping = "this mapping is from another build";
constexpr std::string_view kUseOwnMapping = "Give the mapping.txt that was written with this app, or none";

/// Such as `a`, `Outer$b`, `c12` or `K0.A`, but not `R$id`, `Outer$1` or `Foo`.
bool has_made_up_name(const program::Class& candidate) {
  const std::string_view name = candidate.name.view();
  const std::string_view simple = name.substr(name.find_last_of(".$") + 1);
  if (simple.empty() || simple.size() > 3 || name.find(".R$") != std::string_view::npos) return false;
  const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  // R8 also uses capitals, but then mostly for packages, which people write in lower case.
  const bool in_made_up_package = name.find('.') <= 2 && name.find('.') == name.rfind('.') && !is_lower(name.front());
  return is_lower(simple.front()) || in_made_up_package;
}

bool mixes_app_and_library(const ClassEntry& owner) {
  const bool is_library = program::is_known_library(owner.original_name);
  const auto is_foreign = [&](const OriginalMember& frame) {
    return !frame.owner.empty() && program::is_known_library(frame.owner) != is_library;
  };
  for (const auto& [name, entries] : owner.methods) {
    for (const MemberEntry& entry : entries) {
      // An outline may lie in any package.
      if (std::ranges::any_of(entry.frames, is_foreign) || (entry.outlined_line && !is_library)) return true;
    }
  }
  return false;
}

}  // namespace

std::optional<std::string> obfuscation_warning(const program::Program& program) {
  const auto made_up = static_cast<std::size_t>(std::ranges::count_if(program.classes(), has_made_up_name));
  // A debug build reaches less than this through libraries that were published obfuscated.
  if (made_up * 4 < program.classes().size()) return std::nullopt;
  return fmt::format(
      "the app looks obfuscated ({} of its {} classes have made-up names) and no mapping was given. Not checked: its "
      "own classes that were moved in among its libraries, and every rule about a renamed library class or method, "
      "such as those of AndroidX fragments. Lines may be wrong. Give the build's mapping.txt with --mapping, or "
      "verify a debug build",
      made_up, program.classes().size());
}

std::optional<std::string> inlining_warning(const MappingFile& mapping) {
  const auto is_mixed = [](const auto& listed) { return mixes_app_and_library(listed.second); };
  if (std::ranges::none_of(mapping.classes(), is_mixed)) return std::nullopt;
  return "the app was optimised, and code was inlined between it and its libraries. Not checked: calls to library "
         "methods that were inlined, which no rule can see, and app code that now lies inside a library's methods. "
         "Verify a debug build to check those";
}

void expect_same_build(const MappingFile& mapping, const std::vector<Part>& parts) {
  if (mapping.id().empty()) return;
  bool is_marked = false;
  for (const Part& part : parts) {
    if (part.role != Part::Role::Dex) continue;
    // Libraries that were shrunk on their own leave marks too.
    for (TextCursor bytes(part.bytes); bytes.until(R"("pg-map-id":")");) {
      if (bytes.skip(mapping.id())) return;
      is_marked = true;
    }
  }
  if (is_marked)
    throw InputError(fmt::format("{}: the app does not have its pg_map_id. {}", kWrongMapping, kUseOwnMapping));
}

void expect_same_classes(const MappingFile& mapping, const program::Program& shrunk) {
  std::size_t renamed = 0;
  std::size_t present = 0;
  for (const auto& [shrunk_name, entry] : mapping.classes()) {
    if (shrunk_name == entry.original_name || shrunk_name.starts_with("R8$$REMOVED$$CLASS")) continue;
    ++renamed;
    present += shrunk.find(shrunk.symbol(shrunk_name)) != nullptr ? 1 : 0;
  }
  if (present * 2 < renamed) {
    throw InputError(fmt::format("{}: the app has only {} of the {} classes that it renames. {}", kWrongMapping,
                                 present, renamed, kUseOwnMapping));
  }
}

}  // namespace hindsight::bytecode::mapping
