#include "lsp/code/fix_edits.h"

#include <fmt/format.h>

#include "lsp/code/statements.h"

namespace hindsight::lsp {
namespace {

using MaybeEdits = std::optional<std::vector<spec::Edit>>;

std::string last_name_in(const std::string& name, const char* separators) {
  return name.substr(name.find_last_of(separators) + 1);
}

/// A token of the statement that the fix goes before. Its line may begin with the header of its method.
std::optional<std::size_t> anchor_of(const engine::Fix& fix, const FixSite& site, const SourceText& source) {
  const std::vector<SourceText::Token>& tokens = source.tokens();
  const std::size_t first = source.token_at(site.offset.value_or(source.start_of(site.line)));
  const std::size_t end = std::min(source.token_at(source.start_of(site.line + 1)), tokens.size());
  if (first >= end) return std::nullopt;
  const std::string method = last_name_in(fix.location.method, ".");
  for (std::size_t at = first + 1; !site.offset && at + 1 < end; ++at) {
    if (tokens[at].text != method || tokens[at + 1].text != "(" || !tokens[at - 1].is_word()) continue;
    while (at < end && !tokens[at].is_among("{ ;")) ++at;
    if (at < end && tokens[at].text == "{") return at + 1;
  }
  return first;
}

MaybeEdits add_statement(const engine::Fix& fix, const FixSite& site, const SourceText& source) {
  const auto anchor = anchor_of(fix, site, source);
  if (!anchor) return std::nullopt;
  if (fix.edit == engine::Fix::Edit::Insert) return insert_statement(source, *anchor, fix.code);
  const auto leave = return_statement(source, *anchor, site.result);
  return leave ? insert_statement(source, *anchor, fmt::format("if ({}) {}", fix.code, *leave)) : std::nullopt;
}

MaybeEdits add_override(const engine::Fix& fix, const SourceText& source) {
  const std::vector<SourceText::Token>& tokens = source.tokens();
  const std::string name = last_name_in(fix.location.owner, ".$");
  std::optional<std::size_t> body;
  for (std::size_t at = 1; at < tokens.size(); ++at) {
    if (tokens[at].text != name || !tokens[at - 1].is_among("class object")) continue;
    if (body) return std::nullopt;
    for (body = at; *body < tokens.size() && (tokens[*body].text != "{" || tokens[*body].parent != tokens[at].parent);)
      ++*body;
  }
  if (!body || *body == tokens.size()) return std::nullopt;
  const SourceText::Token& close = tokens[*tokens[*body].partner];
  const std::string unit = source.indentation_unit();
  const std::string outer = source.indentation_at(close.begin) + unit;
  // A callback that the framework declares as protected may be made public.
  const std::string header = source.is_kotlin() ? "override fun" : "@Override\n" + outer + "public void";
  const std::string method = fmt::format("\n{0}{1} {2}() {{\n{0}{3}super.{2}(){4}\n{0}{3}{5}{4}\n{0}}}\n", outer,
                                         header, fix.subject, unit, source.is_kotlin() ? "" : ";", fix.code);
  const std::size_t line = source.line_at(close.begin);
  const std::size_t at = close.starts_line && source.starts_in_code(line) ? source.start_of(line) : close.begin;
  return std::vector<spec::Edit>{{{at, at}, method}};
}

/// The subject is matched token by token, so never inside a name, a comment or a string.
MaybeEdits replace_subject(const engine::Fix& fix, const FixSite& site, const SourceText& source) {
  const std::vector<SourceText::Token>& tokens = source.tokens();
  const std::size_t end = source.token_at(source.start_of(site.line + 1));
  for (std::size_t first = source.token_at(source.start_of(site.line)); first < end; ++first) {
    std::string_view rest = fix.subject;
    for (std::size_t at = first; at < end && rest.starts_with(tokens[at].text); ++at) {
      rest = trim(rest.substr(tokens[at].text.size()));
      if (rest.empty()) return std::vector<spec::Edit>{{{tokens[first].begin, tokens[at].end()}, fix.code}};
    }
  }
  return std::nullopt;
}

}  // namespace

MaybeEdits edits_for(const engine::Fix& fix, const FixSite& site, const SourceText& source) {
  if (!source.is_balanced()) return std::nullopt;
  switch (fix.edit) {
    case engine::Fix::Edit::Override: return add_override(fix, source);
    case engine::Fix::Edit::Replace: return replace_subject(fix, site, source);
    case engine::Fix::Edit::Guard:
    case engine::Fix::Edit::Insert: break;
  }
  return add_statement(fix, site, source);
}

}  // namespace hindsight::lsp
