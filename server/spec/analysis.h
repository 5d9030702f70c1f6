#pragma once

// Rule files with their names resolved: what `load` computes on its way to the rules, kept for lints and editors.

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "spec/load.h"
#include "spec/syntax.h"

namespace hindsight::spec {

struct Place {
  std::string file;
  Range range;
  friend auto operator<=>(const Place&, const Place&) = default;
};

enum class Role { Variable, Let, Rule, Alias, Type, Method, File };

/// A name in the text, where it is declared or used.
struct Mention {
  Role role = Role::Variable;
  Range range;
  /// The declared name. For a type, its import, if it has one. For a file, its start.
  std::optional<Place> definition;
  /// What a type or an alias stands for, a variable's type, or the type of a method's receiver.
  /// Empty for a type that could not be resolved.
  logic::TypeNames types;
};

struct WrittenMessage {
  const syntax::Message* syntax = nullptr;
  /// With alternatives, that of this pattern.
  const syntax::Name* method = nullptr;
  logic::MessagePattern pattern;
};

/// One of the messages that a written one stands for, by its alternatives or as the use of a set.
struct Alternative {
  logic::MessagePattern pattern;
  /// The `T` of each `_: T`, by the index of the argument. The pattern has a wildcard there.
  std::map<std::size_t, logic::TypeNames> parameter_types;
  const syntax::Message* syntax = nullptr;
  /// Where its method is named, or else its set.
  Range place;
};

/// A rule or a `let`. A `let` is kept as a rule without a target, whose head variables are its parameters.
/// A declaration with several targets has a definition for each.
struct Definition {
  const syntax::Declaration* syntax = nullptr;
  logic::Rule rule;
  /// If it is a trait: that, with a copy of `rule`.
  std::optional<logic::Trait> trait;
  /// If it is a rule with `=>`: its target, unless that could not be made out.
  std::optional<Alternative> target;
  /// With `target`: the part of the declaration that has it.
  const syntax::Clause* clause = nullptr;
  /// The name after its target's `as`, or else that of the declaration. It may have a `*` for the method.
  const syntax::Name* written_name = nullptr;
  /// If it is a set of messages: those, over the variables of `rule`.
  std::optional<std::vector<Alternative>> set;
  /// The messages in its own text whose receivers could be resolved, over the variables of `rule`.
  std::vector<WrittenMessage> messages;
  /// The `let`s that its own text uses.
  std::vector<const Definition*> lets;
  /// Neither it nor anything that it uses has an error. If not, `rule` holds only what could be made out.
  bool valid = false;

  bool is_rule() const { return syntax->keyword == syntax::TokenKind::Rule; }
};

/// What a name stands for in a file.
struct Binding {
  Role role = Role::Type;
  Place place;
  const syntax::Declaration* declaration = nullptr;
  /// How many `use`s away it is declared. The nearest declaration of a name hides the others.
  std::size_t distance = 0;
  /// Another file, just as near, that declares the name too.
  std::string rival;
  /// For an import or an alias. Empty if it has an error.
  logic::TypeNames types;
  const Definition* let = nullptr;

  /// The value of a `let` that is a constant.
  std::optional<logic::Argument> constant() const;
};

struct Scope {
  std::map<std::string, Binding> types;
  std::map<std::string, Binding> lets;
};

struct Unit {
  /// As in `SourceFile`.
  std::string file;
  bool bundled = false;
  std::shared_ptr<const syntax::File> syntax;
  /// The files that it uses, into which its scope points.
  std::vector<std::shared_ptr<const Unit>> used;
  Scope scope;
  /// The `let`s, then the rules, each in the order of the text.
  std::deque<Definition> definitions;
  std::vector<Mention> mentions;
  std::vector<Diagnostic> diagnostics;

  /// About how much memory the expansions of its aliases and `let`s take.
  std::size_t expanded_bytes = 0;

  /// This file and all that it uses, directly or not, each after those that it uses.
  std::vector<const Unit*> with_used() const;

  // These throw `InputError` once the file is past a limit, which ends the work on it.

  /// The result is good until the next diagnostic is added.
  Diagnostic& report(Range range, std::string message, Severity severity = Severity::Error);
  void mention(Mention added);
  void charge(std::size_t bytes);
};

struct Analysis {
  /// Each after those that it uses.
  std::vector<std::shared_ptr<const Unit>> units;
  Loaded loaded;

  /// Null if the file was not read.
  const Unit* find(const std::string& file) const;
};

/// The rules of the files that are free of errors. A user's rule replaces a bundled one of the same name, whether
/// either is a trait or not. Those named in `disabled` are left out.
logic::Specification collect_rules(const std::vector<const Unit*>& units, const std::set<std::string>& disabled = {});

/// `load`, with all that it found out.
Analysis analyze(const Sources& sources);

}  // namespace hindsight::spec
