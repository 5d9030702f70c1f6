#include "oracle/generator.h"

#include <algorithm>
#include <utility>

namespace hindsight::oracle {
namespace {

/// Each app keeps to a few fields, methods and kinds of statement, so that its parts run into each other.
struct Theme {
  enum class Move {
    Write,
    Use,
    Renew,
    Branch,
    Callin,
    Assert,
    Call,
    Try,
    Loop,
    Raise,
    Leave,
    Guard,
    Prepare,
    Lock,
    Start,
    Join,
    Adopt,
    Collect,
    Touch
  };

  Theme(Random& random, Features wanted);
  void add_features(Random& random);

  Features features;
  std::vector<Field> fields;
  /// How a `Node` finds its `Screen`.
  Field link;
  std::vector<Method> callbacks;
  std::vector<Method> callins;
  std::vector<Method> helpers;
  std::vector<Move> moves{Move::Write, Move::Write, Move::Write, Move::Use, Move::Use, Move::Branch, Move::Callin};
  bool has_leaves;
  /// How the app comes by nodes that it does not construct.
  std::optional<Method> maker;
  bool has_workers = false;
  /// How many in a hundred moves are made holding the screen's monitor.
  int locking = 0;
  /// What stands between a test and a use is moved into `Update`, where the search may take it for remote code.
  bool delegates = false;
};

Theme::Theme(Random& random, Features wanted)
    : features(wanted), link(random.percent(75) ? Field::Owner : Field::Current), has_leaves(random.percent(30)) {
  using enum Field;
  using enum Method;
  fields.push_back(random.among({Left, Left, Left, Button, Next, Next, Cache}));
  for (int i = random.between(0, 2); i > 0; --i) {
    fields.push_back(random.among({Left, Right, Button, Flag, Flag, Next, Count, Cache, Mode, Shared}));
  }
  // The verifier does not tell the elements of an array apart, so these often end in `unknown`.
  if (random.percent(4)) fields.push_back(random.among({First, Second}));
  // Without a root, no two callbacks would meet the same node.
  if (std::ranges::count(fields, Next) + std::ranges::count(fields, Count) > 0) fields.push_back(Left);
  callbacks = {OnStart, random.among({OnStop, OnStop, OnClick, OnEvent})};
  for (int i = random.between(0, 2); i > 0; --i)
    callbacks.push_back(random.among({OnStop, OnResume, OnRetain, OnClick, OnEvent}));
  for (const Method callback : callbacks) {
    if (callback == OnClick) callins.push_back(random.percent(70) ? SetClicker : Publish);
    if (callback == OnEvent) callins.insert(callins.end(), {Subscribe, random.among({Subscribe, Unsubscribe})});
  }
  for (int i = random.between(callins.empty() ? 1 : 0, 2); i > 0; --i) {
    callins.push_back(random.among({Finish, FindView, SetVisibility, IsShown, GetTag, Publish, Poll, Poll, IsIdle}));
  }
  for (int i = random.between(-1, 2); i > 0; --i) {
    helpers.push_back(random.among({Work, Update, Help}));
    moves.push_back(Move::Call);
  }
  if (random.percent(20)) moves.push_back(Move::Renew);
  if (random.percent(55)) moves.push_back(Move::Assert);
  if (random.percent(35)) moves.insert(moves.end(), {Move::Try, Move::Try, random.among({Move::Raise, Move::Callin})});
  if (random.percent(15)) moves.push_back(Move::Loop);
  if (random.percent(15)) moves.push_back(Move::Leave);
  if (features.bits != 0) add_features(random);
}

void Theme::add_features(Random& random) {
  using enum Method;
  // With few fields, what comes between a test and a use is likely to touch the same one.
  if (random.percent(60)) fields = {random.among({Field::Left, Field::Left, Field::Cache})};
  moves.insert(moves.end(), {Move::Guard, Move::Guard, Move::Prepare});
  if (features.has(Feature::Nesting)) moves.insert(moves.end(), {Move::Guard, Move::Prepare});
  if (features.has(Feature::Threads)) {
    has_workers = std::ranges::max(callbacks) < OnClick || random.percent(40);
    if (has_workers) moves.insert(moves.end(), {Move::Start, random.among({Move::Start, Move::Join, Move::Join})});
    locking = random.among({0, 0, 50, 85, 100});
    if (random.percent(15)) moves.push_back(Move::Lock);
  }
  if (features.has(Feature::MadeObjects)) {
    maker = random.among({Copy, Parse, Obtain});
    if (maker == Obtain) callbacks.push_back(Create);
    if (maker == Obtain) callins.push_back(Obtain);
    if (random.percent(60)) fields.push_back(Field::Next);
    helpers.push_back(Work);
    moves.insert(moves.end(), {Move::Adopt, Move::Adopt, Move::Adopt});
  }
  if (features.has(Feature::NestedArrays)) fields.push_back(random.among({Field::First, Field::Second}));
  if (features.has(Feature::Collections)) {
    if (random.percent(40)) callins.insert(callins.end(), {Publish, Poll});
    moves.insert(moves.end(), {Move::Collect, Move::Collect, Move::Collect, Move::Collect});
  }
  if (features.has(Feature::Initialisers)) {
    fields = {Field::Next};
    moves.insert(moves.end(), {Move::Touch, Move::Touch, Move::Touch});
  }
}

/// Writes the code of one method. An expression becomes statements that leave its value in a local.
class MethodWriter {
 public:
  MethodWriter(Random& random, const Theme& theme, int& line, Type owner, Method method)
      : random_(random),
        theme_(theme),
        line_(line),
        self_(info(method).is_static ? Type::Void : owner),
        method_(method) {
    if (info(method).parameter != Type::Void) assigned_.push_back(local_for(info(method).parameter));
  }

  Block write(int moves) {
    for (int i = 0; i < moves; ++i) {
      if (theme_.locking > 0 && method_ < Method::Constructor && random_.percent(theme_.locking)) {
        nest(Synchronized{value(Type::Screen)}, false, 1);
      } else {
        write_move();
      }
    }
    if (method_ == Method::Create && random_.percent(80))
      emit(Leave{fresh_value(Type::Node)});
    else if (info(method_).result != Type::Void)
      leave();
    return std::move(block_);
  }

  /// Gives most of the class's fields a value, as constructors and static initialisers do.
  Block write_initial_values(Type owner) {
    if (self_ == Type::Screen && has(Feature::Collections))
      emit(Save{Local::Self, Field::List, fresh_value(Type::List)});
    if (self_ == Type::Screen && has(Feature::NestedArrays)) write_table();
    if (owner != Type::Node && self_ == Type::Void && has(Feature::Initialisers)) write_constant(owner);
    for (const Field field : theme_.fields) {
      const bool is_element = info(field).owner == Type::Nodes;
      const Field own = is_element ? Field::Items : field;
      if (info(own).owner != owner || info(own).is_static != info(method_).is_static || random_.percent(20)) continue;
      // A `Node` that made its own `next` would never finish.
      const bool is_cyclic = own == Field::Next;
      emit(Save{base_of(own), own, is_cyclic ? Operand{Local::Self} : fresh_value(info(own).type)});
      if (is_element) emit(Save{Local::Nodes, field, fresh_value(Type::Node)});
    }
    if (owner == Type::Screen && self_ == owner && theme_.link == Field::Current) {
      emit(Save{{}, Field::Current, {Local::Self}});
    }
    return write(random_.percent(12) ? 1 : 0);
  }

  Block write_delegated() {
    if (has(Feature::Initialisers)) {
      load(random_.among({Field::Fixed, Field::Spare}));
    } else if (random_.percent(20)) {
      enclose(Try{Exception::Throwable}, [&] { call(random_.among(theme_.callins)); });
    } else {
      call(random_.among(theme_.callins));
    }
    emit(Leave{});
    return std::move(block_);
  }

 private:
  using Move = Theme::Move;
  using Relation = Test::Relation;

  bool has(Feature feature) const { return theme_.features.has(feature); }

  template <class Action>
  Statement& emit(Action action) {
    return block_.emplace_back(Statement{action, ++line_});
  }

  void write_move() {
    switch (depth_ < 2 ? random_.among(theme_.moves) : random_.among({Move::Write, Move::Use, Move::Callin})) {
      case Move::Write: write_field(); break;
      case Move::Use: use(random_.among(theme_.fields)); break;
      case Move::Renew: renew(); break;
      case Move::Branch: nest(If{test()}, random_.percent(30)); break;
      case Move::Callin: call(random_.among(theme_.callins)); break;
      case Move::Assert: emit(Assert{test()}); break;
      case Move::Call: call(random_.among(theme_.helpers)); break;
      case Move::Try: attempt(); break;
      case Move::Loop: loop(); break;
      case Move::Raise: emit(Raise{}); break;
      case Move::Leave: leave(); break;
      case Move::Guard: guard(); break;
      case Move::Prepare: prepare(); break;
      case Move::Lock: nest(Synchronized{value(random_.among({Type::Screen, Type::Node}))}, false); break;
      case Move::Start: start(); break;
      case Move::Join: join(); break;
      case Move::Adopt: adopt(); break;
      case Move::Collect: collect(); break;
      case Move::Touch: touch(); break;
    }
  }

  template <class Action, class Write>
  void enclose(Action action, const Write& write_body) {
    Statement statement{action, ++line_};
    Block outer = std::exchange(block_, {});
    ++depth_;
    write_body();
    --depth_;
    statement.body = std::exchange(block_, std::move(outer));
    block_.push_back(std::move(statement));
  }

  void probe(Local node) {
    if (node != Local::Self) emit(Load{Local::IntA, node, Field::Count}).probed = true;
  }

  Field node_field() { return field_of(Type::Node).value_or(Field::Left); }

  /// What stands between a test or a write, and the use that relies on it.
  void interlude() {
    if (theme_.delegates) {
      const auto delegate = [&] { call(Method::Update); };
      return random_.percent(15) ? enclose(Try{Exception::Throwable}, delegate) : delegate();
    }
    if (has(Feature::Threads) && random_.percent(50)) return;
    if (has(Feature::Nesting) && random_.percent(75)) {
      if (random_.percent(85)) {
        call(random_.among(theme_.callins));
      } else {
        enclose(Try{Exception::Throwable}, [&] { call(random_.among(theme_.callins)); });
      }
    } else {
      ++depth_;
      write_move();
      --depth_;
    }
  }

  void guard() {
    const Field field = node_field();
    enclose(If{{load(field), Relation::NotEqual, {}}}, [&] {
      interlude();
      probe(load(field));
    });
  }

  void prepare() {
    const Field field = node_field();
    const Operand node = fresh_value(Type::Node);
    emit(Save{base_of(field), field, node});
    interlude();
    probe(load(field));
  }

  void start() {
    const Local screen = value(Type::Screen);
    emit(Make{Local::Worker, Type::Worker});
    emit(Save{Local::Worker, Field::Host, {screen}});
    emit(Save{screen, Field::Job, {Local::Worker}});
    emit(Call{{}, Local::Worker, Method::Start});
    if (!random_.percent(35)) return;
    if (random_.percent(30)) write_field();
    emit(Call{{}, Local::Worker, Method::Join});
    if (random_.percent(50))
      guard();
    else
      write_field();
  }

  void join() {
    enclose(If{{load(Field::Job), Relation::NotEqual, {}}}, [&] { emit(Call{{}, Local::Worker, Method::Join}); });
    write_field();
  }

  Local call_for_node(std::optional<Local> base, Method method, Operand argument = {}) {
    const Local node = target(Type::Node);
    emit(Call{node, base, method, argument});
    return node;
  }

  /// Comes by a node that a library made, and keeps it, calls it or follows it.
  void adopt() {
    const std::optional<Local> model = theme_.maker != Method::Parse ? std::optional(value(Type::Node)) : std::nullopt;
    const Local made = theme_.maker == Method::Obtain ? call_for_node({}, Method::Obtain, {model})
                                                      : call_for_node(model, *theme_.maker);
    const Field field = node_field();
    switch (random_.below(4)) {
      case 0: emit(Save{base_of(field), field, {made}}); break;
      case 1: emit(Call{{}, made, Method::Work}); break;
      case 2:
        emit(Load{made, made, Field::Next});
        emit(Save{made, Field::Next, {}});
        break;
      default: emit(Load{Local::IntA, made, Field::Count});
    }
    if (random_.percent(60)) probe(load(field));
  }

  void collect() {
    if (random_.percent(50)) {
      const Operand element = operand(Type::Node, 40);
      emit(Call{{}, load(Field::List), Method::Add, element});
      if (random_.percent(60)) return;
    }
    const Local element = call_for_node(load(Field::List), Method::Get);
    if (random_.percent(50)) return probe(element);
    const Field field = node_field();
    emit(Save{base_of(field), field, {element}});
    probe(load(field));
  }

  /// May start one class's initialiser, between a write to another's object and a use of that.
  void touch() {
    const Field constant = random_.among({Field::Fixed, Field::Spare});
    emit(Load{Local::NodeA, {}, constant});
    emit(Save{Local::NodeA, Field::Next, {Local::NodeA}});
    if (theme_.delegates) {
      emit(Call{{}, value(Type::Screen), Method::Update});
    } else {
      emit(Load{Local::NodeB, {}, random_.among({Field::Fixed, Field::Spare})});
    }
    emit(Load{Local::NodeA, Local::NodeA, Field::Next});
    probe(Local::NodeA);
  }

  void write_constant(Type owner) {
    const Field own = owner == Type::Store ? Field::Fixed : Field::Spare;
    emit(Save{{}, own, random_.percent(75) ? Operand{call_for_node({}, Method::Blank)} : fresh_value(Type::Node)});
    if (random_.percent(40)) return;
    const Local node = load(random_.among({Field::Fixed, Field::Spare}));
    emit(Save{node, Field::Next, random_.percent(70) ? Operand{} : Operand{node}});
  }

  void write_table() {
    const bool with_rows = random_.percent(70);
    emit(Make{Local::Grid, Type::Grid, with_rows});
    emit(Save{Local::Self, Field::Table, {Local::Grid}});
    if (with_rows) return;
    for (const Field row : {Field::FirstRow, Field::SecondRow}) {
      if (row == Field::FirstRow || random_.percent(60)) emit(Make{Local::Nodes, Type::Nodes});
      emit(Save{Local::Grid, row, {Local::Nodes}});
    }
  }

  Block nested_block(int moves) {
    Block outer = std::exchange(block_, {});
    ++depth_;
    for (int i = 0; i < moves; ++i) write_move();
    --depth_;
    return std::exchange(block_, std::move(outer));
  }

  template <class Action>
  void nest(Action action, bool has_otherwise, int most_moves = 2) {
    Statement statement{action, ++line_};
    statement.body = nested_block(random_.between(1, most_moves));
    statement.otherwise = nested_block(has_otherwise ? 1 : 0);
    block_.push_back(std::move(statement));
  }

  void attempt() {
    using enum Exception;
    nest(Try{random_.among({NullPointer, IllegalState, Runtime, Runtime, Error, Throwable}), random_.percent(20)},
         random_.percent(70));
  }

  void loop() {
    if (random_.percent(50)) {
      const Local cursor = value(Type::Node);
      if (cursor == Local::Self) return;
      nest(While{{cursor, Relation::NotEqual, {}}}, false, 1);
      block_.back().body.push_back({Load{cursor, cursor, Field::Next}, ++line_});
    } else {
      emit(Assign{Local::IntB, {}});
      nest(While{{Local::IntB, Relation::Less, {{}, 2}}}, false);
      block_.back().body.push_back({Compute{Local::IntB, Compute::Operation::Add, {{}, 1}}, ++line_});
    }
  }

  void leave() { emit(Leave{info(method_).result == Type::Void ? Operand{} : operand(Type::Node, 20)}); }

  void write_field() {
    const Field field = random_.among(theme_.fields);
    const std::optional<Local> base = base_of(field);
    const Type type = info(field).type;
    emit(Save{base, field, random_.percent(30) ? fresh_value(type) : operand(type, 55)});
  }

  /// Gives a field of one object a value, and uses that field of what may be another.
  void renew() {
    const Field field = random_.among(theme_.fields);
    const bool on_another_screen = info(field).owner == Type::Screen && theme_.link == Field::Current;
    const std::optional<Local> base = on_another_screen ? load(Field::Current) : base_of(field);
    emit(Save{base, field, fresh_value(info(field).type)});
    use(field);
  }

  void use(Field field) {
    if (info(field).type == Type::Int) {
      emit(Assert{test()});
    } else if (info(field).type == Type::View) {
      emit(Call{{}, value(Type::View), Method::SetVisibility, {}}).probed = true;
    } else {
      const Local node = random_.percent(75) ? load(field) : value(Type::Node);
      if (random_.percent(15)) write_field();
      probe(node);
    }
  }

  Test test() {
    const Relation equality = random_.among({Relation::Equal, Relation::NotEqual, Relation::NotEqual});
    const Method callin = random_.among(theme_.callins);
    if (info(callin).result == Type::Boolean && random_.percent(60)) return {*call(callin), equality, {}};
    const Field field = random_.among(theme_.fields);
    const Type type = info(field).type;
    const Local left = load(field);
    if (type != Type::Int) return {left, equality, type == Type::Node ? operand(type, 75) : Operand{}};
    const Relation relation = random_.among({equality, equality, Relation::Less, Relation::AtLeast});
    if (random_.percent(85)) return {left, relation, {{}, random_.between(0, 2)}};
    emit(Assign{Local::IntB, {left}});
    return {Local::IntB, relation, {value(Type::Int)}};
  }

  std::optional<Local> call(Method method) {
    const MethodInfo& callee = info(method);
    Call call{.method = method};
    if (!callee.is_static) call.base = value(callee.owner);
    if (callee.parameter != Type::Void)
      call.argument = operand(callee.parameter, callee.parameter == Type::Int ? 85 : 15);
    if (callee.result != Type::Void) call.to = target(callee.result);
    emit(call);
    return call.to;
  }

  Local target(Type type) {
    if (type == Type::Node) last_node_ = last_node_ == Local::NodeA ? Local::NodeB : Local::NodeA;
    assigned_.push_back(type == Type::Node ? last_node_ : local_for(type));
    return assigned_.back();
  }

  std::optional<Local> base_of(Field field) {
    if (info(field).is_static) return std::nullopt;
    const bool in_constructor = method_ == Method::Constructor && is_a(self_, info(field).owner);
    return in_constructor ? Local::Self : value(info(field).owner);
  }

  Local load(Field field) {
    ++reach_;
    const std::optional<Local> base = base_of(field);
    --reach_;
    const Local to = target(info(field).type);
    emit(Load{to, base, field});
    return to;
  }

  Operand operand(Type type, int constant_percent) {
    if (!random_.percent(constant_percent)) return {value(type)};
    return {{}, type == Type::Int ? random_.between(0, 2) : 0};
  }

  Operand fresh_value(Type type) {
    if (type == Type::Int) return {{}, random_.between(1, 2)};
    if (type == Type::View) return {call(Method::FindView)};
    const Local made = target(type);
    emit(Make{made, type == Type::Node && theme_.has_leaves && random_.percent(50) ? Type::Leaf : type});
    const bool is_called_back = std::ranges::max(theme_.callbacks) >= Method::OnClick || theme_.maker;
    if (type == Type::Node && self_ == Type::Screen && theme_.link == Field::Owner && is_called_back) {
      emit(Save{made, Field::Owner, {Local::Self}});
    }
    return {made};
  }

  Local value(Type type) {
    switch (type) {
      case Type::Activity:
      case Type::Screen:
        if (self_ == Type::Screen) return Local::Self;
        if (self_ == Type::Worker) return load(Field::Host);
        return load(is_a(self_, Type::Node) && reach_ < 3 ? theme_.link : Field::Current);
      case Type::Nodes:
        return load(has(Feature::NestedArrays) ? random_.among({Field::FirstRow, Field::SecondRow}) : Field::Items);
      case Type::Grid: return load(Field::Table);
      case Type::Worker: return Local::Self;
      case Type::Int: return number();
      case Type::Object: return value(random_.among({Type::Node, Type::Node, Type::Node, Type::View, Type::Screen}));
      case Type::View: return object(Type::View);
      default: return object(Type::Node);
    }
  }

  Local number() {
    using enum Compute::Operation;
    const std::optional<Field> field = field_of(Type::Int);
    if (field) {
      load(*field);
    } else {
      emit(Assign{Local::IntA, {{}, 1}});
    }
    if (random_.percent(60))
      emit(Compute{Local::IntA, random_.among({Add, Add, Subtract, Multiply, And}), {{}, random_.between(1, 2)}});
    return Local::IntA;
  }

  Local object(Type type) {
    if (has(Feature::Initialisers) && random_.percent(70)) return load(random_.among({Field::Fixed, Field::Spare}));
    if (is_a(self_, type) && (reach_ > 1 || random_.percent(60))) return Local::Self;
    if (!assigned_.empty() && random_.percent(40)) {
      const Local local = random_.among(assigned_);
      if (local == local_for(type) || (local == Local::NodeB && type == Type::Node)) return local;
      if (local == Local::Object) return downcast(type);
    }
    if (const Method callin = random_.among(theme_.callins); callin == Method::Poll && random_.percent(40)) {
      call(callin);
      return downcast(type);
    }
    const std::optional<Field> field = field_of(type);
    if (field && reach_ < 3 && random_.percent(90)) return load(*field);
    return *fresh_value(type).local;
  }

  Local downcast(Type type) {
    emit(Downcast{type});
    assigned_.push_back(local_for(type));
    return assigned_.back();
  }

  std::optional<Field> field_of(Type type) {
    std::vector<Field> fields = theme_.fields;
    std::erase_if(fields,
                  [&](Field field) { return info(field).type != type || (field == Field::Next && reach_ > 1); });
    return fields.empty() ? std::nullopt : std::optional(random_.among(fields));
  }

  Random& random_;
  const Theme& theme_;
  int& line_;
  Type self_;
  Method method_;
  Block block_;
  std::vector<Local> assigned_;
  Local last_node_ = Local::NodeA;
  /// How deeply blocks are nested, and how many loads wait for their base.
  int depth_ = 0;
  int reach_ = 0;
};

}  // namespace

Features features_of(std::uint64_t seed) {
  using enum Feature;
  Features features;
  if (seed % 3 == 2) return features;
  Random random(~seed);
  features.add(random.among({Nesting, Nesting, Nesting, Nesting, Threads, Threads, Threads, Threads, MadeObjects,
                             MadeObjects, NestedArrays, Collections, Initialisers}));
  if (random.percent(25)) features.add(random.among({Nesting, Threads}));
  return features;
}

Sample generate(std::uint64_t seed) {
  Random random(seed);
  Theme theme(random, features_of(seed));
  theme.delegates = seed % 8 < 2 && (theme.features.has(Feature::Nesting) || theme.features.has(Feature::Initialisers));
  const auto has = [&](Feature feature) { return theme.features.has(feature); };
  Sample sample{.initial_mode = random.between(0, 1)};
  int line = 0;
  const auto initialise = [&](Type owner, Method method, int percent) {
    if (!random.percent(percent)) return;
    sample.body(owner, method) = MethodWriter(random, theme, line, owner, method).write_initial_values(owner);
  };
  const auto write = [&](Type owner, Method method) {
    sample.body(owner, method) = MethodWriter(random, theme, line, owner, method).write(random.between(1, 3));
  };
  initialise(Type::Screen, Method::Constructor,
             has(Feature::NestedArrays) || has(Feature::Collections) ? 100
             : theme.features.bits != 0                              ? 70
                                                                     : 35);
  initialise(Type::Node, Method::Constructor, 30);
  initialise(Type::Store, Method::Initialiser, has(Feature::Initialisers) ? 100 : 40);
  initialise(Type::Node, Method::Initialiser, 20);
  if (has(Feature::Initialisers)) {
    initialise(Type::Annex, Method::Initialiser, 100);
    sample.body(Type::Node, Method::Blank) = {{Make{Local::NodeA, Type::Node}, ++line},
                                              {Leave{{Local::NodeA}}, ++line}};
  }
  if (theme.maker == Method::Copy) {
    sample.body(Type::Node, Method::Copy) = {{Call{Local::NodeA, Local::Self, Method::Clone}, ++line},
                                             {Leave{{Local::NodeA}}, ++line}};
  }
  if (theme.has_workers) write(Type::Worker, Method::Run);

  std::vector<Method> methods = theme.callbacks;
  methods.insert(methods.end(), theme.helpers.begin(), theme.helpers.end());
  for (const Method method : methods) {
    // Rules also speak of callbacks that the app does not override.
    if (is_callback(method) && random.percent(10)) continue;
    const Type owner = *std::ranges::find_if(kAppClasses, [&](Type type) { return is_a(type, info(method).owner); });
    write(owner, method);
    if (owner == Type::Node && theme.has_leaves && random.percent(60)) write(Type::Leaf, method);
  }
  if (theme.delegates)
    sample.body(Type::Screen, Method::Update) =
        MethodWriter(random, theme, line, Type::Screen, Method::Update).write_delegated();
  sample.rules = generate_rules(random, theme.callbacks, theme.callins);
  if (theme.features.bits == 0) return sample;
  // Fewer rules leave more of what the features add to be reached.
  if (random.percent(50)) sample.rules.resize(sample.rules.size() / 2);
  if (theme.has_workers) std::ranges::move(thread_rules(), std::back_inserter(sample.rules));
  sample.traits = generate_traits(random, theme.features, theme.callbacks, theme.callins);
  if (theme.has_workers && has(Feature::Nesting))
    sample.traits.push_back({Trait::Kind::Defers, Method::Start, Trait::Scope::Type});
  sample.has_synchronized_helpers = theme.locking > 0 && random.percent(50);
  return sample;
}

}  // namespace hindsight::oracle
