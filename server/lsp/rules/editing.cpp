// Completion, signature help, formatting, lints and their fixes.

#include <algorithm>

#include <fmt/core.h>

#include "lsp/actions.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "spec/completion.h"
#include "spec/format.h"
#include "spec/lints.h"
#include "spec/signatures.h"
#include "workspace/rule_lints.h"

namespace hindsight::lsp {
namespace {

/// LSP's `CompletionItemKind`.
int completion_kind(spec::Completion::Kind kind) {
  using enum spec::Completion::Kind;
  switch (kind) {
    case Method: return 2;
    case Let: return 3;
    case Variable: return 6;
    case Type: return 7;
    case Package: return 9;
    case Keyword: return 14;
    case Constant: return 21;
    case Rule: return 23;
    case File: break;
  }
  return 17;
}

Json signature_json(const spec::Signature& signature) {
  // Parameters are given by their offsets, since two may be spelled alike.
  const std::string label = signature.label();
  const LineIndex index(label);
  Json parameters = Json::array();
  std::size_t begin = signature.name.size() + 1;
  for (const std::string& parameter : signature.parameters) {
    const std::size_t end = begin + parameter.size();
    parameters.push_back(
        {{"label", Json::array({index.utf16_position(begin).column, index.utf16_position(end).column})}});
    begin = end + 2;
  }
  return {{"label", label}, {"parameters", parameters}, {"documentation", signature.documentation}};
}

Json diagnostic_of(const RuleRequest& rules, const spec::Diagnostic& diagnostic) {
  return diagnostic_json(rules.request().document->text->range(diagnostic.range.begin, diagnostic.range.end),
                         diagnostic.severity == spec::Severity::Error ? Severity::Error : Severity::Warning,
                         diagnostic.message);
}

}  // namespace

Json complete_in_rules(const RuleRequest& rules) {
  const spec::Completions found =
      spec::complete(rules.unit(), rules.offset(), rules.catalog(), [&] { return rules.app_methods(); });
  const Json word = rules.range(found.word);
  Json items = Json::array();
  for (const spec::Completion& each : found.items) {
    Json item = Json::object();
    item["label"] = each.label;
    item["kind"] = completion_kind(each.kind);
    item["sortText"] = fmt::format("{:05}", items.size());
    item["textEdit"]["range"] = word;
    item["textEdit"]["newText"] = each.text;
    if (!each.detail.empty()) item["detail"] = each.detail;
    if (!each.further_edits.empty()) item["additionalTextEdits"] = rules.text_edits(each.further_edits);
    items.push_back(std::move(item));
  }
  return {{"isIncomplete", found.incomplete}, {"items", std::move(items)}};
}

Json help_with_signature(const RuleRequest& rules) {
  const spec::SignatureHelp help = spec::help_with_signature(rules.unit(), rules.offset(), rules.catalog());
  if (help.overloads.empty()) return nullptr;
  Json signatures = Json::array();
  for (const spec::Signature& each : help.overloads) signatures.push_back(signature_json(each));
  return {{"signatures", signatures}, {"activeSignature", help.likeliest}, {"activeParameter", help.argument}};
}

Json format_rules(const RuleRequest& rules) {
  if (!rules.file().errors.empty()) return nullptr;
  const std::string formatted = spec::format(rules.file());
  if (formatted == rules.file().text) return Json::array();
  return rules.text_edits({{{0, rules.file().text.size()}, formatted}});
}

Json fix_rules(const RuleRequest& rules) {
  Json actions = Json::array();
  if (!asks_for_quick_fixes(rules.request()) || rules.unit().bundled) return actions;
  const TextRange asked = parse_range(rules.request().params.at("range"));
  std::vector<spec::Diagnostic> diagnostics = spec::with_import_fixes(rules.unit(), rules.catalog());
  std::ranges::move(workspace::lint_quickly(rules.unit(), rules.catalog(), rules.model().get(), rules.parses()),
                    std::back_inserter(diagnostics));
  for (const spec::Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.range.end < rules.offset_of(asked.start) || diagnostic.range.begin > rules.offset_of(asked.end))
      continue;
    for (const spec::Fix& fix : diagnostic.fixes) {
      Json action{{"title", fix.title}, {"kind", "quickfix"}, {"isPreferred", diagnostic.fixes.size() == 1}};
      action["diagnostics"].push_back(diagnostic_of(rules, diagnostic));
      action["edit"]["changes"][rules.request().document->uri] = rules.text_edits(fix.edits);
      actions.push_back(std::move(action));
    }
  }
  return actions;
}

Json lint_rules(const RuleRequest& rules) {
  Json diagnostics = Json::array();
  if (rules.unit().bundled) return diagnostics;
  const Deadline deadline(rules.request().view->configuration->timeout, rules.request().cancellation);
  for (const spec::Diagnostic& each : workspace::lint_rules(rules.analysis(), rules.unit(), rules.catalog(),
                                                            rules.model().get(), rules.parses(), deadline)) {
    diagnostics.push_back(diagnostic_of(rules, each));
  }
  return diagnostics;
}

}  // namespace hindsight::lsp
