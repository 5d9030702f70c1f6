// Completion, signature help, formatting, lints and their fixes.

#include <algorithm>

#include <fmt/format.h>

#include "lsp/actions.h"
#include "lsp/configuration_edits.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "spec/completion.h"
#include "spec/format.h"
#include "spec/imports.h"
#include "spec/lints.h"
#include "spec/signatures.h"
#include "support/file_system.h"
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

/// The file's own diagnostics. The likeliest fix for a name that another file declares is to use that file.
std::vector<spec::Diagnostic> with_name_fixes(const RuleRequest& rules) {
  std::vector<const spec::Unit*> others;
  for (const auto& unit : rules.analysis().units) {
    if (!unit->bundled) others.push_back(unit.get());
  }
  for (const auto& unit : rules.parses().bundled().units) others.push_back(unit.get());
  std::vector<spec::Diagnostic> diagnostics = spec::with_import_fixes(rules.unit(), rules.catalog(), rules.app_names());
  for (spec::Diagnostic& diagnostic : diagnostics) {
    const std::vector<spec::Fix> uses = spec::use_fixes(rules.unit(), diagnostic, others);
    diagnostic.fixes.insert(diagnostic.fixes.begin(), uses.begin(), uses.end());
  }
  return diagnostics;
}

/// Its diagnostic is on the first line.
void offer_to_put_in_force(const RuleRequest& rules, Json& actions) {
  const Request& request = rules.request();
  const std::filesystem::path& root = request.view->configuration->root;
  const std::filesystem::path& file = request.document->path;
  if (rules.is_loaded(rules.unit().file) || !is_inside(file, root) || request.view->problem) return;
  if (is_listed(file, current_configuration(root, request.documents))) return;
  actions.push_back(Json{{"title", "Add this file to `specs` in hindsight.toml"},
                         {"kind", "quickfix"},
                         {"edit", workspace_edit({add_to_specs(file, root, request.documents)}, request.client)}});
}

}  // namespace

Json complete_in_rules(const RuleRequest& rules) {
  const spec::Completions found =
      spec::complete(rules.unit(), rules.offset(), rules.catalog(), [&] { return rules.app_names(); });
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
  if (!rules.file().errors.empty()) {
    const spec::Diagnostic& error = rules.file().errors.front();
    const Document& document = *rules.request().document;
    rules.request().client.show(
        MessageType::Warning,
        fmt::format("{} was not formatted, since line {} has a syntax error: {}", document.path.filename().string(),
                    document.text->lines.line_at(error.range.begin) + 1, error.message));
    return nullptr;
  }
  const std::string formatted = spec::format(rules.file());
  if (formatted == rules.file().text) return Json::array();
  return rules.text_edits({{{0, rules.file().text.size()}, formatted}});
}

Json fix_rules(const RuleRequest& rules) {
  Json actions = Json::array();
  if (!asks_for_quick_fixes(rules.request()) || rules.unit().bundled) return actions;
  const TextRange asked = parse_range(rules.request().params.at("range"));
  std::vector<spec::Diagnostic> diagnostics = with_name_fixes(rules);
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
  if (asked.start.line == 0) offer_to_put_in_force(rules, actions);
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
