#include "workspace/configuration.h"

#include <algorithm>
#include <array>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include "support/spelling.h"
#include "support/text.h"
#include "workspace/folders.h"

namespace hindsight::workspace {
namespace {

constexpr std::array<std::string_view, 13> kKeys = {"app",     "mapping",       "framework", "packages", "sources",
                                                    "specs",   "default-specs", "disable",   "checks",   "timeout",
                                                    "fail-on", "baseline",      "suppress"};
constexpr std::array<std::string_view, 5> kSuppressionKeys = {"fingerprint", "check", "file", "method", "reason"};

constexpr std::string_view kGuessedEncoding = "the file is not UTF-8, so it was read as Windows-1252";

std::string placed(const std::filesystem::path& file, int line, int column, std::string_view problem) {
  return fmt::format("{}:{}:{}: {}", file.string(), line, column, problem);
}

/// Without its comment and its strings. One that is not closed stays.
std::string syntax_of(std::string_view line) {
  std::string syntax;
  for (std::size_t at = 0; at < line.size() && line[at] != '#'; ++at) {
    const bool is_quote = line[at] == '"' || line[at] == '\'';
    const std::size_t close = is_quote ? line.find(line[at], at + 1) : std::string_view::npos;
    if (close == std::string_view::npos) {
      syntax += line[at];
    } else {
      at = close;
    }
  }
  return syntax;
}

/// toml++ limits the nesting of values, but would overflow the stack on the tables of a key such as `a.a.a...`.
void refuse_deep_keys(std::string_view text, const std::filesystem::path& file) {
  constexpr std::ptrdiff_t kDeepestKey = 64;
  const LineIndex lines(text);
  for (std::size_t number = 0; number < lines.line_count(); ++number) {
    const std::string syntax = syntax_of(lines.line(number));
    if (std::ranges::count(syntax, '.') >= kDeepestKey && syntax.find_first_of("=[") != std::string::npos) {
      throw ConfigurationError(file, static_cast<int>(number) + 1, 1,
                               fmt::format("a key is nested more than {} deep", kDeepestKey));
    }
  }
}

/// Names the usual causes of a syntax error, which the parser sees only as an unexpected character.
std::string explain_syntax_error(const toml::parse_error& error, std::string_view text, bool is_guessed) {
  const std::string_view line = LineIndex(text).line(error.source().begin.line - 1);
  const std::string syntax = syntax_of(line);
  for (const std::string_view quote : {"“", "”", "„", "‘", "’", "«", "»"}) {
    if (syntax.find(quote) != std::string::npos) {
      return fmt::format("{} is a typographic quote; write a straight \" in its place", quote);
    }
  }
  // In GBK and Shift JIS, the second byte of a character may read as a backslash.
  if (is_guessed && !is_ascii(line)) {
    return fmt::format("{}; {}. Save it as UTF-8", error.description(), kGuessedEncoding);
  }
  if (line.find('\\') != std::string_view::npos) {
    return "a backslash in a string starts an escape; write paths with / in its place";
  }
  return fmt::format("{}; expected a line such as `app = [\"app.apk\"]`", error.description());
}

/// Takes typed values from one table, and knows where each stands in the file.
class TableReader {
 public:
  TableReader(const toml::table& table, const std::filesystem::path& file) : table_(table), file_(file) {}

  [[noreturn]] void fail(const toml::source_region& where, const std::string& problem) const {
    throw ConfigurationError(file_, static_cast<int>(where.begin.line), static_cast<int>(where.begin.column), problem);
  }

  void allow_only(std::span<const std::string_view> keys) const {
    for (const auto& [key, value] : table_) {
      if (std::ranges::find(keys, key.str()) == keys.end()) {
        fail(key.source(), fmt::format("unknown key `{}`; {}", key.str(), advice(key.str(), value, keys)));
      }
    }
  }

  std::string text(std::string_view key) const {
    const toml::node* node = table_.get(key);
    return node != nullptr ? text(key, *node) : "";
  }

  /// A lone string stands for a list of one.
  std::vector<std::string> texts(std::string_view key) const {
    const toml::node* node = table_.get(key);
    if (node == nullptr) return {};
    if (!node->is_array()) return {text(key, *node)};
    std::vector<std::string> values;
    for (const toml::node& element : *node->as_array()) values.push_back(text(key, element));
    return values;
  }

  std::optional<std::filesystem::path> path(std::string_view key) const {
    return table_.contains(key) ? std::optional(resolve(text(key))) : std::nullopt;
  }

  std::vector<std::filesystem::path> paths(std::string_view key) const {
    std::vector<std::filesystem::path> values;
    for (const std::string& value : texts(key)) values.push_back(resolve(value));
    return values;
  }

  bool flag(std::string_view key, bool otherwise) const {
    const toml::node* node = table_.get(key);
    if (node == nullptr) return otherwise;
    if (!node->is_boolean()) fail(node->source(), fmt::format("`{}` must be true or false, without quotes", key));
    return node->as_boolean()->get();
  }

  std::chrono::duration<double> seconds(std::string_view key, std::chrono::duration<double> otherwise) const {
    const toml::node* node = table_.get(key);
    if (node == nullptr) return otherwise;
    const std::chrono::duration<double> value(node->is_number() ? node->value_or(0.0) : 0.0);
    if (!is_valid_timeout(value)) {
      fail(node->source(),
           fmt::format("`{0}` must be a number of seconds above 0 and at most {1:.0f}, as in `{0} = 10`", key,
                       kLongestTimeout.count()));
    }
    return value;
  }

  std::optional<engine::Likelihood> likelihood(std::string_view key) const {
    const std::string word = text(key);
    if (word.empty()) return std::nullopt;
    if (word == "likely") return engine::Likelihood::Likely;
    if (word == "rare") return engine::Likelihood::Rare;
    if (word == "any") return engine::Likelihood::Doubtful;
    fail(table_.get(key)->source(), fmt::format(R"(`{}` must be "likely", "rare" or "any", not "{}")", key, word));
  }

  std::vector<TableReader> tables(std::string_view key) const {
    const toml::node* node = table_.get(key);
    if (node == nullptr) return {};
    const std::string problem = fmt::format("write each entry of `{0}` under its own `[[{0}]]` heading", key);
    if (!node->is_array()) fail(node->source(), problem);
    std::vector<TableReader> readers;
    for (const toml::node& element : *node->as_array()) {
      if (!element.is_table()) fail(element.source(), problem);
      readers.emplace_back(*element.as_table(), file_);
    }
    return readers;
  }

  const toml::source_region& source() const { return table_.source(); }

 private:
  static std::string advice(std::string_view key, const toml::node& value, std::span<const std::string_view> keys) {
    if (std::ranges::find(kKeys, key) != kKeys.end()) return "move it above the first `[[suppress]]` heading";
    if (const auto meant = nearest(key, keys)) return fmt::format("did you mean `{}`?", *meant);
    if (value.is_table()) return "remove this heading, since keys stand at the top of the file";
    return fmt::format("the keys are {}", fmt::join(keys, ", "));
  }

  std::string text(std::string_view key, const toml::node& node) const {
    if (!node.is_string()) fail(node.source(), fmt::format("expected a string in quotes for `{}`", key));
    if (node.as_string()->get().empty()) fail(node.source(), fmt::format("`{}` has an empty string; remove it", key));
    return node.as_string()->get();
  }

  std::filesystem::path resolve(const std::string& value) const {
    return (file_.parent_path() / value).lexically_normal();
  }

  const toml::table& table_;
  const std::filesystem::path& file_;
};

Suppression read_suppression(const TableReader& table) {
  table.allow_only(kSuppressionKeys);
  Suppression suppression{.fingerprint = table.text("fingerprint"),
                          .check = table.text("check"),
                          .file = table.text("file"),
                          .method = table.text("method"),
                          .reason = table.text("reason")};
  if (trim(suppression.reason).empty()) {
    table.fail(table.source(), "a suppression needs a reason; add `reason = \"why this is acceptable\"`");
  }
  if (suppression == Suppression{.reason = suppression.reason}) {
    table.fail(table.source(), "this suppression selects nothing; add a `fingerprint`, `check`, `file` or `method`");
  }
  return suppression;
}

toml::table parse_toml(std::string_view bytes, const std::filesystem::path& file) {
  const std::string text = decode_text(bytes);
  refuse_deep_keys(text, file);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const toml::source_position at = error.source().begin;
    throw ConfigurationError(file, static_cast<int>(at.line), static_cast<int>(at.column),
                             explain_syntax_error(error, text, has_code_page_bytes(bytes)));
  }
}

/// Nothing in a file tells Windows-1252 from another code page, so each string that depends on the guess is shown.
void warn_of_guessed_strings(const toml::node& node, const std::filesystem::path& file,
                             std::vector<std::string>& warnings) {
  if (const toml::table* table = node.as_table()) {
    for (const auto& [key, value] : *table) warn_of_guessed_strings(value, file, warnings);
  } else if (const toml::array* array = node.as_array()) {
    for (const toml::node& element : *array) warn_of_guessed_strings(element, file, warnings);
  } else if (node.is_string() && !is_ascii(node.as_string()->get())) {
    const toml::source_position at = node.source().begin;
    const std::string problem =
        fmt::format("{}, which gives \"{}\". Save it as UTF-8", kGuessedEncoding, node.as_string()->get());
    warnings.push_back(placed(file, static_cast<int>(at.line), static_cast<int>(at.column), problem));
  }
}

}  // namespace

ConfigurationError::ConfigurationError(const std::filesystem::path& file, int line, int column,
                                       const std::string& problem)
    : InputError(placed(file, line, column, problem)), line_(line), column_(column), problem_(problem) {}

Configuration parse_configuration(std::string_view text, const std::filesystem::path& file) {
  const toml::table document = parse_toml(text, file);
  const TableReader table(document, file);
  table.allow_only(kKeys);

  Configuration configuration;
  configuration.root = file.has_parent_path() ? file.parent_path() : ".";
  configuration.app = table.paths("app");
  configuration.mapping = table.path("mapping");
  configuration.framework = table.paths("framework");
  configuration.packages = table.texts("packages");
  configuration.sources = table.paths("sources");
  configuration.specs = table.paths("specs");
  configuration.default_specs = table.flag("default-specs", configuration.default_specs);
  configuration.disabled = table.texts("disable");
  configuration.checks = table.texts("checks");
  const std::chrono::duration<double> timeout = table.seconds("timeout", {});
  configuration.is_timed = timeout.count() > 0;
  if (configuration.is_timed) configuration.timeout = timeout;
  configuration.fail_on = table.likelihood("fail-on");
  configuration.baseline = table.path("baseline");
  for (const TableReader& entry : table.tables("suppress")) {
    configuration.suppressions.push_back(read_suppression(entry));
  }
  if (has_code_page_bytes(text)) warn_of_guessed_strings(document, file, configuration.warnings);
  return configuration;
}

Configuration read_configuration(const std::filesystem::path& file) {
  return parse_configuration(read_bytes(file), file);
}

Configuration configuration_of(const std::filesystem::path& folder) {
  const std::filesystem::path file = (folder / kConfigurationFile).lexically_normal();
  return is_present(file) ? read_configuration(file) : Configuration{.root = folder};
}

}  // namespace hindsight::workspace
