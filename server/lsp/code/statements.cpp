#include "lsp/code/statements.h"

#include <algorithm>
#include <utility>

#include "program/program.h"

namespace hindsight::lsp {
namespace {

/// Kotlin's own, whose lambdas are compiled into the function around them.
constexpr std::string_view kInlineFunctions = "let run with apply also use repeat forEach forEachIndexed synchronized";

/// Indices of tokens, the end excluded.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Walks over tokens, with a bracketed group as one step.
class Structure {
 public:
  explicit Structure(const SourceText& source) : tokens_(source.tokens()), is_kotlin_(source.is_kotlin()) {}

  /// The innermost `{` around the token, or the one that it closes.
  std::optional<std::size_t> block_around(std::size_t at) const {
    std::optional<std::size_t> block = tokens_[at].text == "}" ? tokens_[at].partner : tokens_[at].parent;
    while (block && tokens_[*block].text != "{") block = tokens_[*block].parent;
    return block;
  }

  /// The statement or member of `block` that has the token. Empty for the closing brace.
  Span statement_at(std::size_t at, std::size_t block) const {
    const std::size_t close = *tokens_[block].partner;
    Span span{body_start(block), body_start(block)};
    while (span.begin < close) {
      do {
        span.end = after(span.end);
      } while (span.end < close && !separates(span));
      if (span.end > at) return span;
      span.begin = span.end;
    }
    return {close, close};
  }

  /// The innermost branch or lambda of `statement` that has the token and no braces.
  std::optional<Span> bare_body(Span statement, std::size_t at) const {
    std::optional<Span> body;
    for (std::size_t start = statement.begin + 1; start <= at; ++start) {
      const bool is_lambda = tokens_[start - 1].text == "->";
      const bool is_branch = tokens_[start].parent == tokens_[statement.begin].parent && opens_branch(start - 1);
      if ((!is_lambda && !is_branch) || tokens_[start].text == "{") continue;
      const bool takes_else = tokens_[start].text == "if";
      std::size_t end = start;
      while (end < statement.end && !tokens_[end].is_among(takes_else ? ", ) ] }" : ", ) ] } else")) {
        // The `;` after a lambda is not its own.
        if (is_lambda && tokens_[end].text == ";" && !tokens_[statement.begin].is_among("case default")) break;
        end = after(end);
      }
      if (end > at) body = {start, end};
    }
    return body;
  }

  /// The tokens before the block in the statement or member that has it.
  Span header_of(std::size_t block) const {
    const auto outer = block_around(block);
    if (outer) return {statement_at(block, *outer).begin, block};
    std::size_t begin = block;
    while (begin > 0 && !tokens_[begin - 1].is_among("} ;")) --begin;
    return {begin, block};
  }

  /// Not counting what is in brackets.
  bool has(Span span, std::string_view words) const {
    for (std::size_t at = span.begin; at < span.end; at = after(at)) {
      if (tokens_[at].is_among(words) && (at == 0 || !tokens_[at - 1].is_among(". :"))) return true;
    }
    return false;
  }

  bool is_class_body(std::size_t block) const {
    if (!is_kotlin_ && tokens_[block - 1].text == ")") {
      std::size_t at = *tokens_[block - 1].partner;
      while (at > 0 && tokens_[at].text != "new" && !tokens_[at - 1].is_among("; { } ( =")) --at;
      return tokens_[at].text == "new";
    }
    return has(own_header(block), is_kotlin_ ? "class object interface" : "class interface enum");
  }

  /// It belongs to a statement such as `if`, and so is no function's body.
  bool is_branch(std::size_t block) const {
    const auto outer = block_around(block);
    const bool is_entry = tokens_[block - 1].text == "->" && outer && is_when(*outer);
    return is_entry || opens_branch(block - 1) || tokens_[block - 1].is_among("try finally when") ||
           follows_word(block - 1, "catch when");
  }

  /// The function that a Kotlin lambda is passed to, whose name labels it.
  std::optional<std::string> label_of(std::size_t block) const {
    std::size_t at = block - 1;
    if (tokens_[at].is_among("( , =")) {
      const auto call = tokens_[block].parent;
      if (!call || *call == 0 || tokens_[*call].text != "(") return std::nullopt;
      at = *call - 1;
    } else if (tokens_[at].text == ")") {
      at = std::max<std::size_t>(*tokens_[at].partner, 1) - 1;
    } else if (at > 0 && tokens_[at].text == "@") {
      --at;
    }
    for (int depth = 0; at > 0 && (depth > 0 || tokens_[at].text == ">"); --at)
      depth += tokens_[at].text == ">" ? 1 : tokens_[at].text == "<" ? -1 : 0;
    return tokens_[at].is_word() ? std::optional(std::string(tokens_[at].text)) : std::nullopt;
  }

  /// The part of the header that is on the block's own level of brackets.
  Span own_header(std::size_t block) const {
    Span header = header_of(block);
    if (const auto parent = tokens_[block].parent; parent && *parent >= header.begin) header.begin = *parent + 1;
    return header;
  }

 private:
  std::size_t after(std::size_t at) const { return std::max(tokens_[at].partner.value_or(at), at) + 1; }

  bool follows_word(std::size_t close, std::string_view words) const {
    return tokens_[close].text == ")" && *tokens_[close].partner > 0 &&
           tokens_[*tokens_[close].partner - 1].is_among(words);
  }

  bool opens_branch(std::size_t at) const {
    return tokens_[at].is_among("else do") || follows_word(at, "if for while");
  }

  bool is_when(std::size_t block) const { return tokens_[block - 1].text == "when" || follows_word(block - 1, "when"); }

  /// Past the parameters of a Kotlin lambda.
  std::size_t body_start(std::size_t block) const {
    if (!is_kotlin_ || is_when(block)) return block + 1;
    std::size_t at = block + 1;
    while (!tokens_[at].is_among("val var fun") && (tokens_[at].is_word() || tokens_[at].is_among("( , : . < > ?")))
      at = after(at);
    return tokens_[at].text == "->" ? at + 1 : block + 1;
  }

  /// Whether the statement that has got this far ends here.
  bool separates(Span so_far) const {
    const SourceText::Token& last = tokens_[so_far.end - 1];
    const SourceText::Token& next = tokens_[so_far.end];
    const bool is_default_entry = next.text == "else" && tokens_[so_far.end + 1].text == "->";
    const bool ends_loop = next.text == "while" && tokens_[so_far.begin].text == "do";
    if ((next.is_among("else catch finally") && !is_default_entry) || ends_loop) return false;
    if (last.text == ";") return true;
    if (!is_kotlin_) {
      return (last.text == "}" && !next.is_among("; , .")) ||
             (last.text == ":" && tokens_[so_far.begin].is_among("case default"));
    }
    const bool is_step = last.is_among("+ -") && tokens_[so_far.end - 2].text == last.text;
    const bool wants_more = (last.is_among("= . , : + - * / % & | ->") && !is_step) || opens_branch(so_far.end - 1);
    return next.starts_line && !wants_more && !next.is_among(". ? : & | { as");
  }

  const std::vector<SourceText::Token>& tokens_;
  bool is_kotlin_;
};

std::optional<std::string> kotlin_return(const SourceText& source, std::size_t block, const std::string& result) {
  const Structure structure(source);
  const Span header = structure.own_header(block);
  const std::string value = result == "boolean" ? " false" : "";
  if (structure.has(header, "fun") && !structure.has(header, "=")) {
    const std::string_view type = source.tokens()[block - 1].text;
    if (type == ")" || type == "Unit" || type == "Boolean") return type == "Boolean" ? "return false" : "return";
    return type == "?" ? std::optional<std::string>("return null") : std::nullopt;
  }
  const auto label = structure.label_of(block);
  const bool gives_nothing = result == "void" || result == "kotlin.Unit" || result == "java.lang.Object";
  if (!label || *label == "init" || (!gives_nothing && value.empty())) return std::nullopt;
  return "return@" + *label + value;
}

}  // namespace

std::optional<std::vector<spec::Edit>> insert_statement(const SourceText& source, std::size_t token,
                                                        const std::string& statement) {
  const Structure structure(source);
  const std::vector<SourceText::Token>& tokens = source.tokens();
  const auto block = structure.block_around(token);
  if (!block || *block == 0) return std::nullopt;
  const Span found = structure.statement_at(token, *block);
  const auto insertion = [](std::size_t at, std::string text) { return spec::Edit{{at, at}, std::move(text)}; };

  if (const auto body = structure.bare_body(found, token)) {
    const bool lacks_end = !source.is_kotlin() && !tokens[body->end - 1].is_among("; }");
    return std::vector{insertion(tokens[body->begin].begin, "{ " + statement + "; "),
                       insertion(tokens[body->end - 1].end(), lacks_end ? "; }" : " }")};
  }
  if (structure.is_class_body(*block)) return std::nullopt;
  const SourceText::Token& first = tokens[found.begin];
  const std::size_t line = source.line_at(first.begin);
  if (!first.starts_line || !source.starts_in_code(line)) {
    const bool lacks_end = source.is_kotlin() && !tokens[found.begin - 1].is_among("{ ; ->");
    return std::vector{insertion(first.begin, (lacks_end ? "; " : "") + statement + "; ")};
  }
  const std::string indentation =
      source.indentation_at(first.begin) + (first.text == "}" ? source.indentation_unit() : "");
  return std::vector{insertion(source.start_of(line), indentation + statement + (source.is_kotlin() ? "\n" : ";\n"))};
}

std::optional<std::string> return_statement(const SourceText& source, std::size_t token, const std::string& result) {
  if (!source.is_kotlin()) {
    if (result == "void") return "return";
    return result == "boolean" ? "return false" : program::is_primitive(result) ? "return 0" : "return null";
  }
  const Structure structure(source);
  auto block = structure.block_around(token);
  const auto is_part_of_function = [&](std::size_t inner) {
    const auto label = structure.label_of(inner);
    return structure.is_branch(inner) || (label && SourceText::Token{*label}.is_among(kInlineFunctions) &&
                                          !structure.has(structure.own_header(inner), "fun"));
  };
  while (block && *block > 0 && is_part_of_function(*block)) block = structure.block_around(*block);
  if (!block || *block == 0 || structure.is_class_body(*block)) return std::nullopt;
  return kotlin_return(source, *block, result);
}

}  // namespace hindsight::lsp
