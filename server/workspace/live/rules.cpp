#include "workspace/live/rules.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "logic/meaning.h"
#include "logic/traversal.h"
#include "spec/parse.h"
#include "support/error.h"
#include "support/file_system.h"
#include "support/hash.h"
#include "support/text.h"
#include "workspace/rule_lints.h"

namespace hindsight::workspace::live {
namespace {

std::uint64_t meaning_of_target(logic::Rule rule) {
  rule.formula = {};
  rule.variables.resize(rule.head_size);
  return logic::hash_meaning(rule);
}

std::uint64_t with_quoted_tags(std::uint64_t meaning, std::string_view documentation) {
  const std::size_t first = std::min(documentation.find("Proves:"), documentation.find("Assumes:"));
  return first == std::string_view::npos ? meaning : mix(meaning, documentation.substr(first));
}

bool has_errors_in(const spec::Loaded& loaded, const std::string& file) {
  return std::ranges::any_of(loaded.diagnostics, [&](const spec::Diagnostic& diagnostic) {
    return diagnostic.file == file && diagnostic.severity == spec::Severity::Error;
  });
}

bool was_read(const spec::Loaded& loaded, const std::string& file) {
  return std::ranges::find(loaded.files, file, &spec::SourceFile::file) != loaded.files.end();
}

RuleFile describe_file(const spec::SourceFile& source, const spec::Loaded& loaded, const Buffers& buffers) {
  RuleFile described{.source = source};
  for (const spec::Diagnostic& diagnostic : loaded.diagnostics) {
    if (diagnostic.file == source.file) described.diagnostics.push_back(diagnostic);
  }
  if (has_errors_in(loaded, source.file)) described.standing = RuleFile::Standing::Broken;
  if (const auto buffer = buffers.find(source.file); buffer != buffers.end())
    described.version = buffer->second.version;
  return described;
}

/// A new file in a configured folder counts even before it is first saved.
void add_unsaved_files(std::vector<std::filesystem::path>& paths, const Buffers& buffers) {
  for (const auto& [file, buffer] : buffers) {
    const auto holds_file = [&file = file](const std::filesystem::path& folder) { return is_inside(file, folder); };
    std::error_code missing;
    if (std::ranges::any_of(paths, holds_file) && !std::filesystem::exists(file, missing)) paths.push_back(file);
  }
}

/// Leaves out each path that cannot be read.
spec::Analysis analyze_readable(spec::Sources sources, std::optional<Problem>& problem) {
  try {
    return spec::analyze(sources);
  } catch (const InputError& error) {
    problem = Problem{error.what()};
  }
  spec::Sources single = sources;
  std::erase_if(sources.paths, [&](const std::filesystem::path& path) {
    single.paths = {path};
    try {
      spec::load(single);
      return false;
    } catch (const InputError&) {
      return true;
    }
  });
  return spec::analyze(sources);
}

/// The loaded rules, but for the files that are held back those of `previous`.
logic::Specification with_last_good(const spec::Loaded& loaded, const std::set<std::string>& held_back,
                                    const logic::Specification& previous) {
  logic::Specification rules;
  std::set<std::string> names = loaded.disabled;
  const auto take = [&](const logic::Specification& from, const auto& wanted) {
    for (const logic::Rule& rule : from) {
      if (wanted(rule) && names.insert(rule.name).second) rules.add(rule);
    }
    for (const logic::Trait& trait : from.traits) {
      if (wanted(trait.rule) && names.insert(trait.rule.name).second) rules.traits.push_back(trait);
    }
  };
  take(previous, [&](const logic::Rule& rule) { return held_back.contains(rule.file); });
  take(loaded.rules, [&](const logic::Rule& rule) { return !held_back.contains(rule.file); });
  // The broken text may have lost a `use`, or replaced a bundled rule.
  take(previous, [&](const logic::Rule& rule) { return rule.bundled || !was_read(loaded, rule.file); });
  return rules;
}

}  // namespace

std::shared_ptr<const Rules> make_rules(logic::Specification specification) {
  Rules rules;
  const auto note_callin = [&](const logic::MessagePattern& pattern) {
    if (pattern.kind == logic::MessageKind::Callin) rules.callins.insert(pattern.method);
  };
  for (const logic::Rule& rule : specification) {
    rules.meanings.add(with_quoted_tags(logic::hash_meaning(rule), rule.documentation));
    note_callin(rule.target);
    logic::for_each_pattern(rule.formula, note_callin);
    if (rule.target.result == logic::Argument(logic::Null{})) rules.null_sources.insert(meaning_of_target(rule));
  }
  for (const logic::Trait& trait : specification.traits) {
    const std::uint64_t meaning = logic::hash_meaning(trait);
    if (trait.kind == logic::Trait::Kind::Usually || trait.kind == logic::Trait::Kind::Advises) {
      rules.advice += mix(mix(meaning, trait.rule.name), trait.rule.documentation);
    } else {
      rules.traits.emplace(with_quoted_tags(meaning, trait.rule.documentation), trait.rule.name);
    }
  }
  rules.specification = std::make_shared<const logic::Specification>(std::move(specification));
  return std::make_shared<const Rules>(std::move(rules));
}

logic::RuleId find_rule(const Rules& rules, const std::string& name) {
  for (const logic::RuleId rule : rules.specification->ids()) {
    if ((*rules.specification)[rule].name == name) return rule;
  }
  return {};
}

logic::RuleId find_counterpart(const Rules& rules, const Rules& other, logic::RuleId rule) {
  logic::RuleId found;
  if (!rule) return found;
  for (const logic::RuleId candidate : rules.meanings.ids()) {
    if (rules.meanings[candidate] != other.meanings[rule]) continue;
    if (!found || (*rules.specification)[candidate].name == (*other.specification)[rule].name) found = candidate;
  }
  return found;
}

bool have_same_traits(const Rules& left, const Rules& right) {
  return &left == &right || std::ranges::equal(std::views::keys(left.traits), std::views::keys(right.traits));
}

bool mean_the_same(const Rules& left, const Rules& right) {
  return &left == &right || (have_same_traits(left, right) && left.advice == right.advice &&
                             std::ranges::is_permutation(left.meanings, right.meanings));
}

RuleLoader::RuleLoader() : cache_(std::make_shared<spec::ParseCache>()), previous_(make_rules({})) {}

RuleLoader::Loaded RuleLoader::load(const Configuration& configuration, const Buffers& buffers, const Build* build) {
  spec::Sources sources = rule_sources(configuration);
  sources.cache = cache_;
  sources.overlay = [&](const std::filesystem::path& file) -> std::optional<std::string> {
    const auto buffer = buffers.find(file.lexically_normal());
    return buffer == buffers.end() ? std::nullopt : std::optional(decode_text(*buffer->second.text));
  };
  add_unsaved_files(sources.paths, buffers);

  Loaded result;
  spec::Analysis analysis = analyze_readable(sources, result.problem);
  const spec::Typos typos = find_typos(analysis, spec::Catalog(build != nullptr ? build->loaded.app : nullptr),
                                       build != nullptr ? build->model.get() : nullptr, *cache_);
  spec::Loaded& loaded = analysis.loaded;
  if (!result.problem && loaded.fault_in_disabled) result.problem = Problem{*loaded.fault_in_disabled};
  result.disabled = loaded.disabled;
  loaded.rules = typos.remove_from(std::move(loaded.rules));
  // The app may yet turn out to have the method.
  if (build != nullptr) std::ranges::copy(typos.warnings, std::back_inserter(loaded.diagnostics));
  std::set<std::string> held_back;
  std::uint64_t texts = 0;
  for (const spec::SourceFile& source : loaded.files) {
    if (once_good_.contains(source.file) && has_errors_in(loaded, source.file)) held_back.insert(source.file);
    texts = mix(mix(texts, source.file), held_back.contains(source.file) ? 0 : std::hash<std::string>{}(source.text));
  }
  for (const std::string& name : typos.rules) texts = mix(texts, name);
  for (const std::string& name : loaded.disabled) texts = mix(texts, name);
  if (std::exchange(previous_texts_, texts) != texts) {
    previous_ = make_rules(held_back.empty() ? std::move(loaded.rules)
                                             : with_last_good(loaded, held_back, *previous_->specification));
  }
  result.rules = previous_;
  for (const spec::SourceFile& source : loaded.files) {
    result.files.push_back(describe_file(source, loaded, buffers));
    if (result.files.back().standing == RuleFile::Standing::InForce) once_good_.insert(source.file);
  }

  for (const auto& [file, buffer] : buffers) {
    if (was_read(loaded, file.string())) continue;
    sources.paths = {file};
    sources.disabled.clear();
    const spec::Loaded alone = spec::load(sources);
    const auto source = std::ranges::find(alone.files, file.string(), &spec::SourceFile::file);
    if (source == alone.files.end()) continue;
    result.files.push_back(describe_file(*source, alone, buffers));
    result.files.back().standing = RuleFile::Standing::Unused;
  }
  return result;
}

}  // namespace hindsight::workspace::live
