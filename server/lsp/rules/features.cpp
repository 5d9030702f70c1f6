#include "lsp/rules/features.h"

#include "lsp/protocol.h"
#include "lsp/rules/rule_request.h"

namespace hindsight::lsp {

void add_rule_features(Features& features) {
  using RuleHandler = Json (*)(const RuleRequest&);
  const auto resolving = [cache = std::make_shared<RuleCache>()](RuleHandler handle, Reach reach) -> Handler {
    return [=](const Request& request) { return handle(RuleRequest(request, reach, *cache)); };
  };
  const auto serve = [&](const std::string& method, RuleHandler handle, Reach reach = Reach::Uses) {
    features.document_requests["textDocument/" + method][DocumentKind::Rules] = resolving(handle, reach);
  };
  serve("completion", complete_in_rules);
  serve("signatureHelp", help_with_signature);
  serve("formatting", format_rules);
  serve("codeAction", fix_rules, Reach::Project);
  serve("definition", find_definition);
  serve("references", find_references, Reach::Editor);
  serve("documentHighlight", highlight_references);
  serve("prepareRename", prepare_rename);
  serve("rename", rename_in_rules, Reach::Editor);
  serve("documentSymbol", list_symbols);
  serve("foldingRange", list_folds);
  serve("semanticTokens/full", list_semantic_tokens);
  serve("hover", hover_in_rules, Reach::Project);
  serve("codeLens", lenses_in_rules, Reach::Project);
  features.lints.push_back(resolving(lint_rules, Reach::Project));
  features.commands[kRuleProofsCommand] = show_proofs_of_rule;
  features.capabilities.emplace_back([] {
    return Json{{"completionProvider", {{"triggerCharacters", Json::array({".", "\""})}}},
                {"signatureHelpProvider", {{"triggerCharacters", Json::array({"(", ","})}}},
                {"documentFormattingProvider", true},
                {"definitionProvider", true},
                {"referencesProvider", true},
                {"documentHighlightProvider", true},
                {"renameProvider", {{"prepareProvider", true}}},
                {"documentSymbolProvider", true},
                {"foldingRangeProvider", true},
                {"semanticTokensProvider", {{"legend", semantic_token_legend()}, {"full", true}}}};
  });
}

}  // namespace hindsight::lsp
