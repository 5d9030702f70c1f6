#include "lsp/rules/rule_request.h"

#include <algorithm>

#include "logic/trait.h"
#include "logic/traversal.h"
#include "lsp/folder.h"
#include "lsp/protocol.h"
#include "spec/bundled.h"
#include "spec/navigation.h"

namespace hindsight::lsp {
namespace {

/// The editor opens a bundled file as a copy, which must not count as a user's replacement for it.
bool is_bundled_copy(const Document& document, const Places& places) {
  return std::ranges::any_of(spec::bundled_files(), [&](const spec::BundledFile& file) {
    return document.path.filename() == file.name &&
           to_path(places.uri_of({std::string(file.name), std::string(file.text), true})) == document.path;
  });
}

void add_files_in_force(const live::View& view, std::vector<std::filesystem::path>& paths) {
  for (const live::RuleFile& file : *view.rule_files) {
    if (file.standing != live::RuleFile::Standing::Unused && !file.source.bundled) paths.emplace_back(file.source.file);
  }
}

/// The document comes first, so that it is known by its own path.
spec::Sources sources_around(const Request& request, Reach reach, bool bundled_copy) {
  spec::Sources sources{.bundled =
                            bundled_copy || (reach != Reach::Uses && request.view->configuration->default_specs)};
  if (!bundled_copy) sources.paths.push_back(request.document->path);
  if (reach != Reach::Uses) add_files_in_force(*request.view, sources.paths);
  if (reach == Reach::Editor) {
    for (const auto& folder : request.folders) add_files_in_force(*folder->publication()->view, sources.paths);
    for (const auto& [path, open] : request.documents.all()) {
      if (open->kind == DocumentKind::Rules && !is_bundled_copy(*open, *request.places)) sources.paths.push_back(path);
    }
  }
  sources.overlay = [&request](const std::filesystem::path& path) -> std::optional<std::string> {
    const auto document = path == request.document->path ? request.document : request.documents.find(path);
    if (document) return document->text->content;
    const auto& known = *request.view->rule_files;
    const auto file = std::ranges::find_if(known, [&](const live::RuleFile& each) { return each.source.file == path; });
    return file != known.end() ? std::optional(file->source.text) : std::nullopt;
  };
  return sources;
}

}  // namespace

RuleRequest::RuleRequest(const Request& request, Reach reach, RuleCache& cache)
    : request_(request), cache_(cache), catalog_(request.view->build ? request.view->build->loaded.app : nullptr) {
  const bool bundled_copy = is_bundled_copy(*request.document, *request.places);
  spec::Sources sources = sources_around(request, reach, bundled_copy);
  sources.cache = cache.parses();
  analysis_ = spec::analyze(sources);
  unit_ = analysis_.find((bundled_copy ? request.document->path.filename() : request.document->path).string());
}

std::shared_ptr<const model::Model> RuleRequest::model() const {
  return request_.view->build ? request_.view->build->model : nullptr;
}

const spec::Definition* RuleRequest::namesake(const spec::Definition& rule) const {
  const spec::Definition* other = spec::find_namesake(analysis_, rule);
  return other != nullptr && is_loaded(rule.rule.file) && is_loaded(other->rule.file) ? other : nullptr;
}

bool RuleRequest::is_loaded(const std::string& file) const {
  return std::ranges::any_of(*request_.view->rule_files, [&](const live::RuleFile& each) {
    return each.source.file == file && each.standing != live::RuleFile::Standing::Unused;
  });
}

std::vector<model::Crossing> RuleRequest::matches(const logic::MessagePattern& pattern, const logic::Rule& rule) const {
  const logic::TypeNames& types = logic::receiver_types(pattern, rule);
  if (!logic::has_wildcard(pattern.method) && std::ranges::none_of(types, logic::has_wildcard))
    return model::list_matches(*model(), pattern, rule);
  const auto has_receiver = [&](const model::Crossing& crossing) {
    const std::string declarer = program::dotted(crossing.framework_type);
    const logic::MessagePattern named{.method = crossing.method, .more_arguments = true};
    return types.empty() || std::ranges::any_of(types, [&](const std::string& type) {
             return logic::matches_type(type, declarer) || catalog_.is_subtype(type, declarer) ||
                    (catalog_.is_subtype(declarer, type) && catalog_.has_method(type, named));
           });
  };
  const bool callin = pattern.kind == logic::MessageKind::Callin;
  std::vector<model::Crossing> found = callin ? model::list_callins(*model()) : model::list_callbacks(*model());
  std::erase_if(found, [&](const model::Crossing& each) {
    const std::size_t written = pattern.arguments.size();
    return each.arity < written || (each.arity > written && !pattern.more_arguments) ||
           !logic::matches_method(pattern.method, each.method) || !has_receiver(each);
  });
  return found;
}

std::size_t RuleRequest::offset() const { return offset_of(parse_position(request_.params.at("position"))); }

std::size_t RuleRequest::offset_of(TextPosition position) const {
  return std::min(request_.document->text->lines.offset_of_utf16(position), file().text.size());
}

Json RuleRequest::range(spec::Range range) const {
  return range_json(request_.document->text->range(range.begin, range.end));
}

Json RuleRequest::text_edits(const std::vector<spec::Edit>& edits) const {
  Json all = Json::array();
  for (const auto& [range, text] : edits)
    all.push_back(text_edit_json(request_.document->text->range(range.begin, range.end), text));
  return all;
}

Json RuleRequest::location(const spec::Place& place) const {
  if (place.file == unit_->file) return {{"uri", request_.document->uri}, {"range", range(place.range)}};
  const spec::SourceFile& source = *std::ranges::find(analysis_.loaded.files, place.file, &spec::SourceFile::file);
  return location_json(request_.places->uri_of(source), Text(source.text).range(place.range.begin, place.range.end));
}

Json RuleRequest::location(const model::Location& location, std::string_view subject) const {
  const Place place = request_.places->locate(location, subject);
  return location_json(place.uri, place.range);
}

}  // namespace hindsight::lsp
