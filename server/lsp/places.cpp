#include "lsp/places.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "lsp/scratch.h"
#include "support/error.h"
#include "support/file_system.h"
#include "workspace/folders.h"
#include "workspace/live/build.h"

namespace hindsight::lsp {
namespace {

/// Unpacking or checking out a project writes its sources and its app in any order.
constexpr std::chrono::seconds kSameMoment{2};

std::shared_ptr<const Text> read_or_empty(const std::filesystem::path& path) {
  try {
    return std::make_shared<const Text>(read_text(path));
  } catch (const InputError&) {
    return std::make_shared<const Text>("");
  }
}

/// `getActivity` for `getActivity()`, and `clock` for `this.clock`.
std::string_view last_identifier(std::string_view subject) {
  subject = subject.substr(0, subject.find('('));
  return subject.substr(subject.rfind('.') + 1);
}

}  // namespace

Places::Places(std::shared_ptr<const workspace::live::Build> build, const Documents& documents, Scratch& scratch,
               std::string name)
    : build_(std::move(build)), documents_(documents), scratch_(scratch), name_(std::move(name)) {}

Place Places::locate(const model::Location& location, std::string_view subject) const {
  const std::scoped_lock lock(mutex_);
  if (const Source* source = location.line > 0 ? source_of(location.file) : nullptr) {
    const auto line = static_cast<std::size_t>(source->lines.forward(location.line) - 1);
    return {.uri = source->uri,
            .range = source->current->range_on_line(line, last_identifier(subject)),
            .source_newer = source->newer,
            .text = source->current,
            .is_found = source->lines.is_found(location.line)};
  }
  const ClassListing& listing = listing_of(location.owner);
  const std::size_t line = listing.lines.line_of(location.method_index, location.instruction) - 1;
  return {.uri = listing.uri, .range = listing.text->range_on_line(line), .listing = true, .text = listing.text};
}

std::optional<CompiledLine> Places::compiled_line(const std::filesystem::path& path, std::size_t line) const {
  const auto file = build_ ? workspace::live::compiled_name(*build_, path) : std::nullopt;
  if (!file) return std::nullopt;
  const std::scoped_lock lock(mutex_);
  const auto compiled = source_of(*file)->lines.backward(static_cast<int>(line) + 1);
  return compiled ? std::optional(CompiledLine{*file, *compiled}) : std::nullopt;
}

std::string Places::uri_of(const spec::SourceFile& rule_file) const {
  if (!rule_file.bundled) return documents_.uri_of(rule_file.file);
  const std::scoped_lock lock(mutex_);
  std::string& uri = bundled_[rule_file.file];
  if (uri.empty()) uri = to_uri(scratch_.write({"bundled", rule_file.file}, rule_file.text));
  return uri;
}

Place Places::locate(const logic::Rule& rule, const workspace::live::View& view) const {
  const auto file =
      std::ranges::find_if(*view.rule_files, [&](const auto& one) { return one.source.file == rule.file; });
  const spec::SourceFile source = file == view.rule_files->end() ? spec::SourceFile{rule.file} : file->source;
  const auto text = std::make_shared<const Text>(source.text);
  return {.uri = uri_of(source), .range = text->range_on_line(std::max(rule.line, 1) - 1, rule.name), .text = text};
}

std::uint64_t Places::refresh() {
  const std::scoped_lock lock(mutex_);
  for (auto& [file, source] : sources_) {
    if (source && update(*source)) ++changes_;
  }
  return changes_;
}

const Places::Source* Places::source_of(const std::string& file) const {
  const auto [known, is_new] = sources_.try_emplace(file);
  if (const auto path = is_new && build_ ? build_->sources->find(file) : std::nullopt) {
    if (!classes_) classes_ = workspace::classes_by_file(build_->loaded);
    update(known->second.emplace(Source{.path = std::filesystem::absolute(*path).lexically_normal(),
                                        .compiled = workspace::compiled_lines(*classes_, file)}));
  }
  return known->second ? &*known->second : nullptr;
}

bool Places::update(Source& source) const {
  const std::uint64_t version = version_of(source.path);
  if (std::exchange(source.version, version) != version || !source.saved) source.saved = read_or_empty(source.path);

  const auto open = documents_.find(source.path);
  const auto& text = open ? open->text : source.saved;
  const bool edited = !source.current || (source.current != text && source.current->content != text->content);
  if (edited) source.lines = workspace::Alignment(source.compiled, text->content);
  source.current = text;

  const bool newer = !source.lines.is_in_step() || text->content != source.saved->content ||
                     workspace::modified(source.path) > build_->time + kSameMoment;
  const std::string uri = open ? open->uri : to_uri(source.path);
  const bool renamed = std::exchange(source.uri, uri) != uri;
  return std::exchange(source.newer, newer) != newer || edited || renamed;
}

const Places::ClassListing& Places::listing_of(const std::string& owner) const {
  if (const auto known = listings_.find(owner); known != listings_.end()) return known->second;
  const program::Program* classes = build_ ? &build_->loaded.app->program : nullptr;
  const program::Class* listed = classes != nullptr ? classes->find(classes->symbol(owner)) : nullptr;
  ClassListing listing;
  listing.lines =
      listed != nullptr ? program::list_class(*listed) : program::Listing{"// The app has no such class.\n"};
  listing.text = std::make_shared<const Text>(std::move(listing.lines.text));

  const std::size_t dot = owner.rfind('.');
  const std::string package = dot == std::string::npos ? "default" : owner.substr(0, dot);
  listing.uri = to_uri(scratch_.write({name_, package, owner.substr(dot + 1) + ".listing"}, listing.text->content));
  return listings_[owner] = std::move(listing);
}

}  // namespace hindsight::lsp
