#include "spec/tree_builder.h"

#include "spec/literals.h"
#include "spec/scope.h"

namespace hindsight::spec {
namespace {

logic::Trait::Kind trait_kind(std::size_t verb) {
  using Parser = TreeBuilder::Parser;
  using enum logic::Trait::Kind;
  switch (verb) {
    case Parser::MAY: return MayRun;
    case Parser::MUST: return MustRun;
    case Parser::DEFERS: return Defers;
    case Parser::IS: return Is;
    case Parser::RUNS: return RunsOn;
    case Parser::BINDS: return Binds;
    case Parser::COUNTS: return Counts;
    case Parser::LOCKS: return Locks;
    case Parser::UNLOCKS: return Unlocks;
    default: return Yields;
  }
}

/// Null if the formula has an operator, or is only the use of another `let`.
TreeBuilder::Parser::ChoiceContext* as_message_set(TreeBuilder::Parser::FormulaContext& formula) {
  auto* bare = dynamic_cast<TreeBuilder::Parser::NotSinceContext*>(formula.operand(0)->primary());
  if (bare == nullptr) return nullptr;
  TreeBuilder::Parser::ChoiceContext* choice = bare->choice(0);
  const bool is_all = choice->start == formula.start && choice->stop == formula.stop;
  return is_all && (choice->event(1) != nullptr || choice->event(0)->message() != nullptr) ? choice : nullptr;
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
    declaration.body = members(*alias);
  } else if (auto* let = dynamic_cast<Parser::LetDeclarationContext*>(&parsed)) {
    fill_let(declaration, *let);
  } else if (auto& named = dynamic_cast<Parser::RuleDeclarationContext&>(parsed); named.trait() != nullptr) {
    if (declaration.usual) fail(range(parsed.start), "only a rule with `=>` can have `usually`");
    declaration.body = trait(named, *named.trait());
  } else {
    declaration.body = rule(named, *named.implications());
  }
  note_contextual_keywords(parsed);
}

void TreeBuilder::fill(syntax::Declaration& declaration, Parser::ExampleContext& parsed) {
  const Range title = range(parsed.STRING()->getSymbol());
  declaration.name = {read_string(file_, title), title};
  syntax::Example built{.history = {range(parsed.BEGIN(0)->getSymbol()).end, range(parsed.stop).begin}};
  file_.contextual_keywords.push_back(range(parsed.start));
  if (parsed.name() != nullptr) {
    const Range by = range(parsed.BY()->getSymbol());
    if (declaration.keyword == syntax::TokenKind::Allows) fail(by, "only `forbids` can name a rule with `by`");
    file_.contextual_keywords.push_back(by);
    built.rule = name(parsed.name()->start);
  }
  declaration.body = std::move(built);
}

void TreeBuilder::fill_let(syntax::Declaration& declaration, Parser::LetDeclarationContext& parsed) {
  if (parsed.value != nullptr) {
    if (parsed.binders() != nullptr) fail(range(*parsed.binders()), "a constant has no parameters");
    const Range value = range(parsed.value);
    declaration.body =
        syntax::NamedConstant{parsed.value->getType() == Parser::INTEGER ? logic::Argument(read_integer(file_, value))
                                                                         : logic::Argument(read_string(file_, value))};
  } else if (Parser::ChoiceContext* set = as_message_set(*parsed.formula())) {
    declaration.body = syntax::MessageSet{binders(parsed.binders()), choice(*set)};
  } else {
    declaration.body = syntax::Let{binders(parsed.binders()), formula(*parsed.formula())};
  }
}

syntax::Rule TreeBuilder::rule(Parser::RuleDeclarationContext& declaration, Parser::ImplicationsContext& parsed) {
  syntax::Rule built{binders(declaration.binders())};
  for (Parser::ImplicationContext* each : parsed.implication()) {
    const std::size_t earlier = built.clauses.size();
    built.clauses.push_back(clause(earlier == 0 ? *declaration.messages() : *parsed.targets[earlier - 1], *each));
  }
  // Among several formulas, what is written above the first target of one speaks of that formula.
  for (syntax::Clause& each : built.clauses) {
    for (syntax::Target& target : each.targets) {
      if (built.clauses.size() > 1 && target.documentation.empty())
        target.documentation = each.targets.front().documentation;
    }
  }
  built.clauses.back().ignored = messages(parsed.ignored);
  built.clauses.back().range.end = range(parsed).end;
  return built;
}

syntax::Clause TreeBuilder::clause(Parser::MessagesContext& targets, Parser::ImplicationContext& parsed) {
  syntax::Clause built{.range = {range(targets).begin, range(parsed).end}, .waits = parsed.RETURNS() != nullptr};
  for (Parser::ListedContext* each : targets.listed()) {
    built.targets.push_back(
        {.message = event(*each->event()), .documentation = file_.documentation_above(range(*each).begin)});
    if (each->ruleName() != nullptr) built.targets.back().label = name(each->ruleName()->start);
    note_contextual_keywords(*each);
  }
  built.formula = formula(*parsed.formula());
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
  if (parsed.quality != nullptr) {
    built.quality = name(parsed.quality->start);
    file_.contextual_keywords.push_back(built.quality->range);
  }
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
  for (Parser::ListedContext* each : parsed->listed()) {
    built.push_back(event(*each->event()));
    if (each->AS() != nullptr)
      fail(range(each->AS()->getSymbol()), "only the target of a rule with `=>` can be named with `as`");
  }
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

syntax::Alias TreeBuilder::members(Parser::TypeDeclarationContext& parsed) {
  syntax::Alias built;
  for (Parser::MemberContext* member : parsed.member()) {
    built.parts.push_back(range(*member));
    const syntax::Name written = name(member->qualifiedName()->word());
    if (member->alternatives() == nullptr) {
      built.members.push_back(written);
      continue;
    }
    if (is_capitalised(written.text))
      fail(written.range, "write the package in full before a list of types, as in `android.app.(Activity|Dialog)`");
    for (const Parser::WordContext* word : member->alternatives()->word())
      built.members.push_back({written.text + "." + name(word->start).text, range(*word)});
  }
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
    return negated_if(parsed.NOT(), primary(*parsed.primary()));
  }
  const antlr4::Token* keyword = (prefix->FORALL() != nullptr ? prefix->FORALL() : prefix->EXISTS())->getSymbol();
  syntax::Quantified built{
      prefix->FORALL() != nullptr, binders(prefix->binders()), {range(keyword).begin, range(*prefix).end}, {}};
  // What remains of this operand is the first operand of the body.
  parsed.children.erase(parsed.children.begin());
  built.body.push_back(junction(rest, false));
  const Range whole{built.prefix.begin, built.body.front().range.end};
  return negated_if(prefix->NOT(), {whole, std::move(built)});
}

syntax::Formula TreeBuilder::negated_if(antlr4::tree::TerminalNode* word, syntax::Formula formula) const {
  if (word == nullptr) return formula;
  syntax::Formula built{{range(word->getSymbol()).begin, formula.range.end}};
  built.node.emplace<syntax::Negation>().body.push_back(std::move(formula));
  return built;
}

syntax::Formula TreeBuilder::primary(Parser::PrimaryContext& parsed) {
  syntax::Formula built{range(parsed), syntax::Constant{parsed.start->getType() == Parser::TRUE_LITERAL}};
  if (auto* temporal = dynamic_cast<Parser::TemporalContext*>(&parsed)) {
    built.node = syntax::Temporal{parsed.start->getType() == Parser::ONCE, choice(*temporal->choice())};
  } else if (auto* since = dynamic_cast<Parser::NotSinceContext*>(&parsed)) {
    if (since->choice(1) == nullptr) return without_operator(choice(*since->choice(0)));
    built.node = syntax::NotSince{choice(*since->choice(0)), choice(*since->choice(1))};
  } else if (auto* fresh = dynamic_cast<Parser::FreshnessContext*>(&parsed)) {
    built.node = syntax::Fresh{name(fresh->stop)};
    note_contextual_keywords(*fresh);
  } else if (auto* compared = dynamic_cast<Parser::ComparisonContext*>(&parsed)) {
    built.node = syntax::Comparison{term(*compared->term(0)), term(*compared->term(1)), compared->DIFFERS() == nullptr};
  } else if (auto* group = dynamic_cast<Parser::GroupContext*>(&parsed)) {
    built.node.emplace<syntax::Group>().body.push_back(formula(*group->formula()));
  }
  return built;
}

syntax::Formula TreeBuilder::without_operator(syntax::Choice messages) {
  const Range whole = syntax::range_of(messages);
  syntax::Message& first = messages.front();
  if (messages.size() == 1 && first.set)
    return {whole, syntax::Call{std::move(*first.set), std::move(first.arguments)}};
  fail(whole,
       "a message alone is not a formula; write `once` or `never` before it, or `not since` and another message after "
       "it")
      .offer_temporal_operators();
  return {whole, syntax::Constant{true}};
}

syntax::Choice TreeBuilder::choice(Parser::ChoiceContext& parsed) {
  syntax::Choice built;
  for (Parser::EventContext* each : parsed.event()) built.push_back(event(*each));
  return built;
}

syntax::Message TreeBuilder::event(Parser::EventContext& parsed) {
  if (parsed.message() != nullptr) return message(*parsed.message());
  return {.range = range(parsed),
          .arguments = terms(parsed.term()),
          .argument_list = {range(parsed.OPEN()->getSymbol()).begin, range(parsed).end},
          .set = name(parsed.start)};
}

syntax::Message TreeBuilder::message(Parser::MessageContext& parsed) {
  syntax::Message built{range(parsed), syntax::message_kind(static_cast<syntax::TokenKind>(parsed.kind->getType()))};
  if (Parser::TermContext* result = parsed.term()) built.result = term(*result);
  std::vector<Parser::WordContext*> words = parsed.word();
  if (antlr4::tree::TerminalNode* keyword = parsed.NEW()) {
    built.method = {logic::kConstructor, range(keyword->getSymbol())};
    if (parsed.alternatives() != nullptr)
      fail(range(*parsed.alternatives()), "`new` takes one type; name a union of several with `type`");
  } else if (Parser::AlternativesContext* alternatives = parsed.alternatives()) {
    for (const Parser::WordContext* word : alternatives->word()) built.alternatives.push_back(name(word->start));
    built.method = built.alternatives.front();
  } else {
    built.method = name(words.back()->start);
    words.pop_back();
  }
  if (!words.empty()) built.receiver = name(words);
  if (Parser::ArgumentsContext* arguments = parsed.arguments()) {
    for (Parser::ArgumentContext* each : arguments->argument()) built.arguments.push_back(argument(*each));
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

syntax::Term TreeBuilder::argument(Parser::ArgumentContext& parsed) {
  syntax::Term built = term(*parsed.term());
  built.range = range(parsed);
  built.type = type_union(parsed.typeUnion());
  if (!built.type.empty() && parsed.start->getType() != Parser::WILDCARD)
    fail(built.range, "only `_` can have a type here; a variable gets its type where it is declared");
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

Diagnostic& TreeBuilder::fail(Range place, const char* message) {
  return file_.errors.emplace_back(Diagnostic{.range = place, .message = message});
}

}  // namespace hindsight::spec
