#include "lsp/configuration_edits.h"

#include <algorithm>

#include <fmt/format.h>

#include "lsp/protocol.h"
#include "support/file_system.h"

namespace hindsight::lsp {
namespace {

/// JSON's escapes are all TOML's too, but it leaves DEL as it is.
std::string toml_string(std::string text) {
  std::erase(text, '\x7f');
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Adds to `specs`, or adds that key, which must come before any table.
std::vector<spec::Edit> extend_specs(const Text& text, const std::string& quoted) {
  for (std::size_t number = 0; number < text.lines.line_count(); ++number) {
    const std::string_view line = text.lines.line(number);
    const std::size_t equals = line.find('=');
    const std::string_view key = trim(line.substr(0, equals));
    if (equals == std::string_view::npos || (key != "specs" && key != "\"specs\"" && key != "'specs'")) continue;
    const std::string_view value = trim(line.substr(equals + 1));
    if (value.empty()) continue;
    const std::size_t start = value.data() - text.content.data();
    if (value.starts_with('[')) return {{{start + 1, start + 1}, quoted + (value.starts_with("[]") ? "" : ", ")}};
    const std::size_t end = start + std::min(value.find(value.front(), 1), value.size() - 1) + 1;
    return {{{start, start}, "["}, {{end, end}, ", " + quoted + "]"}};
  }
  return {{{0, 0}, fmt::format("specs = [{}]\n", quoted)}};
}

template <class Test>
FileChange checked(FileChange change, std::string_view addition, const Test& says_it) {
  const std::filesystem::path& file = change.document->path;
  workspace::parse_configuration(change.before(), file);
  try {
    if (says_it(workspace::parse_configuration(change.after(), file))) return change;
  } catch (const workspace::ConfigurationError& error) {
    throw InputError(fmt::format("{} cannot take {} as it is laid out: {}", file.string(), addition, error.problem()));
  }
  throw InputError(fmt::format("{} cannot take {} as it is laid out", file.string(), addition));
}

}  // namespace

workspace::Configuration current_configuration(const std::filesystem::path& root, const Documents& documents) {
  const std::filesystem::path file = root / workspace::kConfigurationFile;
  return workspace::parse_configuration(FileChange(file, documents).before(), file);
}

bool is_listed(const std::filesystem::path& rule_file, const workspace::Configuration& configuration) {
  return std::ranges::any_of(configuration.specs,
                             [&](const auto& path) { return rule_file == path || is_inside(rule_file, path); });
}

FileChange add_to_specs(const std::filesystem::path& rule_file, const std::filesystem::path& root,
                        const Documents& documents) {
  FileChange change(root / workspace::kConfigurationFile, documents);
  const std::string quoted = toml_string(rule_file.lexically_relative(root).generic_string());
  change.edits = extend_specs(*change.document->text, quoted);
  return checked(std::move(change), quoted + " in `specs`",
                 [&](const workspace::Configuration& changed) { return is_listed(rule_file, changed); });
}

FileChange add_suppression(const workspace::Suppression& suppression, const std::filesystem::path& root,
                           const Documents& documents) {
  FileChange change(root / workspace::kConfigurationFile, documents);
  const std::string& text = change.before();
  std::string table = text.empty() || text.ends_with("\n\n") ? "" : text.ends_with('\n') ? "\n" : "\n\n";
  table += "[[suppress]]\n";
  for (const auto& [key, value] : {std::pair("fingerprint", suppression.fingerprint),
                                   {"check", suppression.check},
                                   {"file", suppression.file},
                                   {"method", suppression.method},
                                   {"reason", suppression.reason}}) {
    if (!value.empty()) table += fmt::format("{} = {}\n", key, toml_string(value));
  }
  change.edits = {{{text.size(), text.size()}, table}};
  return checked(std::move(change), "another `[[suppress]]`", [&](const workspace::Configuration& changed) {
    return !changed.suppressions.empty() && changed.suppressions.back().fingerprint == suppression.fingerprint;
  });
}

}  // namespace hindsight::lsp
