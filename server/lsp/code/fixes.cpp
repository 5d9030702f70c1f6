#include "lsp/code/fixes.h"

#include "lsp/code/fix_edits.h"

namespace hindsight::lsp {
namespace {

std::string result_type_at(const model::Location& location, const live::Build& build) {
  const program::Program& program = build.loaded.app->program;
  const program::Class* owner = program.find(program.symbol(location.owner));
  if (owner == nullptr || location.method_index >= owner->methods.size()) return "void";
  return owner->methods[location.method_index].signature->result.str();
}

}  // namespace

std::optional<FileChange> plan_fix(const FoundResult& found, const Documents& documents) {
  if (!found->is(engine::Verdict::Alarm) || !found->outcome().fix || found->state != live::Entry::State::Current)
    return std::nullopt;
  const engine::Fix& fix = *found->outcome().fix;
  const model::Assertion& assertion = *found->assertion;
  const bool is_at_failure =
      fix.location.method == assertion.location.method && fix.location.line == assertion.location.line;
  Places& places = *found.publication->places;
  auto place = find_in_source(fix.location, is_at_failure ? assertion.subject : "", places, documents);
  if (!place) return std::nullopt;
  FileChange& change = place->change;
  if (places.locate(fix.location).source_newer && change.before().find(fix.code) != std::string::npos)
    return std::nullopt;

  const Text& text = *change.document->text;
  FixSite site{.line = place->range.start.line, .result = result_type_at(fix.location, *places.build())};
  if (place->range != text.range_on_line(site.line)) site.offset = text.lines.offset_of_utf16(place->range.start);
  auto edits = edits_for(fix, site, SourceText(*change.document));
  if (!edits) return std::nullopt;
  change.edits = std::move(*edits);
  return std::move(change);
}

}  // namespace hindsight::lsp
