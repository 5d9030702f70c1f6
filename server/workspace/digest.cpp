#include "workspace/digest.h"

#include <cstdint>

#include <fmt/format.h>

#include "logic/meaning.h"
#include "program/listing.h"
#include "support/hash.h"

namespace hindsight::workspace {

std::string digest_run(const LoadedApp& loaded, const logic::Specification& rules,
                       const std::vector<model::Assertion>& assertions, std::string_view version) {
  // A sum, since the order of classes and rules makes no difference.
  std::uint64_t digest = 0;
  for (const program::Class& candidate : loaded.app->program.classes()) {
    if (loaded.boundary.is_app_code(candidate)) digest += mix(0, program::list_class(candidate).text);
  }
  for (const logic::Rule& rule : rules) digest += logic::hash_meaning(rule);
  for (const logic::Trait& trait : rules.traits) digest += logic::hash_meaning(trait);
  for (const model::Assertion& assertion : assertions) digest = mix(digest, assertion.fingerprint);
  return fmt::format("{:016x}", mix(digest, version));
}

}  // namespace hindsight::workspace
