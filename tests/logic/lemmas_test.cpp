// The paper's lemmas: instantiating a rule at a message, then quotienting by the messages before it, gives at every
// step a formula that holds of what is left of the history just when the monitor accepts the message.

#include <algorithm>
#include <array>
#include <deque>

#include <doctest/doctest.h>

#include "logic/concrete_state.h"
#include "logic/message_step.h"
#include "logic/monitor.h"
#include "logic/printing.h"
#include "logic/rounds.h"
#include "oracle/generator.h"
#include "oracle/lowering.h"

namespace hindsight::concrete {
namespace {

using oracle::index_of;
using oracle::Method;
using oracle::Type;

logic::TypeId id_of(Type type) { return logic::TypeId(index_of(type)); }
Type type_of(logic::TypeId id) { return static_cast<Type>(id.index); }
std::string rule_name_of(Type type) { return program::dotted(oracle::name_of(type)); }

/// The oracle's types, with one allocation site for each.
class OracleLexicon final : public logic::Lexicon {
 public:
  OracleLexicon() {
    for (std::uint32_t type = 0; type < sites_.size(); ++type) {
      for (std::uint32_t site = 0; site < index_of(Type::Int); ++site) {
        if (oracle::is_a(static_cast<Type>(site), static_cast<Type>(type))) sites_.at(type).insert(site);
      }
    }
  }

  bool is_subtype(logic::TypeId type, logic::TypeId super) const override {
    return oracle::is_a(type_of(type), type_of(super));
  }
  bool may_overlap(logic::TypeId left, logic::TypeId right) const override {
    return sites_.at(left.index).intersects(sites_.at(right.index));
  }
  const BitSet& sites_possibly_of(logic::TypeId type) const override { return sites_.at(type.index); }
  const BitSet& sites_certainly_of(logic::TypeId type) const override { return sites_.at(type.index); }
  logic::TypeId object_type() const override { return id_of(Type::Object); }
  logic::TypeId text_type() const override { return id_of(Type::Store); }

  logic::TypeId type_named(const logic::TypeNames& names) override {
    return logic::TypeId(std::ranges::find(oracle::kTypeNames, names.front(), program::dotted) -
                         oracle::kTypeNames.begin());
  }
  logic::NameId method_named(const std::string& name) override {
    return logic::NameId(std::ranges::find(oracle::kMethods, name, &oracle::MethodInfo::name) -
                         oracle::kMethods.begin());
  }
  logic::Term text(const std::string&) override { return logic::Term::text(0); }

 private:
  std::array<BitSet, oracle::kTypeNames.size()> sites_;
};

/// One history, as the monitor, the cubes' definition and the search each see it. Every slot has a register.
class Story {
 public:
  explicit Story(logic::Universe& universe) : universe_(universe) {
    for (const Type type : kCast) add_object(type);
    // Quantifiers also range over objects that the history never mentions.
    for (const Type type : {Type::Screen, Type::Node, Type::View}) {
      state_.objects.insert(state_.objects.end(), 2, {static_cast<std::uint32_t>(type), id_of(type)});
    }
  }

  void append(oracle::Event event, Method method, oracle::Random& random) {
    const auto kind = static_cast<logic::MessageKind>(event);
    const oracle::MethodInfo& declared = oracle::info(method);
    logic::MessageForm form{logic::NameId(index_of(method)), declared.result != Type::Void, !declared.is_static};
    Message message{kind, form.name};
    logic::SymbolicMessage symbolic{kind};
    oracle::Slots<std::optional<logic::Value>> values;
    const oracle::Slots<Type> types = oracle::slot_types(event, method);
    for (std::size_t slot = 0; slot < (declared.parameter == Type::Void ? 2 : 3); ++slot) {
      const Type type = types.at(slot);
      const bool is_receiver = slot == oracle::kReceiver;
      message.slots.push_back(pick_value(type, !is_receiver, random));
      form.slots.push_back(test_of(is_receiver ? declared.owner : type));
      symbolic.slots.push_back(type == Type::Void ? logic::Term::any()
                                                  : add_register(message.slots.back(), type, !is_receiver));
      if (type != Type::Void) values.at(slot) = monitored(message.slots.back(), type);
    }
    symbolic.form = &forms_.emplace_back(std::move(form));
    symbolic_.push_back(std::move(symbolic));
    state_.history.push_back(std::move(message));
    history_.messages.push_back(
        {kind, declared.name, values[oracle::kReceiver], {rule_name_of(declared.owner)}, {}, values[oracle::kResult]});
    if (values[oracle::kArgument]) history_.messages.back().arguments.push_back(*values[oracle::kArgument]);
  }

  const logic::History& history() const { return history_; }
  const logic::SymbolicMessage& message(std::size_t position) const { return symbolic_[position]; }
  logic::Draft registers() const { return {registers_, universe_}; }

  /// Whether the draft is true of the first `length` messages.
  bool is_true(logic::Draft draft, std::size_t length) const {
    State earlier = state_;
    earlier.history.resize(length);
    return draft.simplify() && holds_in(draft.cube(), earlier, universe_.types);
  }

 private:
  static constexpr std::array kCast{Type::Screen, Type::Screen, Type::Node, Type::Node, Type::View, Type::View};

  void add_object(Type type) {
    logic::TypeNames types{rule_name_of(type)};
    for (const Type super : {Type::Activity, Type::Clicker, Type::Listener}) {
      if (oracle::is_a(type, super)) types.push_back(rule_name_of(super));
    }
    history_.objects.add({"o" + std::to_string(state_.objects.size()), logic::Ancestry(std::move(types))});
    state_.objects.push_back({static_cast<std::uint32_t>(type), id_of(type)});
  }

  static Value pick_value(Type type, bool may_be_null, oracle::Random& random) {
    if (!oracle::is_reference(type)) return type == Type::Void ? 0 : random.below(2);
    if (may_be_null && random.percent(25)) return 0;
    for (;;) {
      const int object = random.below(kCast.size());
      if (oracle::is_a(kCast.at(object), type)) return kFirstObject + object;
    }
  }

  static logic::Value monitored(Value value, Type type) {
    if (type == Type::Boolean) return value != 0;
    if (type == Type::Int) return std::int64_t{value};
    return value == 0 ? logic::Value(logic::Null{}) : logic::ObjectId(value - kFirstObject);
  }

  static logic::Shape::Test test_of(Type type) {
    if (oracle::is_reference(type)) return {logic::Sort::Reference, id_of(type)};
    return {type == Type::Boolean ? logic::Sort::Boolean : logic::Sort::Number};
  }

  logic::Term add_register(Value value, Type type, bool may_be_null) {
    const logic::Term variable = logic::Term::variable(registers_.variables.size());
    const logic::Domain objects = logic::objects_of(id_of(type), universe_.types);
    const logic::Domain reference = may_be_null ? logic::or_null(objects) : objects;
    registers_.variables.push_back(oracle::is_reference(type) ? reference : logic::Domain{.low = 0, .high = 1});
    registers_.bindings.push_back({static_cast<std::uint32_t>(state_.registers.size()), {variable}});
    state_.registers.push_back({value});
    return variable;
  }

  logic::Universe& universe_;
  logic::History history_;
  State state_;
  logic::Cube registers_;
  std::deque<logic::MessageForm> forms_;
  std::vector<logic::SymbolicMessage> symbolic_;
};

/// Compilation weakens a `forall` whose variable is compared but stands in no message.
bool compiles_exactly(const oracle::Formula& formula) {
  if (formula.kind != oracle::Formula::Kind::Forall) return std::ranges::all_of(formula.parts, compiles_exactly);
  return std::ranges::any_of(formula.parts.front().parts.front().unseen.slots, [&](oracle::Slot slot) {
    return slot.kind == oracle::Slot::Kind::Variable && slot.value == formula.left.value;
  });
}

void write_story(Story& story, const oracle::Pattern& target, const std::vector<Method>& methods,
                 oracle::Random& random) {
  for (int i = random.between(0, 6); i > 0; --i) {
    const Method method = random.among(methods);
    story.append(
        oracle::is_callin(method) ? oracle::Event::Callin : random.among({oracle::Event::Entry, oracle::Event::Exit}),
        method, random);
  }
  story.append(target.event, target.method, random);
}

/// Goes back over the whole story, and returns the monitor's verdict.
bool check_lemmas(const Story& story, const logic::Rule& rule, const logic::Implication& compiled, bool is_exact) {
  std::size_t length = story.history().messages.size() - 1;
  const bool accepted = logic::evaluate_at(rule, story.history(), length).value_or(true);
  logic::Drafts drafts = logic::before_message(story.registers(), story.message(length), std::array{&compiled});
  for (;; --length) {
    CAPTURE(length);
    const auto is_true = [&](const logic::Draft& draft) { return story.is_true(draft, length); };
    const bool holds = std::ranges::any_of(drafts, is_true);
    if (accepted || is_exact) REQUIRE(holds == accepted);
    if (length == 0) return accepted;
    // Each draft must keep its truth by itself, so a few of each kind will do.
    const auto first_false = std::stable_partition(drafts.begin(), drafts.end(), is_true) - drafts.begin();
    if (first_false > 1) drafts.erase(drafts.begin() + 1, drafts.begin() + first_false);
    if (drafts.size() > 6) drafts.erase(drafts.begin() + 6, drafts.end());
    logic::split_each(drafts, [&](logic::Draft draft, logic::Drafts& cases) {
      if (!draft.simplify()) return;
      logic::SymbolicMessage message = story.message(length - 1);
      for (logic::Term& slot : message.slots) slot = draft.resolve(slot);
      std::ranges::move(logic::quotient(std::move(draft), message), std::back_inserter(cases));
    });
  }
}

TEST_CASE("a step gives up before its cases outgrow memory") {
  OracleLexicon lexicon;
  logic::Universe universe{lexicon};
  const auto split_in_two = [&](int times) {
    logic::Drafts drafts(1, logic::Draft({}, universe));
    for (int i = 0; i < times; ++i)
      logic::split_each(drafts,
                        [](const logic::Draft& draft, logic::Drafts& cases) { cases.insert(cases.end(), 2, draft); });
    return drafts.size();
  };
  CHECK(split_in_two(10) == 1024);
  CHECK_THROWS_AS(split_in_two(40), logic::TooManyCases);
}

TEST_CASE("instantiation and quotienting agree with the monitor") {
  OracleLexicon lexicon;
  logic::Universe universe{lexicon};
  std::array<int, 2> verdicts{};
  const int seeds = rounds(1000);
  for (int seed = 0; seed < seeds; ++seed) {
    oracle::Random random(seed);
    const Method callback = oracle::kCallbacks.at(random.below(oracle::kCallbacks.size()));
    const auto callin = static_cast<Method>(random.between(index_of(Method::Finish), index_of(Method::IsIdle)));
    const oracle::Sample sample{.rules = oracle::generate_rules(random, {callback}, {callin})};
    const logic::Specification rules = oracle::lower_rules(sample);
    for (const logic::RuleId id : rules.ids()) {
      const oracle::Rule& source = sample.rules[id.index];
      INFO("seed ", seed, ": ", logic::to_text(rules[id].target, rules[id]), " => ",
           logic::to_text(rules[id].formula, rules[id]));
      Story story(universe);
      write_story(story, source.target, {callback, callin}, random);
      logic::Shapes shapes;
      const logic::Implication compiled = logic::compile(rules[id], lexicon, shapes);
      ++verdicts.at(check_lemmas(story, rules[id], compiled, compiles_exactly(source.formula)) ? 1 : 0);
    }
  }
  CHECK(std::ranges::min(verdicts) > seeds / 4);
}

}  // namespace
}  // namespace hindsight::concrete
