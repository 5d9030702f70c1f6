// Symbols, folding and semantic tokens.

#include "spec/outline.h"

#include "logic/printing.h"
#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"
#include "support/text.h"

namespace hindsight::lsp {
namespace {

/// LSP's `SymbolKind`: a constant, a method for an example, an interface, a function or an event.
int symbol_kind(const spec::syntax::Declaration& declaration) {
  if (std::holds_alternative<spec::syntax::NamedConstant>(declaration.body)) return 14;
  const spec::syntax::TokenKind keyword = declaration.keyword;
  if (spec::syntax::is_example_keyword(keyword)) return 6;
  return keyword == spec::syntax::TokenKind::Type ? 11 : keyword == spec::syntax::TokenKind::Let ? 12 : 24;
}

}  // namespace

Json list_symbols(const RuleRequest& rules) {
  const bool nested =
      rules.request().client.has("/capabilities/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
  Json symbols = Json::array();
  for (const spec::syntax::Declaration& each : rules.file().declarations) {
    if (each.keyword < spec::syntax::TokenKind::Type || trim(each.name.text).empty()) continue;
    Json symbol{{"name", each.name.text}, {"kind", symbol_kind(each)}};
    if (nested) {
      symbol["range"] = rules.range(each.range);
      symbol["selectionRange"] = rules.range(each.name.range);
      if (const auto* rule = std::get_if<spec::syntax::Rule>(&each.body))
        symbol["detail"] = rules.file().slice(rule->clauses.front().targets.front().message.range);
      if (spec::syntax::is_example_keyword(each.keyword)) symbol["detail"] = spec::syntax::spelling(each.keyword);
      if (const auto* trait = std::get_if<spec::syntax::Trait>(&each.body))
        symbol["detail"] = logic::keyword(trait->kind);
    } else {
      symbol["location"] = rules.location({rules.unit().file, each.range});
    }
    symbols.push_back(std::move(symbol));
  }
  return symbols;
}

Json list_folds(const RuleRequest& rules) {
  Json folds = Json::array();
  for (const auto& [kind, range] : spec::find_folds(rules.file())) {
    const TextRange lines = rules.request().document->text->range(range.begin, range.end);
    folds.push_back({{"startLine", lines.start.line}, {"endLine", lines.end.line}});
    if (kind != spec::Fold::Kind::Declaration)
      folds.back()["kind"] = kind == spec::Fold::Kind::Imports ? "imports" : "comment";
  }
  return folds;
}

Json semantic_token_legend() {
  // In the order of `Highlight::Kind`.
  return {{"tokenTypes",
           {"keyword", "operator", "number", "string", "comment", "namespace", "type", "variable", "method", "function",
            "event"}},
          {"tokenModifiers", Json::array({"declaration"})}};
}

Json list_semantic_tokens(const RuleRequest& rules) {
  std::vector<std::size_t> data;
  TextPosition last;
  for (const spec::Highlight& each : spec::find_highlights(rules.unit())) {
    const auto [start, end] = rules.request().document->text->range(each.range.begin, each.range.end);
    data.insert(data.end(),
                {start.line - last.line, start.column - (start.line == last.line ? last.column : 0),
                 end.column - start.column, static_cast<std::size_t>(each.kind), each.declaration ? 1U : 0U});
    last = start;
  }
  return {{"data", data}};
}

}  // namespace hindsight::lsp
