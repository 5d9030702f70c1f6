#include "spec/tree_builder.h"

#include "spec/literals.h"

namespace hindsight::spec {
namespace {

logic::Trait::Kind trait_kind(std::size_t verb) {
  using Parser = TreeBuilder::Parser;
  using enum logic::Trait::Kind;
  switch (verb) {
    case Parser::MAY: return MayRun;
    case Parser::MUST: return MustRun;
    case Parser::DEFERS: return Defers;
    case Parser::IS: return IsDeferred;
    case Parser::RUNS: return RunsOn;
    case Parser::BINDS: return Binds;
    case Parser::COUNTS: return Counts;
    case Parser::LOCKS: return Locks;
    case Parser::UNLOCKS: return Unlocks;
    default: return Yields;
  }
}

}  // namespace

/// The operands of a flat formula, and how many have been taken.
struct TreeBuilder::Sequence {
  std::vector<Parser::OperandContext*> operands;
  std::vector<antlr4::Token*> connectives;
  std::size_t taken = 0;

  bool goes_on_with(std::size_t connective) const {
    return taken < operands.size() && connectives[taken - 1]->getType() == connective;
  }
};

void TreeBuilder::fill(syntax::Declaration& declaration, Parser::DeclarationContext& parsed) {
  if (auto* use = dynamic_cast<Parser::UseDeclarationContext*>(&parsed)) {
    declaration.name = {read_string(file_, range(use->stop)), range(use->stop)};
  } else if (auto* imported = dynamic_cast<Parser::ImportDeclarationContext*>(&parsed)) {
    declaration.name = name(imported->qualifiedName()->word());
  } else if (auto* alias = dynamic_cast<Parser::TypeDeclarationContext*>(&parsed)) {
    declaration.body = syntax::Alias{type_union(alias->typeUnion())};
  } else if (auto* let = dynamic_cast<Parser::LetDeclarationContext*>(&parsed)) {
    declaration.body = syntax::Let{binders(let->binders()), formula(*let->formula())};
  } else if (auto& named = dynamic_cast<Parser::RuleDeclarationContext&>(parsed); named.trait() != nullptr) {
    declaration.body = trait(named, *named.trait());
  } else {
    declaration.body = rule(named, *named.implication());
  }
}

syntax::Rule TreeBuilder::rule(Parser::RuleDeclarationContext& declaration, Parser::ImplicationContext& parsed) {
  std::vector<syntax::Message> targets = messages(declaration.messages());
  if (targets.size() > 1) {
    file_.errors.push_back(
        {.range = targets[1].range, .message = "a rule with `=>` has one target; write a rule for each"});
  }
  syntax::Rule built{.head = binders(declaration.binders()),
                     .target = std::move(targets.front()),
                     .waits = parsed.RETURNS() != nullptr,
                     .formula = formula(*parsed.formula()),
                     .ignored = messages(parsed.messages())};
  if (parsed.qualifiedName() != nullptr) built.thrown = name(parsed.qualifiedName()->word());
  if (parsed.UNLESS() != nullptr)
    built.unless_escaped = Range{range(parsed.UNLESS()->getSymbol()).begin, range(parsed.ESCAPED()->getSymbol()).end};
  note_contextual_keywords(parsed);
  return built;
}

syntax::Trait TreeBuilder::trait(Parser::RuleDeclarationContext& declaration, Parser::TraitContext& parsed) {
  syntax::Trait built{binders(declaration.binders()), messages(declaration.messages()),
                      trait_kind(parsed.start->getType()), range(parsed.start), messages(parsed.messages())};
  if (parsed.subject != nullptr) built.subject = name(parsed.subject->start);
  if (parsed.thread != nullptr) built.thread = name(parsed.thread->start);
  if (parsed.formula() != nullptr) built.condition = formula(*parsed.formula());
  note_contextual_keywords(parsed);
  return built;
}

void TreeBuilder::note_contextual_keywords(const antlr4::ParserRuleContext& parsed) {
  for (antlr4::tree::ParseTree* child : parsed.children) {
    auto* word = dynamic_cast<antlr4::tree::TerminalNode*>(child);
    if (word != nullptr && syntax::is_contextual(static_cast<syntax::TokenKind>(word->getSymbol()->getType())))
      file_.contextual_keywords.push_back(range(word->getSymbol()));
  }
}

std::vector<syntax::Message> TreeBuilder::messages(Parser::MessagesContext* parsed) {
  std::vector<syntax::Message> built;
  if (parsed == nullptr) return built;
  for (Parser::MessageContext* each : parsed->message()) built.push_back(message(*each));
  return built;
}

std::vector<syntax::Binder> TreeBuilder::binders(Parser::BindersContext* parsed) {
  std::vector<syntax::Binder> built;
  if (parsed == nullptr) return built;
  for (auto* binder : parsed->binder()) built.push_back({name(binder->start), type_union(binder->typeUnion())});
  return built;
}

std::vector<syntax::Name> TreeBuilder::type_union(Parser::TypeUnionContext* parsed) {
  std::vector<syntax::Name> built;
  if (parsed == nullptr) return built;
  for (auto* member : parsed->qualifiedName()) built.push_back(name(member->word()));
  return built;
}

syntax::Formula TreeBuilder::formula(Parser::FormulaContext& parsed) {
  Sequence sequence{parsed.operand(), parsed.connectives};
  return junction(sequence, false);
}

syntax::Formula TreeBuilder::junction(Sequence& rest, bool conjunction) {
  std::vector<syntax::Formula> parts;
  do {
    parts.push_back(conjunction ? operand(rest) : junction(rest, true));
  } while (rest.goes_on_with(conjunction ? Parser::AND : Parser::OR));
  if (parts.size() == 1) return std::move(parts.front());
  const Range whole{parts.front().range.begin, parts.back().range.end};
  return {whole, syntax::Junction{conjunction, std::move(parts)}};
}

syntax::Formula TreeBuilder::operand(Sequence& rest) {
  Parser::OperandContext& parsed = *rest.operands[rest.taken];
  Parser::QuantifierContext* prefix = parsed.quantifier(0);
  if (prefix == nullptr) {
    ++rest.taken;
    return primary(*parsed.primary());
  }
  syntax::Quantified built{prefix->FORALL() != nullptr, binders(prefix->binders()), range(*prefix), {}};
  // What remains of this operand is the first operand of the body.
  parsed.children.erase(parsed.children.begin());
  built.body.push_back(junction(rest, false));
  const Range whole{built.prefix.begin, built.body.front().range.end};
  return {whole, std::move(built)};
}

syntax::Formula TreeBuilder::primary(Parser::PrimaryContext& parsed) {
  syntax::Formula built{range(parsed), syntax::Constant{parsed.start->getType() == Parser::TRUE_LITERAL}};
  if (auto* temporal = dynamic_cast<Parser::TemporalContext*>(&parsed)) {
    built.node = syntax::Temporal{parsed.start->getType() == Parser::ONCE, message(*temporal->message())};
  } else if (auto* since = dynamic_cast<Parser::NotSinceContext*>(&parsed)) {
    built.node = syntax::NotSince{message(*since->message(0)), message(*since->message(1))};
  } else if (auto* call = dynamic_cast<Parser::CallContext*>(&parsed)) {
    built.node = syntax::Call{name(parsed.start), terms(call->term())};
  } else if (auto* compared = dynamic_cast<Parser::ComparisonContext*>(&parsed)) {
    built.node = syntax::Comparison{term(*compared->term(0)), term(*compared->term(1)), compared->DIFFERS() == nullptr};
  } else if (auto* group = dynamic_cast<Parser::GroupContext*>(&parsed)) {
    built.node.emplace<syntax::Group>().body.push_back(formula(*group->formula()));
  }
  return built;
}

syntax::Message TreeBuilder::message(Parser::MessageContext& parsed) {
  syntax::Message built{range(parsed), syntax::message_kind(static_cast<syntax::TokenKind>(parsed.kind->getType()))};
  if (Parser::TermContext* result = parsed.term()) built.result = term(*result);
  std::vector<Parser::WordContext*> words = parsed.word();
  if (antlr4::tree::TerminalNode* keyword = parsed.NEW()) {
    built.method = {logic::kConstructor, range(keyword->getSymbol())};
    if (parsed.alternatives() != nullptr) {
      file_.errors.push_back({.range = range(*parsed.alternatives()),
                              .message = "`new` takes one type; name a union of several with `type`"});
    }
  } else if (Parser::AlternativesContext* alternatives = parsed.alternatives()) {
    for (const Parser::WordContext* word : alternatives->word()) built.alternatives.push_back(name(word->start));
    built.method = built.alternatives.front();
  } else {
    built.method = name(words.back()->start);
    words.pop_back();
  }
  if (!words.empty()) built.receiver = name(words);
  if (Parser::ArgumentsContext* arguments = parsed.arguments()) {
    built.arguments = terms(arguments->term());
    built.more_arguments = arguments->stop->getType() == Parser::ELLIPSIS;
  }
  built.argument_list = {range(parsed.getToken(Parser::OPEN, 0)->getSymbol()).begin, built.range.end};
  return built;
}

std::vector<syntax::Term> TreeBuilder::terms(const std::vector<Parser::TermContext*>& parsed) {
  std::vector<syntax::Term> built;
  built.reserve(parsed.size());
  for (Parser::TermContext* each : parsed) built.push_back(term(*each));
  return built;
}

syntax::Term TreeBuilder::term(Parser::TermContext& parsed) {
  syntax::Term built{range(parsed)};
  switch (parsed.start->getType()) {
    case Parser::WILDCARD: built.constant = logic::Wildcard{}; break;
    case Parser::NULL_LITERAL: built.constant = logic::Null{}; break;
    case Parser::TRUE_LITERAL: built.constant = true; break;
    case Parser::FALSE_LITERAL: built.constant = false; break;
    case Parser::INTEGER: built.constant = read_integer(file_, built.range); break;
    case Parser::STRING: built.constant = read_string(file_, built.range); break;
    default: built.variable = file_.slice(built.range);
  }
  return built;
}

syntax::Name TreeBuilder::name(const antlr4::Token* token) const {
  return {std::string(file_.slice(range(token))), range(token)};
}

syntax::Name TreeBuilder::name(const std::vector<Parser::WordContext*>& words) const {
  syntax::Name built{"", {range(*words.front()).begin, range(*words.back()).end}};
  for (const Parser::WordContext* word : words)
    built.text.append(built.text.empty() ? "" : ".").append(file_.slice(range(*word)));
  return built;
}

}  // namespace hindsight::spec
