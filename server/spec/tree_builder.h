#pragma once

// From ANTLR's parse tree to ours. Only the parser includes this.

#include <cstddef>
#include <vector>

#include <CbcftlParser.h>

#include "spec/syntax.h"

namespace hindsight::spec {

class TreeBuilder {
 public:
  using Parser = grammar::CbcftlParser;

  /// `ranges` holds the range of each of ANTLR's tokens. Faults that the grammar lets pass are added to the file's
  /// errors.
  TreeBuilder(syntax::File& file, const std::vector<Range>& ranges) : file_(file), ranges_(ranges) {}

  /// Sets the name and the body.
  void fill(syntax::Declaration& declaration, Parser::DeclarationContext& parsed);
  void fill(syntax::Declaration& declaration, Parser::ExampleContext& parsed);
  syntax::Message message(Parser::MessageContext& parsed);

 private:
  struct Sequence;

  void fill_let(syntax::Declaration& declaration, Parser::LetDeclarationContext& parsed);
  syntax::Rule rule(Parser::RuleDeclarationContext& declaration, Parser::ImplicationsContext& parsed);
  syntax::Clause clause(Parser::MessagesContext& targets, Parser::ImplicationContext& parsed);
  syntax::Trait trait(Parser::RuleDeclarationContext& declaration, Parser::TraitContext& parsed);
  void note_contextual_keywords(const antlr4::ParserRuleContext& parsed);
  std::vector<syntax::Message> messages(Parser::MessagesContext* parsed);
  syntax::Choice choice(Parser::ChoiceContext& parsed);
  syntax::Message event(Parser::EventContext& parsed);
  std::vector<syntax::Binder> binders(Parser::BindersContext* parsed);
  std::vector<syntax::Name> type_union(Parser::TypeUnionContext* parsed);
  syntax::Alias members(Parser::TypeDeclarationContext& parsed);

  syntax::Formula formula(Parser::FormulaContext& parsed);
  syntax::Formula junction(Sequence& rest, bool conjunction);
  syntax::Formula operand(Sequence& rest);
  syntax::Formula primary(Parser::PrimaryContext& parsed);
  syntax::Formula without_operator(syntax::Choice messages);
  syntax::Formula negated_if(antlr4::tree::TerminalNode* word, syntax::Formula formula) const;

  std::vector<syntax::Term> terms(const std::vector<Parser::TermContext*>& parsed);
  syntax::Term argument(Parser::ArgumentContext& parsed);
  syntax::Term term(Parser::TermContext& parsed);
  syntax::Name name(const antlr4::Token* token) const;
  syntax::Name name(const std::vector<Parser::WordContext*>& words) const;
  Diagnostic& fail(Range place, const char* message);
  Range range(const antlr4::Token* token) const { return ranges_[token->getTokenIndex()]; }
  Range range(const antlr4::ParserRuleContext& parsed) const {
    return {range(parsed.start).begin, range(parsed.stop).end};
  }

  syntax::File& file_;
  const std::vector<Range>& ranges_;
};

}  // namespace hindsight::spec
