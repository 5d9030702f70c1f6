#include "spec/parse.h"

#include <algorithm>

#include <CbcftlLexer.h>
#include <CbcftlParser.h>
#include <fmt/format.h>

#include "spec/limits.h"
#include "spec/syntax_errors.h"
#include "spec/tree_builder.h"
#include "support/text.h"

namespace hindsight::spec {
namespace {

using grammar::CbcftlLexer;
using grammar::CbcftlParser;
using syntax::TokenKind;

static_assert(CbcftlLexer::USE == static_cast<int>(TokenKind::Use));
static_assert(CbcftlLexer::RETURNS == static_cast<int>(TokenKind::Returns));
static_assert(CbcftlLexer::IMPLIES == static_cast<int>(TokenKind::Implies));
static_assert(CbcftlLexer::STRAY == static_cast<int>(TokenKind::Stray));

TokenKind token_kind(std::size_t type) {
  return type == antlr4::Token::EOF ? TokenKind::End : static_cast<TokenKind>(type);
}

struct Stuck {
  const antlr4::Token* token;
  std::vector<TokenKind> expected;
};

/// Gives up at the first error. ANTLR's own repairs invent tokens, and lead to errors that are not in the text.
class StopAtError : public antlr4::DefaultErrorStrategy {
 public:
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportError(antlr4::Parser* /*parser*/, const antlr4::RecognitionException& error) override {
    Stuck stuck{error.getOffendingToken(), {}};
    for (const auto type : error.getExpectedTokens().toList()) stuck.expected.push_back(token_kind(type));
    throw std::move(stuck);
  }
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { throw antlr4::InputMismatchException(parser); }
};

/// All of ANTLR's parsers share their prediction tables, which this version of its runtime does not guard.
std::unique_lock<std::mutex> lock_antlr() {
  static std::mutex mutex;
  return std::unique_lock(mutex);
}

class FileParser {
 public:
  explicit FileParser(syntax::File& file)
      : file_(file), input_(file.text), lexer_(&input_), stream_(&lexer_), parser_(&stream_), builder_(file, ranges_) {
    lexer_.removeErrorListeners();
    parser_.removeErrorListeners();
    parser_.setErrorHandler(std::make_shared<StopAtError>());
    parser_.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
    read_tokens();
  }

  void parse_declarations() {
    for (std::size_t at = 0; kind(at) != TokenKind::End;) {
      if (file_.errors.size() >= kMaxSyntaxErrors) {
        file_.errors.push_back(error_at(at, "too many errors; the rest of the file was not read"));
        break;
      }
      at = parse_declaration(
          {at, syntax::is_example_keyword(leading_kind(at)) ? after_example(at) : next_declaration(at)});
    }
    std::ranges::sort(file_.contextual_keywords);
  }

  std::optional<syntax::Message> parse_message() {
    try {
      return builder_.message(*parser_.message());
    } catch (const Stuck& stuck) {
      file_.errors.push_back(explain(file_, {0, file_.tokens.size() - 1}, index_of(stuck.token), stuck.expected));
      return std::nullopt;
    }
  }

 private:
  void read_tokens() {
    // ANTLR counts code points.
    std::vector<std::size_t> offsets;
    for (std::size_t at = 0; at < file_.text.size(); ++at) {
      if (starts_character(file_.text[at])) offsets.push_back(at);
    }
    offsets.push_back(file_.text.size());

    stream_.fill();
    for (const antlr4::Token* token : stream_.getTokens()) {
      const TokenKind kind = token_kind(token->getType());
      ranges_.push_back({offsets[token->getStartIndex()], offsets[token->getStopIndex() + 1]});
      if (kind == TokenKind::Comment) {
        file_.comments.push_back(ranges_.back());
      } else {
        file_.tokens.push_back({syntax::is_contextual(kind) ? TokenKind::Name : kind, ranges_.back()});
        stream_positions_.push_back(token->getTokenIndex());
      }
    }
  }

  /// Where the next declaration seems to begin, judged without parsing this one.
  std::size_t next_declaration(std::size_t at) const {
    for (++at; kind(at) != TokenKind::End; ++at) {
      if (begins_declaration(at)) break;
      if (kind(at - 1) != TokenKind::Semicolon) continue;
      if (syntax::is_declaration_keyword(kind(at)) || file_.starts_line(file_.tokens[at].range.begin)) break;
    }
    return at;
  }

  std::size_t after_example(std::size_t at) const {
    for (++at; kind(at) != TokenKind::End && !begins_declaration(at); ++at) {
      if (kind(at) == TokenKind::CloseBrace) return at + (kind(at + 1) == TokenKind::Semicolon ? 2 : 1);
    }
    return at;
  }

  bool begins_declaration(std::size_t at) const {
    if (begins_usual_rule(at)) return true;
    if (at > 0 && begins_usual_rule(at - 1)) return false;
    const TokenKind next = kind(at + 1);
    if (syntax::is_example_keyword(leading_kind(at))) return next == TokenKind::String;
    return syntax::is_declaration_keyword(kind(at)) && (next == TokenKind::Name || next == TokenKind::String ||
                                                        (kind(at) == TokenKind::Rule && next == TokenKind::Glob));
  }

  bool begins_usual_rule(std::size_t at) const {
    return kind(at) == TokenKind::Name && kind(at + 1) == TokenKind::Rule &&
           file_.slice(file_.tokens[at].range) == "usually";
  }

  /// Returns the token at which to go on.
  std::size_t parse_declaration(TokenSpan span) {
    const std::size_t earlier_errors = file_.errors.size();
    syntax::Declaration declaration = outline(span);
    if (syntax::is_example_keyword(declaration.keyword)) {
      read_example(span, declaration);
    } else if (const std::optional<std::size_t> deep = find_excess_nesting(span)) {
      file_.errors.push_back(error_at(*deep, fmt::format("this is nested more than {} deep", kMaxNesting)));
    } else {
      span.end = read_declaration(span, declaration);
    }
    declaration.range = {file_.tokens[span.begin].range.begin, file_.tokens[span.end - 1].range.end};
    declaration.broken = file_.errors.size() > earlier_errors;
    file_.declarations.push_back(std::move(declaration));
    return span.end;
  }

  std::size_t read_declaration(TokenSpan span, syntax::Declaration& declaration) {
    try {
      stream_.seek(stream_positions_[span.begin]);
      CbcftlParser::DeclarationContext* parsed = parser_.declaration();
      const std::size_t after = index_of(parser_.getCurrentToken());
      const bool closed = after < span.end && kind(after) == TokenKind::Semicolon;
      if (closed || after == span.end) builder_.fill(declaration, *parsed);
      if (closed) return after + 1;
      report(span, after, {TokenKind::Semicolon});
    } catch (const Stuck& stuck) {
      report(span, index_of(stuck.token), stuck.expected);
    }
    return span.end;
  }

  void read_example(TokenSpan span, syntax::Declaration& declaration) {
    try {
      stream_.seek(stream_positions_[span.begin]);
      CbcftlParser::ExampleContext* parsed = parser_.example();
      const std::size_t last = index_of(parsed->stop);
      if (last < span.end) return builder_.fill(declaration, *parsed);
      file_.errors.push_back(explain_example(file_, span, last));
    } catch (const Stuck& stuck) {
      file_.errors.push_back(explain_example(file_, span, index_of(stuck.token)));
    }
  }

  /// Reports an error, then looks for more in each later operand of the same declaration.
  void report(TokenSpan span, std::size_t at, const std::vector<TokenKind>& expected) {
    file_.errors.push_back(explain(file_, span, at, expected));
    for (; at + 1 < span.end && file_.errors.size() < kMaxSyntaxErrors; ++at) {
      if (!precedes_operand(file_, at)) continue;
      try {
        stream_.seek(stream_positions_[at + 1]);
        parser_.formula();
        at = index_of(parser_.getCurrentToken());
        if (at < span.end && kind(at) == TokenKind::Stray) file_.errors.push_back(explain(file_, span, at, {}));
      } catch (const Stuck& stuck) {
        at = index_of(stuck.token);
        file_.errors.push_back(explain(file_, span, at, stuck.expected));
      }
      --at;
    }
  }

  /// What can be told of a declaration even if it does not parse.
  syntax::Declaration outline(TokenSpan span) const {
    const bool usual = begins_usual_rule(span.begin);
    const std::size_t keyword = span.begin + (usual ? 1 : 0);
    syntax::Declaration declaration{.keyword = leading_kind(keyword),
                                    .usual = usual,
                                    .documentation = file_.documentation_above(file_.tokens[span.begin].range.begin)};
    const syntax::Token& second = file_.tokens[keyword + 1];
    const bool declares = declaration.keyword >= TokenKind::Type && declaration.keyword <= TokenKind::Rule;
    if ((declares && second.kind == TokenKind::Name) ||
        (declaration.keyword == TokenKind::Rule && second.kind == TokenKind::Glob))
      declaration.name = {std::string(file_.slice(second.range)), second.range};
    return declaration;
  }

  /// The words that begin an example are names anywhere else.
  TokenKind leading_kind(std::size_t at) const {
    const TokenKind word = token_kind(stream_.get(stream_positions_[at])->getType());
    return syntax::is_example_keyword(word) ? word : kind(at);
  }

  std::optional<std::size_t> find_excess_nesting(TokenSpan span) const {
    std::vector<TokenKind> open;
    for (std::size_t at = span.begin; at < span.end; ++at) {
      if (kind(at) == TokenKind::Open || syntax::is_quantifier(kind(at))) open.push_back(kind(at));
      if (open.size() > kMaxNesting) return at;
      if (kind(at) != TokenKind::Close) continue;
      while (!open.empty() && open.back() != TokenKind::Open) open.pop_back();
      if (!open.empty()) open.pop_back();
    }
    return std::nullopt;
  }

  TokenKind kind(std::size_t at) const { return file_.tokens[at].kind; }
  std::size_t index_of(const antlr4::Token* token) const {
    return file_.token_from(ranges_[token->getTokenIndex()].begin);
  }
  Diagnostic error_at(std::size_t at, std::string message) const {
    return {.range = file_.tokens[at].range, .message = std::move(message)};
  }

  std::unique_lock<std::mutex> lock_ = lock_antlr();
  syntax::File& file_;
  antlr4::ANTLRInputStream input_;
  CbcftlLexer lexer_;
  antlr4::CommonTokenStream stream_;
  CbcftlParser parser_;
  /// For each token of the stream, which includes the comments.
  std::vector<Range> ranges_;
  /// For each token of the file.
  std::vector<std::size_t> stream_positions_;
  TreeBuilder builder_;
};

}  // namespace

syntax::File parse(std::string_view bytes) {
  syntax::File file;
  if (bytes.size() <= kMaxFileBytes) {
    file.text = decode_text(bytes);
  } else {
    file.errors.push_back(
        {.message = fmt::format("a rule file may hold at most {} KiB; split it", kMaxFileBytes >> 10U)});
  }
  FileParser(file).parse_declarations();
  if (file.errors.empty() || detect_encoding(bytes) != Encoding::Windows1252) return file;
  for (Diagnostic& error : file.errors) {
    if (!is_ascii(file.slice(error.range)) && error.fixes.empty()) {
      error.message += "; the file was read as Windows-1252, so save it as UTF-8";
    }
  }
  return file;
}

std::variant<syntax::Message, Diagnostic> parse_message(std::string_view text) {
  syntax::File file{.text = decode_text(text)};
  std::optional<syntax::Message> message = FileParser(file).parse_message();
  if (!file.errors.empty()) return file.errors.front();
  return std::move(*message);
}

}  // namespace hindsight::spec
